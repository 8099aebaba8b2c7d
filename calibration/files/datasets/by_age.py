"""SSA's files by year, sex and age: the Social Security area population, and death probabilities."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...people.attachments import OPEN_AGE, SEXES
from ...support.arrays import Floats, Ints
from ...support.errors import InputError
from ...support.remarks import remark
from ...support.timeline import AGES, LATEST_HORIZON, YEARS
from ..formats.numbers import parse_number
from ..formats.series import YEAR, check_consecutive, spans
from ..formats.table import Table, has, read_table
from ..formats.text import plain

FIRST_YEAR = 1850
_AGE = r"age|x|exact age"
_SEX_COLUMNS = (r"m tot(al)?|males?|men|m", r"f tot(al)?|females?|women|f")


def read_population(path: Path) -> Floats:
    """Persons by [year, sex, age]; the last age is OPEN_AGE and over."""
    table = read_table(path, _has_both_sexes, "Year, Age, M Tot and F Tot")
    years, ages = _years_and_ages(table)
    population = np.full((YEARS, len(SEXES), AGES), np.nan)
    for sex, name in enumerate(SEXES):
        column = table.column(name, _SEX_COLUMNS[sex])
        people = table.numbers(column, "count")
        table.refuse(people < 0, column, "is negative; give the number of persons")
        population[years, sex, ages] = people
    for year in np.unique(years):
        if absent := np.flatnonzero(np.isnan(population[year, 0, : OPEN_AGE + 1])).tolist():
            raise InputError(f"{table.source}: {year} has no age {spans(absent)}; give ages 0 to {OPEN_AGE}")
        if (total := np.nansum(population[year])) < 1e7:
            raise InputError(f"{table.source}: {year} adds up to {total:,.0f}; give persons, not thousands")
        population[year, :, OPEN_AGE] = np.nansum(population[year, :, OPEN_AGE:], axis=-1)
    return population[:, :, : OPEN_AGE + 1].copy()


def read_death_probabilities(paths: Sequence[Path]) -> Floats:
    """Death probabilities by [year, sex, age], joined from files that each give some years or one sex."""
    joined = np.full((YEARS, len(SEXES), AGES), np.nan)
    for path in paths:
        found = _death_probabilities(path)
        if len(clash := np.argwhere(np.abs(found - joined) > 1e-9)):
            year, sex, age = clash[0]
            raise InputError(
                f"{path}: differs from an earlier file for {SEXES[sex]}s of {age} in {year}; keep one of them"
            )
        joined = np.where(np.isnan(found), joined, found)
    names = " and ".join(map(str, paths))
    for sex, name in enumerate(SEXES):
        years = np.flatnonzero(~np.isnan(joined[:, sex]).all(axis=-1))
        check_consecutive(years, lambda _, name=name: f"{names}, {name}s")
        if not len(years):
            remark(f"{names}: no death probabilities for {name}s, who keep the built-in ones.")
    return joined


def _death_probabilities(path: Path) -> Floats:
    wanted = "Year and the ages 0 to 119; or Year, x and q(x); or year, age, male and female"
    table = read_table(path, lambda names: _has_both_sexes(names) or _has_one_sex(names), wanted)
    found = np.full((YEARS, len(SEXES), AGES), np.nan)
    if _has_both_sexes(table.names):
        years, ages = _years_and_ages(table)
        for sex, name in enumerate(SEXES):
            found[years, sex, ages] = _probabilities(table, table.column(name, _SEX_COLUMNS[sex]))
    elif has(table.names, _AGE):
        years, ages = _years_and_ages(table)
        if re.search(r"\b(birth|cohort)\b", plain(table.title)):  # a cohort life table's years are of birth
            years = years + ages
        found[years, _sex_of(table, path), ages] = _probabilities(table, table.column("q(x)", "q ?x"))
    else:
        years = table.whole_numbers(table.column("year", YEAR), FIRST_YEAR, LATEST_HORIZON)
        check_consecutive(years, table.place)
        ages = {column: parse_number(heading) for column, heading in enumerate(table.headings)}
        columns = {column: int(age) for column, age in ages.items() if age is not None and age in range(AGES)}
        # From 0, so that a damaged first heading shows as a gap.
        check_consecutive(np.array([-1, *columns.values()]), lambda _: f"{table.source}, header", "age")
        for column, age in columns.items():
            found[years, _sex_of(table, path), age] = _probabilities(table, column)
    return found


def _has_both_sexes(names: Sequence[str]) -> bool:
    return all(has(names, pattern) for pattern in (YEAR, _AGE, *_SEX_COLUMNS))


def _has_one_sex(names: Sequence[str]) -> bool:
    return has(names, YEAR) and (has(names, "q ?x") or sum(name[:1].isdigit() for name in names) > 50)


def _years_and_ages(table: Table) -> tuple[Ints, Ints]:
    years = table.whole_numbers(table.column("year", YEAR), FIRST_YEAR, LATEST_HORIZON)
    column = table.column("age", _AGE)
    ages = table.without(column, r"\+$").whole_numbers(column, 0, AGES - 1)  # the last may be "100+"
    distinct, first_rows = np.unique(years, return_index=True)
    check_consecutive(distinct, lambda row: table.place(first_rows[row]))
    for year in distinct:
        rows = np.flatnonzero(years == year)
        check_consecutive(ages[rows], lambda row, rows=rows: table.place(rows[row]), f"in {year}, age")
    return years, ages


def _probabilities(table: Table, column: int) -> Floats:
    values = table.numbers(column)
    table.refuse((values < 0) | (values > 1), column, "is not a probability; use 0 to 1")
    return values


def _sex_of(table: Table, path: Path) -> int:
    clues = [(table.title, "males?|men", "females?|women"), (path.stem, "m|males?|men", "f|females?|women")]
    for text, *patterns in clues:
        named = [sex for sex, pattern in enumerate(patterns) if has(plain(text).split(), pattern)]
        if len(named) == 1:
            return named[0]
    raise InputError(f"{path}: neither its title nor its name says which sex; put Males or Females on line 1")
