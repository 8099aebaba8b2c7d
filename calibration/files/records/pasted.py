"""Rows of a year and its amounts in free text: pasted from SSA's page or PDF, printed, or typed."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...support.errors import InputError
from ..formats.grid import Grid
from ..formats.table import Table
from ..formats.text import normalized, plain, quoted
from .choice import Wanted, choose_earnings
from .columns import NON_COVERED, Heading, meaning, mentions
from .labels import check_sections
from .layout import headings_above
from .lines import JOINT, NOT_RECORDED, ONE_YEAR, REMARK, YEARS, in_full, notes_on, notes_on_undated
from .record import EarningsRecord, Row, record_of
from .spreadsheet import added_dollars, with_losses_noted

SSA_HEADINGS = ("Work Year", "Taxed Social Security Earnings", "Taxed Medicare Earnings")

_CELL = rf"{NOT_RECORDED}|-1\b|(?:\$ ?)?\d(?:[\d.,]*\d)?k?(?![.,]?\w|[%/]|-\d)"
_YEAR = re.compile(rf"(?<![\d$,./])(?<!\d-){YEARS}(?!\d|\.\d){REMARK}", re.IGNORECASE)
_FIRST_CELL = re.compile(rf"{JOINT}{REMARK}\s*({_CELL}){REMARK}", re.IGNORECASE)
_NEXT_CELL = re.compile(rf"(?:\s*[|;]\s*|,?\s+)({_CELL}){REMARK}", re.IGNORECASE)
_LEAD = re.compile(rf"[-*\u2022|,;>\s]*(?:year|in|for)?{REMARK}\s*", re.IGNORECASE)
_SSA_ROW = re.compile(
    rf"(?<![\d$,./-]){YEARS}\s+(?:{NOT_RECORDED}|\$? ?\d{{1,3}},\d{{3}}|\$ ?\d)", re.IGNORECASE
)
_MEDICARE_BEGAN = re.compile(r"\(?(?:medicare\s{1,9})?began\s+(?:in\s+)?1966\)?", re.IGNORECASE)
_SSA_ORDER = re.compile(
    r"(?:year|worked)\W*(?:your\s+)?(?:earnings\s+)?taxed\s+(?:for\s+)?social\s+security(?:\s+earnings)?"
    r"\W*(?:(?:your\s+)?(?:earnings\s+)?taxed\s+(?:for\s+)?medicare|\d)",
    re.IGNORECASE,
)
_MOST_CELLS = 12  # a line with more figures holds several rows


class _TextRow(NamedTuple):
    line: int
    year: re.Match[str]
    cells: list[re.Match[str]]


def has_pasted_rows(text: str) -> bool:
    """Whether some year is followed by an amount as SSA writes one."""
    return bool(_SSA_ROW.search(_cleared(text)))


def has_ssa_headings(text: str) -> bool:
    """Whether SSA's headings are there in SSA's order, with no other between them."""
    return bool(_SSA_ORDER.search(text))


def has_typed_rows(text: str) -> bool:
    """Whether most lines that start with a figure start with a year and an amount."""
    lines = re.findall(r"(?m)^[-*\u2022 \t]*(\d.*)", _cleared(text))
    rows = [line for line in lines if (year := _YEAR.match(line)) and _FIRST_CELL.match(line, year.end())]
    return 2 * len(rows) > len(lines)


def has_comma_lists(text: str) -> bool:
    """Whether rows are typed as `2024, $64,000`, whose second comma sets no cells apart."""
    lines = re.findall(r"(?m)^[ \t]*(\d.*?)[ \t]*$", text)
    rows = [
        re.fullmatch(rf"(?:{ONE_YEAR}),(?: +\$?|\$)\d{{1,3}}(,\d{{3}})*(\.\d\d)?", line) for line in lines
    ]
    return 2 * sum(bool(row and row[1]) for row in rows) > len(lines)


def pasted_record(text: str, source: str, wanted: Wanted) -> EarningsRecord:
    """The one record in a text. A line that looks like a row and is not read is refused or noted."""
    text = _cleared(text)
    found = list(_text_rows(text))
    if not found:
        raise InputError(f"{source}: no year is followed by an amount such as $45,745; copy the table again")
    table = _table(text, source, found)
    years = [(int(row.year[1]), int(row.year[2] or row.year[1])) for row in found]
    chosen, note = choose_earnings(table, np.array([last for _, last in years]), wanted)
    _check_rows(text, table, found, chosen)
    dollars, note = added_dollars(table, chosen), with_losses_noted(note, table, chosen)
    rows = [Row(table.place(n), *years[n], dollars[n]) for n in range(len(found))]
    is_list = len(table.headings) == 2 and table.grid.cells.index.is_unique and not has_ssa_headings(text)
    record = record_of(rows, source, add_repeats=is_list)
    rest = _without_rows(text, found)
    if is_list:  # SSA's own pages have words of every kind between the rows
        texts = [
            (n, line) for n, line in enumerate(rest.split("\n"), 1) if re.fullmatch(r"[^\0]*\w[^\0]*", line)
        ]
        check_sections(table, {n: row.first_year for n, row in enumerate(rows)}, texts)
    notes = [*filter(None, [note]), *_unread(text, rest, source, record, found), *record.notes]
    newest = max(record.earnings)
    if not record.not_recorded and record.earnings[newest] == 0 and record.earnings.get(newest - 1):
        notes.append(f"{newest} shows $0 and is counted so. In January it may mean not yet recorded.")
    return replace(record, notes=tuple(notes))


def _cleared(text: str) -> str:
    """The text without SSA's remarks that Medicare began in 1966, whose year starts no row."""
    text = normalized(text)
    return _MEDICARE_BEGAN.sub(lambda found: "\n" * found[0].count("\n"), text)


