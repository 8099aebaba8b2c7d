"""Earnings in a table of the user's own: a row a year, or a column a year; one person or many."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain

import numpy as np
import pandas as pd

from ...support.errors import InputError
from ..formats.dates import parse_date
from ..formats.limits import RECORD_ROWS
from ..formats.series import YEAR, spans
from ..formats.table import Table
from ..formats.text import normalized, quoted
from . import columns
from .choice import Wanted, choose_earnings
from .columns import is_self_employment
from .headings import stacked, with_joined_headings
from .labels import check_labels, check_repeats, check_sections
from .lines import NOT_RECORDED, REMARK, YEARS, bare_amount, typed_row, unread_notes
from .record import EarningsRecord, Row, record_of
from .wide import choose_years, is_wide_table, upright

_YEAR_CELL = re.compile(rf"{YEARS}(?:[.,]0+)?{REMARK}", re.IGNORECASE)


def table_records(table: Table, wanted: Wanted) -> list[EarningsRecord]:
    """A record for each person in a table."""
    if len(table) > RECORD_ROWS:
        raise InputError(f"{table.source}: more than {RECORD_ROWS:,} rows; split it into several files")
    table = upright(table, wanted)
    is_long = not is_wide_table(table, wanted)
    table = _without_sums(with_joined_headings(stacked(table))) if is_long else table
    person, born = table.find(*columns.PERSON), table.find(columns.BIRTH_DATE)
    table, typed = _without_typed_rows(table) if is_long and person is None else (table, [])
    rows, note = _long_rows(table, wanted) if is_long else _wide_rows(table, wanted)
    notes = (*filter(None, [note]), *unread_notes(table))
    ids = table.texts(person) if person is not None else [None] * len(table)
    if person is not None and len(set(ids)) > 1:
        table.refuse(np.array([not text for text in ids]), person, "names nobody; fill it in on every row")
    if person is None and not is_long and len(table) > 1:
        ids = [str(number) for number in range(1, len(table) + 1)]
    people: dict[str | None, list[int]] = defaultdict(list)
    for position, person_id in enumerate(ids):
        people[person_id].append(position)
    births = table.texts(born) if born is not None else [""] * len(table)
    if is_long:
        keys = pd.DataFrame({"id": ids, "year": [row.first_year for [row] in rows]})
        check_repeats(table, keys.duplicated(keep=False).to_numpy())
    records = []
    for person_id, positions in people.items():
        place = table.source if len(people) == 1 else table.place(positions[0])
        own = [row for position in positions for row in rows[position]]
        if is_long:
            years = {position: rows[position][0].first_year for position in positions}
            check_sections(table, years, table.grid.set_aside)
        record = record_of(_without_blanks(own + typed), place, add_repeats=is_long)
        birth_date = _birth_date({births[position]: table.place(position) for position in positions})
        records.append(replace(record, id=person_id, birth_date=birth_date, notes=notes + record.notes))
    return records


def _without_sums(table: Table) -> Table:
    """Take out a last row with no year that adds up the others, as a spreadsheet's AutoSum leaves it."""
    if len(table) < 3 or table.texts(table.column("year", YEAR))[-1]:
        return table
    amounts = [table.legible_numbers(column) for column in range(len(table.headings))]
    is_sum = any(
        values[-1] > 0 and abs(np.nansum(values[:-1]) - values[-1]) < len(table) for values in amounts
    )
    return table.only(np.arange(len(table)) < len(table) - is_sum)


def _without_typed_rows(table: Table) -> tuple[Table, list[Row]]:
    """Take out rows such as `2024 = $64,000`, typed without the table's separator, and read them."""
    is_typed, typed = np.zeros(len(table), dtype=bool), []
    for row, year in enumerate(table.texts(table.column("year", YEAR))):
        cells = [] if _YEAR_CELL.fullmatch(normalized(year)) else table.grid.cells.iloc[row].tolist()
        if found := typed_row(table.grid.row_text(cells), table.place(row)):
            is_typed[row] = True
            typed.append(found)
    return table.only(~is_typed), typed


def _long_rows(table: Table, wanted: Wanted) -> tuple[list[list[Row]], str]:
    """What each row of the table gives, and a note on the choice of column."""
    year = table.column("year", YEAR)
    matches = [_YEAR_CELL.fullmatch(normalized(text)) for text in table.texts(year)]
    table.refuse(np.array([not found for found in matches]), year, "is not a year; write it as YYYY")
    ranges = [(int(found[1]), int(found[2] or found[1])) for found in matches if found]
    chosen, note = choose_earnings(table, np.array([last for _, last in ranges], dtype=int), wanted)
    dollars = added_dollars(table, chosen)
    check_labels(table, np.array(dollars, dtype=float))
    note = " ".join(filter(None, [note, *(_split_amount(table, column) for column in chosen)]))
    return [
        [Row(table.place(row), *years, dollars[row])] for row, years in enumerate(ranges)
    ], with_losses_noted(note, table, chosen)


