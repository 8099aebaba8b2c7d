"""A researcher's panel of earnings histories: a row a person-year (long), or a column a year (wide)."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from ...people.attachments import Panel
from ...support.arrays import Floats, Ints
from ...support.errors import InputError
from ...support.remarks import remark
from ...support.timeline import AGES, FIRST_TAX_YEAR, LATEST_HORIZON
from ..formats.dates import parse_date
from ..formats.limits import PANEL_BYTES, PANEL_PEOPLE
from ..formats.series import YEAR
from ..formats.table import Table, read_table
from ..formats.text import plain
from ..records import columns
from ..records.choice import Wanted, choose_earnings
from ..records.labels import check_labels
from ..records.lines import unread_notes
from ..records.record import MOST_DOLLARS
from ..records.wide import choose_years, is_wide_table
from .panel_traits import UNKNOWN, trait_columns

Gaps = Literal["refused", "zero", "unobserved"]

_SEX_WORDS = {"m": 0, "male": 0, "man": 0, "men": 0, "f": 1, "female": 1, "woman": 1, "women": 1, "w": 1}
_FLAG_WORDS = {"0": 0, "0 0": 0, "false": 0, "no": 0, "1": 1, "1 0": 1, "true": 1, "yes": 1}
_SURVEY_CODES = {"1": 0, "1 0": 0, "2": 1, "2 0": 1}


def read_panel(path: Path, gaps: Gaps = "refused", earnings_columns: Sequence[str] = ()) -> Panel:
    """Read a panel. `gaps` says what a year missing within a person's history means.

    `earnings_columns` names the columns to add up as earnings; without it they are chosen by their headings.
    """
    named = Wanted(tuple(earnings_columns), "panel_earnings_column under [files]")
    wanted = "id, birth_year, sex, weight, and either year and earnings or a column a year"
    table = read_table(
        path, lambda names: columns.is_earnings_header(names, named.names), wanted, PANEL_BYTES
    )
    is_long = not is_wide_table(table, named)
    person = _people(table, is_long)
    first_rows = np.unique(person, return_index=True)[1]
    if len(first_rows) > PANEL_PEOPLE:
        raise InputError(f"{path}: more than {PANEL_PEOPLE:,} people; use a sample of them")

    def fixed(column: int, values: np.ndarray) -> np.ndarray:
        differs = values != values[first_rows][person]
        table.refuse(differs, column, "differs from this person's first row; give each person one value")
        return values[first_rows]

    birth_year, sex = fixed(*_birth_years(table)), fixed(*_sexes(table))
    weight = np.ones(len(first_rows))
    if (column := table.find(columns.WEIGHT)) is not None:
        weights = table.numbers(column)
        table.refuse(weights < 0, column, "is negative; use 0 or more")
        weight = fixed(column, weights)
    earnings = np.full((len(first_rows), AGES), np.nan)
    for added, years in _earnings_columns(table, is_long, named):
        parts = np.array([_dollars(table, column) for column in added])
        dollars = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
        if is_long:
            check_labels(table, dollars)
        _enter(table, added[0], dollars, person, years - birth_year[person], earnings)
    for note in unread_notes(table):
        remark(f"{path}: {note}")
    _settle_gaps(earnings, birth_year, gaps, table, first_rows)
    kept = (weight > 0) & ~np.isnan(earnings).all(axis=1)
    if not kept.any():
        raise InputError(f"{path}: nobody has both earnings and a weight above 0; check those columns")
    if not (earnings[kept] > 0).any():
        remark(f"{path}: all its earnings are 0; check the column, or name it with {named.option}.")
    traits = {}
    for trait, column, values in trait_columns(table):
        known = np.full(len(first_rows), UNKNOWN)
        np.maximum.at(known, person, values)  # education rises over a life
        if trait != "education":
            table.refuse(
                (values != UNKNOWN) & (values != known[person]),
                column,
                "differs between this person's rows; give each person one value",
            )
        traits[trait] = known[kept]
    return Panel(birth_year[kept], sex[kept], weight[kept], earnings[kept], **traits)


def _people(table: Table, is_long: bool) -> Ints:
    if not is_long and table.find(*columns.PERSON) is None:
        return np.arange(len(table))
    column = table.column("id", *columns.PERSON)
    person, ids = table.distinct(column)
    table.refuse(
        np.array([not text for text in ids])[person], column, "names nobody; fill it in on every row"
    )
    if not is_long:
        table.refuse(_repeats(person), column, "comes a second time; give each person one row")
    return person


def _repeats(keys: Ints) -> np.ndarray:
    repeats = np.ones(len(keys), dtype=bool)
    repeats[np.unique(keys, return_index=True)[1]] = False
    return repeats


def _birth_years(table: Table) -> tuple[int, Ints]:
    column = table.column("birth_year", columns.BIRTH_YEAR, columns.BIRTH_DATE)
    codes, texts = table.distinct(column)
    if not all(len(text) >= 8 for text in texts):
        return column, table.whole_numbers(column, 1850, LATEST_HORIZON)
    rows = np.unique(codes, return_index=True)[1]
    years = [parse_date(text, table.place(row)).year for text, row in zip(texts, rows, strict=True)]
    return column, np.array(years)[codes]


def _sexes(table: Table) -> tuple[int, Ints]:
    column = table.column("sex", columns.SEX, "female", "male")
    codes, texts = table.distinct(column)
    words = [plain(text) for text in texts]
    if table.names[column] in _SEX_WORDS:
        meaning = {word: flag ^ (table.names[column] == "male") for word, flag in _FLAG_WORDS.items()}
    else:  # 1 is male where 2 is female, but could be either beside 0 or alone
        meaning = _SEX_WORDS | (_SURVEY_CODES if {"2", "2 0"} & set(words) else {})
    sexes = np.array([meaning.get(word, -1) for word in words])[codes]
    table.refuse(sexes < 0, column, "does not say which sex; write male and female, or 1 and 2 for them")
    return column, sexes


def _earnings_columns(table: Table, is_long: bool, named: Wanted) -> list[tuple[Sequence[int], Ints]]:
    """Each group of columns that add up to earnings, with the year of every row."""
    if is_long:
        years = table.whole_numbers(table.column("year", YEAR), FIRST_TAX_YEAR, LATEST_HORIZON)
        chosen, note = choose_earnings(table, years, named)
        groups = [(chosen, years)]
    else:
        by_year, note = choose_years(table, named)
        groups = [(chosen, np.full(len(table), year)) for year, chosen in by_year.items()]
    if note:
        remark(f"{table.source}: {note}")
    return [*groups]


def _dollars(table: Table, column: int) -> Floats:
    dollars = table.numbers(column, "dollars", blanks=True)
    if columns.is_self_employment(table.names[column]):  # a loss is not set against wages
        dollars = np.maximum(dollars, 0)
    wrong = (dollars < 0) | (dollars > MOST_DOLLARS)
    table.refuse(wrong, column, "is not a year's earnings; use 0 for none, and an empty cell for unknown")
    return dollars


def _enter(table: Table, column: int, dollars: Floats, person: Ints, ages: Ints, earnings: Floats) -> None:
    """Put each row's `dollars` into `earnings`, by person and age. A refusal names `column`."""
    alive = (ages >= 0) & (ages < AGES)
    table.refuse(~alive & (dollars > 0), column, f"falls outside ages 0 to {AGES - 1}; check the birth year")
    ages = np.where(alive, ages, 0)
    repeated = alive & (
        _repeats(np.where(alive, person * AGES + ages, -1)) | ~np.isnan(earnings[person, ages])
    )
    table.refuse(repeated, column, "is a second amount for this person and year; add them up, or keep one")
    earnings[person[alive], ages[alive]] = dollars[alive]


def _settle_gaps(earnings: Floats, birth_year: Ints, gaps: Gaps, table: Table, first_rows: Ints) -> None:
    observed = ~np.isnan(earnings)
    if gaps == "zero" and observed.any():  # a file without zeros also omits those at either end of a career
        years = birth_year[:, None] + np.arange(AGES)
        earnings[~observed & (years >= years[observed].min()) & (years <= years[observed].max())] = 0
    if gaps == "refused":
        begun = np.logical_or.accumulate(observed, axis=1)
        unfinished = np.logical_or.accumulate(observed[:, ::-1], axis=1)[:, ::-1]
        for person, age in np.argwhere(begun & unfinished & ~observed)[:1].tolist():
            raise InputError(
                f"{table.place(int(first_rows[person]))}: this person has nothing for "
                f"{birth_year[person] + age}; "
                'add it, or set panel_gaps to "zero" or "unobserved" under [files]'
            )
