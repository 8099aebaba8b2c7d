"""The text of each cell of an .xlsx workbook. Formulas give their saved values and are never run."""

import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import openpyxl

from ...support.errors import InputError
from .limits import COLUMNS, MEGABYTE, UNPACKED_WORKBOOK_BYTES, WORKBOOK_CELLS
from .text import printable

Rows = dict[int, list[str]]  # by row number, without the empty ones


def sheets(content: bytes, source: str) -> dict[str, Rows]:
    try:
        _check_archive(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no figure
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=saved)
                for saved in (True, False)
            )
            return _rows_by_sheet(values, formulas, source)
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


def _rows_by_sheet(values: Any, formulas: Any, source: str) -> dict[str, Rows]:
    found: dict[str, Rows] = {}
    cells = 0
    for sheet, as_written in zip(values.worksheets, formulas.worksheets, strict=True):
        sheet.reset_dimensions()  # some programs record the wrong ones
        as_written.reset_dimensions()
        rows = found[sheet.title] = {}
        width = 0
        for number, (row, written) in enumerate(
            zip(sheet.iter_rows(), as_written.iter_rows(), strict=True), 1
        ):
            _check_calculated(row, written, f"{source}, sheet {printable(sheet.title)!r}")
            cells += max(len(row), 1)
            texts = [_text(cell) for cell in row[:COLUMNS]]
            if any(texts):
                rows[number], width = texts, max(width, len(texts))
            if max(cells, width * len(rows)) > WORKBOOK_CELLS:
                raise InputError(f"{source}: more than {WORKBOOK_CELLS:,} cells; save the table as CSV")
    return found


def _check_calculated(row: Sequence[Any], written: Sequence[Any], place: str) -> None:
    """A formula whose result is empty text has a type of its own, and one never calculated has none."""
    for cell, formula in zip(row, written, strict=True):
        if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
            raise InputError(
                f"{place}, cell {formula.coordinate}: its formula has never been calculated; "
                "open the workbook in a spreadsheet program and save it"
            )


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, int | float) and "%" in (shown := cell.number_format or ""):
        is_scaled = "%" in re.sub(r'"[^"]*"|[\\_*].', "", shown)  # a quoted or escaped sign is only a label
        return f"{value * (100 if is_scaled else 1):.15g}%"
    return "" if value is None else str(value)
