"""Limits on what is read. Each is well above what users bring; docs/files.md states them."""

MEGABYTE = 2**20

SCENARIO_BYTES = 1 * MEGABYTE
STATEMENT_BYTES = 2 * MEGABYTE  # one person's XML statement or pasted table
TABLE_BYTES = 32 * MEGABYTE  # records, cases, yearly series, life tables, population files, workbooks
PANEL_BYTES = 256 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 64 * MEGABYTE
UNPACKED_PARQUET_BYTES = 2048 * MEGABYTE

COLUMNS = 1_000
WORKBOOK_CELLS = 2_000_000
CELLS = 60_000_000  # in a CSV or Parquet table
RECORD_ROWS = 500_000  # of a table given to `benefit`
PANEL_PEOPLE = 1_000_000
ROWS_ABOVE_HEADER = 50