def _text_rows(text: str) -> Iterator[_TextRow]:
    line_starts = [0, *(end.end() for end in re.finditer("\n", text)), len(text) + 1]
    end, is_side_by_side = 0, _has_years_side_by_side(text)
    for year in _YEAR.finditer(text):
        if year.start() < end:
            continue
        line = bisect(line_starts, year.start())
        start = max(end, line_starts[line - 1], year.start() - 200)
        is_led = _LEAD.fullmatch(text, start, year.start())
        cells = _cells(text, year, line_starts[line - 1], line_starts[line] - 1, is_side_by_side)
        # Within a sentence, only a pair of amounts is a row: the first may be glued to SSA's heading.
        if cells and (is_led or (len(cells) == 2 and text[line_starts[line - 1]] != "#" and not end)):
            yield _TextRow(line, year, cells)
            end = cells[-1].end()


def _has_years_side_by_side(text: str) -> bool:
    """Whether most lines that start with a year have a second one, with an amount before and after it."""
    lines = [line.split() for line in re.findall(rf"(?m)^[ \t]*(?:{ONE_YEAR})\s.*", text)]
    second = {word for words in lines for word in words[2:-1] if re.fullmatch(ONE_YEAR, word)}
    return len(second) > max(len(lines) / 2, 1)


def _cells(
    text: str, year: re.Match[str], line_start: int, line_end: int, is_side_by_side: bool
) -> list[re.Match[str]]:
    """The amounts after a year: on its line, or else one a line below it."""
    line = text[line_start : min(line_end, line_start + 400)]
    is_one_row = not re.search(r"[$,]|recorded", line, re.IGNORECASE) and len(line.split()) <= _MOST_CELLS
    is_one_row &= not is_side_by_side
    cells: list[re.Match[str]] = []
    cell = _FIRST_CELL.match(text, year.end())
    is_below = cell is not None and cell.start(1) > line_end
    while cell and (is_below or cell.start(1) < line_end) and len(cells) < _MOST_CELLS:
        if re.fullmatch(ONE_YEAR, cell[1]):  # the next row's year, or pay of about $2,000
            is_last = cell.end() == line_end
            if not ((cells and cells[-1][1] == cell[1]) or (not is_below and (is_one_row or is_last))):
                break
        cells.append(cell)
        cell = _NEXT_CELL.match(text, cell.end())
    return cells


def _table(text: str, source: str, rows: list[_TextRow]) -> Table:
    widths = [len(row.cells) for row in rows]
    if len(rows) > 1 and "\n" in text[rows[-1].year.end() : rows[-1].cells[-1].start(1)]:
        del rows[-1].cells[max(widths[:-1]) :]  # figures of the page's text, below a table of a cell a line
    width = max(len(row.cells) for row in rows)
    cells = [
        [row.year[0], *(in_full(cell[1]) for cell in row.cells), *[""] * (width - len(row.cells))]
        for row in rows
    ]
    grid = Grid(source, pd.DataFrame(cells, index=[row.line for row in rows]), separator=" ")
    if has_ssa_headings(text) and width <= 2:
        return Table(grid, SSA_HEADINGS[: width + 1])
    spans = np.array([_spans(text, row) for row in rows if len(row.cells) == width])
    columns = [*zip(spans[:, :, 0].min(axis=0).tolist(), spans[:, :, 1].max(axis=0).tolist(), strict=True)]
    headings = headings_above(text.split("\n")[: rows[0].line - 1], columns) or [""] * (width + 1)
    return Table(grid, ("year", *headings[1:]))


