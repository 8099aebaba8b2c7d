"""Limits on what is read. Each is well above what users bring; docs/files.md states them."""

MEGABYTE = 2**20

SCENARIO_BYTES = 1 * MEGABYTE
RECORD_BYTES = 2 * MEGABYTE  # one person's earnings record, or one line of a file of cases
TABLE_BYTES = 32 * MEGABYTE  # yearly series, life tables, population files and workbooks
BULK_BYTES = 512 * MEGABYTE  # panels and files of cases
UNPACKED_BYTES = 256 * MEGABYTE  # a workbook once unzipped

NESTING = 20  # levels of TOML, JSON or XML
COLUMNS = 1_000
SHEET_CELLS = 5_000_000  # in a workbook
CELLS = 100_000_000  # in a CSV or Parquet table
