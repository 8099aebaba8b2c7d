"""Tells the form of a record from its content."""

import re
from pathlib import Path

from ..errors import InputError
from ..reading.grid import grids, is_binary_table, text_grid
from ..reading.json import without_comments
from ..reading.limits import MEGABYTE, STATEMENT_BYTES
from ..reading.table import find_table
from ..reading.text import decode, read_bytes
from .cases import case_records
from .columns import is_earnings_header
from .detailed_calculator import calculator_records, is_calculator_file
from .headless import headless_table
from .pasted import has_pasted_rows, has_ssa_headings, pasted_record
from .record import Record
from .spreadsheet import table_records
from .statement import statement_record


def read_records(path: Path | str) -> list[Record]:
    content, source = read_bytes(path), str(path)
    text = "" if is_binary_table(content) else decode(content, source)
    is_small = len(content) <= STATEMENT_BYTES
    if re.match(r"\s*<", text):
        if re.match(r"\s*<(!doctype )?html", text, re.IGNORECASE):
            raise InputError(f"{source}: this is a web page; copy its earnings table into a text file")
        if not is_small:
            limit = STATEMENT_BYTES // MEGABYTE
            raise InputError(f"{source}: XML of more than {limit} MB; use the statement as SSA gave it")
        return [statement_record(text, source)]
    if re.match(r"\s*[{\[]\s*[\"{\[\]}]", without_comments(text[:1000])):
        return case_records(text, source)
    if is_calculator_file(text):
        return calculator_records(text, source)
    is_pasted = is_small and has_pasted_rows(text)
    if is_pasted and has_ssa_headings(text):
        return [pasted_record(text, source)]
    sheets = grids(content, source) if is_binary_table(content) else [text_grid(text, source)]
    if (table := find_table(sheets, is_earnings_header)) is not None:
        return table_records(table)
    return [pasted_record(text, source)] if is_pasted else table_records(headless_table(sheets, source))