def _spans(text: str, row: _TextRow) -> list[tuple[int, int]]:
    """Where the year and each amount stand in their line."""
    start = text.rfind("\n", 0, row.year.start()) + 1
    spans = [row.year.span(), *(cell.span(1) for cell in row.cells)]
    return [(first - start, last - start) for first, last in spans]


def _check_rows(text: str, table: Table, rows: list[_TextRow], chosen: tuple[int, ...]) -> None:
    """Refuse a row whose amount may be in another column, split in two, or not a year's own pay."""
    width = len(table.headings) - 1
    first_column_end = max(_spans(text, row)[1][1] for row in rows if len(row.cells) == width)
    is_alone = ~table.grid.cells.index.duplicated(keep=False)
    for number, row in enumerate(rows):
        first, end = row.cells[0], row.cells[-1].end()
        gap, after = text[row.year.end() : first.start(1)], text[end : end + 200].partition("\n")[0]
        is_displaced = "\t\t" in gap or ("  " in gap and _spans(text, row)[1][0] > first_column_end)
        if len(row.cells) < width and (chosen != (1,) or is_displaced):
            fix = "has fewer amounts than other rows; fill in every column"
        elif re.match(r"\$? ?(\d{1,3}) (?!\1\b)\d{3}\b(?!,)", text[first.start(1) : first.start(1) + 12]):
            fix = "has an amount that may be split by a space; write it as 45,745"
        elif len(row.cells) == 1 and _qualifies(after, bool(row.year[2]), is_alone[number]):
            fix = f"has {quoted(after.strip())} after its amount; give one year and its pay a line"
        else:
            continue
        raise InputError(f"{table.place(number)}: {row.year[0]} {fix}")


def _qualifies(after: str, is_range: bool, is_alone: bool) -> bool:
    """Whether the words after an amount may change its meaning, as "a month" or "+ 5,000" would."""
    if _YEAR.match(after.strip(",; \t")):  # the next row
        return False
    if len(after) > 40:  # a long remark, or on a line of many rows the page's text
        is_changed = mentions(plain(after), rf"{NON_COVERED}|(a|an|per) (month|week|hour)")
        return is_alone and (is_changed or bool(re.search(r"\$ ?\d|\d,\d{3}", after)))
    changes = r"\d|thousand|million|\b(k|mo|wk|hr)\b" + r"|each|every|year|annual|\byr" * is_range
    return bool(re.search(changes, after, re.IGNORECASE)) or meaning(after) == Heading.NOT_EARNINGS


def _without_rows(text: str, rows: list[_TextRow]) -> str:
    """The text with a NUL for each character that was read."""
    letters = list(text)
    for row in rows:
        start, end = row.year.start(), row.cells[-1].end()
        letters[start:end] = re.sub(".", "\0", text[start:end])
    return "".join(letters)


def _unread(text: str, rest: str, source: str, record: EarningsRecord, rows: list[_TextRow]) -> list[str]:
    """Notes on other lines with a year and an amount. A damaged row must not pass for a year of no work."""
    known, starts = {*record.earnings, *record.not_recorded}, {row.year.start() for row in rows}
    for found in re.finditer(rf"(?m)(?:^[ \t]*|(?<=\0) )({ONE_YEAR})\b", rest):
        year, after = int(found[1]), text[found.end() : found.end() + 30]
        if found.start(1) in starts or year in known:
            continue
        if min(known) < year < max(known) or re.match(r"[-\s]*(\$|\d(?![\d.]*%)|\Z)", after):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(
                f"{source}, line {line}: {year} is followed by {quoted(after.strip())}, "
                "not by an amount such as $45,745; correct it, or copy the table again"
            )
    lines = [*enumerate(rest.replace("\0", "").split("\n"), start=1)]
    last = rest.count("\n", 0, rows[-1].cells[-1].end()) + 1
    return notes_on(lines) + notes_on_undated(lines[max(rows[0].line - 2, 0) : last + 1])
