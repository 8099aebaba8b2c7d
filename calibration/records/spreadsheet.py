"""Earnings in a table of the user's own: a row a year, or a column a year; one person or many."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date

import numpy as np

from ..errors import InputError
from ..reading.dates import parse_date
from ..reading.limits import RECORD_ROWS
from ..reading.series import YEAR
from ..reading.table import Table
from . import columns
from .pasted import NOT_RECORDED, YEARS
from .record import Record, Row, record_of


def table_records(table: Table) -> list[Record]:
    if len(table) > RECORD_ROWS:
        raise InputError(f"{table.source}: more than {RECORD_ROWS:,} rows; split it into several files")
    is_long = columns.is_long(table.names)
    person, born = table.find(*columns.PERSON), table.find(columns.BIRTH_DATE)
    rows = [[row] for row in _long_rows(table)] if is_long else _wide_rows(table)
    ids = table.texts(person) if person is not None else [None] * len(table)
    if person is not None and len(set(ids)) > 1:
        table.refuse(np.array([not text for text in ids]), person, "names nobody; fill it in on every row")
    if person is None and not is_long and len(table) > 1:
        ids = [str(number) for number in range(1, len(table) + 1)]
    people: dict[str | None, list[int]] = defaultdict(list)
    for position, person_id in enumerate(ids):
        people[person_id].append(position)
    births = table.texts(born) if born is not None else [""] * len(table)
    records = []
    for person_id, positions in people.items():
        place = table.source if len(people) == 1 else table.place(positions[0])
        own = [row for position in positions for row in rows[position]]
        record = record_of(_without_blanks(own), place, add_repeats=is_long)
        birth_date = _birth_date({births[position]: table.place(position) for position in positions})
        records.append(replace(record, id=person_id, birth_date=birth_date))
    return records


def _long_rows(table: Table) -> list[Row]:
    year = table.column("year", YEAR)
    dollars = _dollars(table, table.column("earnings", *columns.EARNINGS))
    ranges = [re.fullmatch(rf"{YEARS}(?:[.,]0+)?", text) for text in table.texts(year)]
    table.refuse(np.array([not found for found in ranges]), year, "is not a year; write it as YYYY")
    return [
        Row(table.place(row), int(found[1]), int(found[2] or found[1]), dollars[row])
        for row, found in enumerate(ranges)
        if found
    ]


def _wide_rows(table: Table) -> list[list[Row]]:
    """An empty cell is no row at all, since people in one table cover different years."""
    amounts = [(year, _dollars(table, column)) for column, year in columns.year_columns(table.names).items()]
    return [
        [Row(place, year, year, dollars[row]) for year, dollars in amounts if not _is_blank(dollars[row])]
        for row, place in enumerate(map(table.place, range(len(table))))
    ]


def _dollars(table: Table, column: int) -> list[float | None]:
    """None for a year not yet recorded, and NaN for an empty cell."""
    texts = table.texts(column)
    pending = np.array([bool(re.fullmatch(rf"{NOT_RECORDED}|-1(\.0+)?", text, re.I)) for text in texts])
    dashes = np.array([bool(re.fullmatch(r"\$ *-", text)) for text in texts])  # zero, in accounting format
    values = np.zeros(len(table))
    values[~pending & ~dashes] = table.only(~pending & ~dashes).numbers(column, "dollars", blanks=True)
    return [None if is_pending else value for is_pending, value in zip(pending, values.tolist(), strict=True)]


def _is_blank(dollars: float | None) -> bool:
    return dollars is not None and np.isnan(dollars)


def _without_blanks(rows: list[Row]) -> list[Row]:
    """An empty cell after the last amount is a year not yet recorded; an earlier one could be either."""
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