def _split_amount(table: Table, column: int) -> str:
    """Refuse a typed `2024,64,000`, whose hundreds fall in the next column. Of `2024,64,500` give a note."""
    if table.grid.separator != "," or column + 1 == len(table.headings):
        return ""
    pairs = [f"{a},{b}" * (a != b) for a, b in zip(table.texts(column), table.texts(column + 1), strict=True)]
    split = np.array([bool(re.fullmatch(r"\$?[1-9]\d{0,2},\d{3}(\.\d+)?", pair)) for pair in pairs])
    fix = "is cut short by a comma; write the amount without one, or in quotes"
    table.refuse(split & np.array([",0" in pair for pair in pairs]), column, fix)
    if not split.any():
        return ""
    row = int(split.argmax())
    return f"Line {table.grid.cells.index[row]}: {quoted(pairs[row])} is read as two cells, not one amount."


def _wide_rows(table: Table, wanted: Wanted) -> tuple[list[list[Row]], str]:
    """The same for a column a year. An empty cell gives nothing, since people cover different years."""
    by_year, note = choose_years(table, wanted)
    amounts = [(year, added_dollars(table, chosen)) for year, chosen in by_year.items()]
    rows = [
        [Row(place, year, year, dollars[row]) for year, dollars in amounts if not _is_blank(dollars[row])]
        for row, place in enumerate(map(table.place, range(len(table))))
    ]
    return rows, with_losses_noted(note, table, chain.from_iterable(by_year.values()))


def added_dollars(table: Table, chosen: Sequence[int]) -> list[float | None]:
    """Each row's sum of these columns: None if not yet recorded, and NaN if all are empty."""
    parts = [_dollars(table, column) for column in chosen]
    for place, column in enumerate(chosen):
        if is_self_employment(table.names[column]):  # a loss is not set against wages (section 211(b))
            parts[place] = [0.0 if dollars and dollars < 0 else dollars for dollars in parts[place]]
    if len(parts) == 1:
        return parts[0]
    for column, part in zip(chosen, parts, strict=True):
        table.refuse(np.array(part, dtype=float) < 0, column, "is negative; give the year's pay")
    values = np.array(parts, dtype=float)
    sums = np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0)).tolist()
    return [
        None if None in row and not total > 0 else total for total, *row in zip(sums, *parts, strict=True)
    ]


def with_losses_noted(note: str, table: Table, chosen: Iterable[int]) -> str:
    columns = [column for column in chosen if is_self_employment(table.names[column])]
    is_loss = np.any([np.array(_dollars(table, column), dtype=float) < 0 for column in columns], axis=0)
    if not is_loss.any():
        return note
    lines = spans(table.grid.cells.index[is_loss].tolist())
    return f"{note} A business loss (row {lines}) counts as 0: it does not lower covered wages.".strip()


def _dollars(table: Table, column: int) -> list[float | None]:
    """A column's amounts, with None for a year not yet recorded and NaN for an empty cell."""
    texts = table.texts(column)
    pending = np.array([bool(re.fullmatch(rf"{NOT_RECORDED}|-1(\.0+)?", text, re.I)) for text in texts])
    values = np.zeros(len(table))
    values[~pending] = (
        table.only(~pending).rewritten(column, bare_amount).numbers(column, "dollars", blanks=True)
    )
    return [None if is_pending else value for is_pending, value in zip(pending, values.tolist(), strict=True)]


def _is_blank(dollars: float | None) -> bool:
    return dollars is not None and np.isnan(dollars)


def _without_blanks(rows: list[Row]) -> list[Row]:
    """Take empty cells after the last amount as not yet recorded. Refuse earlier ones, which may mean 0."""
    last = max((row.last_year for row in rows if row.dollars and not _is_blank(row.dollars)), default=0)
    for row in rows:
        if _is_blank(row.dollars) and row.first_year <= last:
            raise InputError(
                f"{row.place}: {row.first_year} has no amount; write 0 for no earnings, or 'not yet recorded'"
            )
    return [row._replace(dollars=None) if _is_blank(row.dollars) else row for row in rows]


def _birth_date(places_by_text: dict[str, str]) -> date | None:
    dates = {parse_date(text, place): place for text, place in places_by_text.items() if text}
    if len(dates) > 1:
        raise InputError(f"{[*dates.values()][1]}: a second birth date for one person; give each an id")
    return next(iter(dates), None)
