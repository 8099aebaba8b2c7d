"""The text of each cell of an .xlsx workbook. Formulas give their saved values and are never run."""

import io
import warnings
import zipfile
from datetime import datetime
from typing import Any

import openpyxl

from ...support.errors import InputError
from .limits import COLUMNS, MEGABYTE, UNPACKED_WORKBOOK_BYTES, WORKBOOK_CELLS

Rows = dict[int, list[str]]  # by row number, without the empty ones


def sheets(content: bytes, source: str) -> dict[str, Rows]:
    try:
        _check_archive(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no figure
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return _rows_by_sheet(book, source)
    except InputError:
        raise
    except Exception:  # openpyxl lets out whatever a damaged part happens to raise
        raise InputError(f"{source}: not a readable .xlsx workbook; save it again as .xlsx or CSV") from None


def _check_archive(content: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > UNPACKED_WORKBOOK_BYTES:
            limit = UNPACKED_WORKBOOK_BYTES // MEGABYTE
            raise InputError(f"{source}: unpacks to more than {limit} MB; keep only the sheets needed")
        for part in archive.infolist():
            if b"<!ENTITY" in archive.read(part).replace(b"\0", b""):
                raise InputError(f"{source}: declares XML entities, which are never expanded; save it again")


def _rows_by_sheet(book: Any, source: str) -> dict[str, Rows]:
    found: dict[str, Rows] = {}
    cells = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record the wrong ones
        rows = found[sheet.title] = {}
        width = 0
        for number, row in enumerate(sheet.iter_rows(), start=1):
            cells += max(len(row), 1)
            texts = [_text(cell) for cell in row[:COLUMNS]]
            if any(texts):
                rows[number], width = texts, max(width, len(texts))
            if max(cells, width * len(rows)) > WORKBOOK_CELLS:
                raise InputError(f"{source}: more than {WORKBOOK_CELLS:,} cells; save the table as CSV")
    return found


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, int | float) and "%" in (cell.number_format or ""):
        return f"{value * 100:.15g}%"
    return "" if value is None else str(value)
