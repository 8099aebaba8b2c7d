"""Tells the form of a record from its content."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ...support.errors import InputError
from ..formats.grid import Grid, grids, is_binary_table, text_grid
from ..formats.json import without_comments
from ..formats.limits import MEGABYTE, STATEMENT_BYTES
from ..formats.series import YEAR
from ..formats.table import Table, find_table, has
from ..formats.text import decode, plain, quoted, read_bytes
from ..formats.toml import parse_toml
from .cases import Reader, case_records, is_toml_case, member_of, worker_of
from .choice import Wanted
from .columns import BIRTH_DATE, PERSON, is_earnings_header, is_wide
from .detailed_calculator import calculator_records, is_calculator_file
from .headless import headless_table
from .lines import YEARS
from .pasted import has_comma_lists, has_pasted_rows, has_ssa_headings, has_typed_rows, pasted_record
from .record import EarningsRecord, FamilyMember
from .spreadsheet import table_records
from .statement import statement_record


def read_records(path: Path | str, earnings_columns: Sequence[str] = ()) -> list[EarningsRecord]:
    """The record of each worker in a file of any known form.

    `earnings_columns` names the columns of a table to add up as earnings, by heading or by number from 1.
    """
    return _read(path, earnings_columns, partial(_named_record, Path(path).parent))


def records_in_text(text: str, source: str, wanted: Wanted) -> list[EarningsRecord]:
    """As `read_records`, for what someone has pasted. It may name no file."""

    def refuse(name: str, _: Sequence[str]) -> EarningsRecord:
        raise InputError(f"{source}: names the file {quoted(name)}; paste the earnings themselves")

    return _records_in(text.encode(errors="replace"), source, wanted, refuse)


def described_worker(terms: Mapping[str, Any], place: str) -> EarningsRecord:
    """The worker and family that a dictionary describes, with the keys of a case file."""
    return worker_of(terms, place, partial(_named_record, Path()))


def described_spouse(terms: Mapping[str, Any], place: str) -> FamilyMember:
    return member_of({"relation": "spouse", **terms}, place, partial(_named_record, Path()))


def _named_record(folder: Path, name: str, earnings_columns: Sequence[str]) -> EarningsRecord:
    """The record that a case names. That file may not name another, so that none can lead back."""
    path = folder / Path(name).expanduser()

    def refuse(other: str, _: Sequence[str]) -> EarningsRecord:
        raise InputError(f"{path}: names the record {quoted(other)} in its turn; name that file directly")

    first, *others = _read(path, earnings_columns, refuse)
    if others:
        raise InputError(f"{path}: holds {len(others) + 1} workers; one person's record is needed here")
    return first


def _read(path: Path | str, earnings_columns: Sequence[str], named: Reader) -> list[EarningsRecord]:
    return _records_in(read_bytes(path), str(path), Wanted(tuple(earnings_columns)), named)


def _records_in(content: bytes, source: str, wanted: Wanted, named: Reader) -> list[EarningsRecord]:
    if is_binary_table(content):
        return _from_grids(grids(content, source), source, wanted)
    text = decode(content, source)
    if (records := _without_columns(text, source, len(content), named)) is not None:
        if wanted.names:
            raise InputError(f"{source}: is not a table, and has no columns; leave out {wanted.option}")
        return records
    if len(content) <= STATEMENT_BYTES and _is_free_text(text, source, wanted):
        return [pasted_record(text, source, wanted)]
    return _from_grids([text_grid(text, source)], source, wanted)


def _without_columns(text: str, source: str, size: int, named: Reader) -> list[EarningsRecord] | None:
    """The records of an XML, JSON, TOML or .pia file, or None for any other."""
    if re.match(r"\s*<", text):
        if re.match(r"\s*<(!doctype )?html", text, re.IGNORECASE):
            raise InputError(f"{source}: this is a web page; copy its earnings table into a text file")
        if size > STATEMENT_BYTES:
            limit = STATEMENT_BYTES // MEGABYTE
            raise InputError(f"{source}: XML of more than {limit} MB; use the statement as SSA gave it")
        return [statement_record(text, source)]
    if re.match(r"\s*[{\[]\s*[\"{\[\]}]", without_comments(text[:1000])):
        return case_records(text, source, named)
    if is_toml_case(text):
        return [worker_of(parse_toml(text, source), source, named)]
    return calculator_records(text, source) if is_calculator_file(text) else None


def _is_free_text(text: str, source: str, wanted: Wanted) -> bool:
    """Whether rows must be sought in running text, because no separator sets the columns apart."""
    if has_comma_lists(text):
        return True
    is_pasted = has_pasted_rows(text)
    try:
        grid = text_grid(text, source)
    except InputError:
        if is_pasted:
            return True
        raise
    top = [[plain(cell) for cell in row if cell] for row in grid.cells.head(50).to_numpy().tolist()]
    header = next((names for names in top if is_earnings_header(names, wanted.names)), None)
    if (
        header
        and (is_wide(header) or has(header, *PERSON, BIRTH_DATE))
        and len(header) <= grid.cells.shape[1]
    ):
        return False
    if grid.separator == " ":
        return is_pasted or has_typed_rows(text)
    if header:  # SSA's own table may have the page's text around it
        return grid.separator == "\t" and is_pasted and has_ssa_headings(text) and len(header) <= 3
    if has_ssa_headings(text) and (is_pasted or grid.separator == "\t" or (grid.cells.shape[1] == 1)):
        return True
    is_dated = grid.cells.apply(lambda column: column.str.fullmatch(YEARS)).any(axis=1)
    is_row = is_dated & ((grid.cells != "").sum(axis=1) > 1)
    if 2 * is_row.sum() > len(grid.cells):
        return is_pasted and grid.separator == "\t" and bool((grid.cells[0] != "").all())
    return is_pasted or has_typed_rows(text) or (grid.cells.shape[1] == 1 and any(has(n, YEAR) for n in top))


def _from_grids(sheets: list[Grid], source: str, wanted: Wanted) -> list[EarningsRecord]:
    table: Table | None = find_table(sheets, lambda names: is_earnings_header(names, wanted.names))
    return table_records(headless_table(sheets, source) if table is None else table, wanted)
