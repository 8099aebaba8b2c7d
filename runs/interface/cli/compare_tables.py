"""A comparison laid out for reading."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from ....calibration.support.errors import InputError
from ...results.comparison.comparing import OF_TOTALS, VIEWS, Comparison
from ...results.comparison.plans import plan_tables, treasury_changes
from ...results.groups.labels import CHARACTERISTICS
from ..tables import groups
from ..tables.finances import budget_table, solvency_table
from ..tables.provisions import provision_tables
from ..tables.table import TextTable
from ..tables.workers import workers_table
from .options import Format
from .output import Rows, check_table_name, print_note, print_sampling_error, print_table
from .plans import print_compared

HEADING_WIDTH = 11
_BY_BASIS = "benefit_changes", "income_changes", "lifetime_changes"
_GROUPS = [each for each in CHARACTERISTICS if each != "birth_decade"]


def tables_of(comparison: Comparison, finances_only: bool) -> dict[str, pd.DataFrame]:
    base, reform = comparison.base, comparison.reform
    tables = {view: comparison.table(view) for view in (OF_TOTALS if finances_only else VIEWS)}
    return tables | {"treasury_changes": treasury_changes(base, reform), **plan_tables(reform, finances_only)}


def selected(tables: Mapping[str, pd.DataFrame], basis: str, ages: str) -> dict[str, pd.DataFrame]:
    """With only the rows of one basis and one range of ages, in the tables of changes that have several."""
    return {
        view: rows.loc[(rows.basis == basis) & (rows.get("ages", ages) == ages)]
        if view in _BY_BASIS
        else rows
        for view, rows in tables.items()
    }


def print_totals(tables: Mapping[str, pd.DataFrame], base: str, reform: str) -> None:
    if "solvency_changes" in tables:
        _print([solvency_table(tables["solvency_changes"], f"{reform} against {base}: OASDI")])
    if "budget_changes" in tables:
        _print([budget_table(tables["budget_changes"])])


def for_people(
    comparison: Comparison, tables: Mapping[str, pd.DataFrame], terms: tuple[str, str, int], only: str | None
) -> None:
    """`terms` are the basis, the ages and the decade of birth."""
    check_table_name(only, tables)
    base, reform, decade = comparison.base, comparison.reform, terms[-1]
    if "lifetime_changes" in tables and decade not in set(decades := tables["lifetime_changes"].birth_decade):
        raise InputError(f"--born: nobody simulated was born then; use {decades.min()} to {decades.max()}")
    caveats = comparison.caveats
    for name, table in tables.items():
        if only not in (None, name):
            continue
        if name in OF_TOTALS:
            print_totals({name: table}, base.scenario, reform.scenario)
        elif name in (*VIEWS, "provision_effects"):
            _print(_laid_out(name, table, comparison, *terms) if len(table) else [])
        else:
            print_compared(name, table, decade)
        for text in caveats if name in ("benefit_changes", "lifetime_changes") else ():
            print_note(f"Note: {text}\n")
    if not comparison.same_people:
        print_note(
            "These scenarios draw different people, so no one can be followed from one to the other. "
            "The errors are those of two samples, and so are larger."
        )
    print_sampling_error(reform, Format.table)
    pooled = f", pooled from {base.replicates} samples" * (base.replicates > 1)
    print_note(
        f"Runs {base.id} and {reform.id} in {base.store.name}: "
        f"1 person in {base.sample:,}, seed {base.seed}{pooled}."
    )


def _laid_out(
    view: str, rows: pd.DataFrame, comparison: Comparison, basis: str, ages: str, decade: int
) -> Iterator[TextTable | None]:
    years, dollar_year = comparison.years, int(comparison.base.rules.dollar_year[-1])
    match view:
        case "benefit_changes":
            yield from (groups.benefits_table(rows, year, basis, ages, _GROUPS) for year in years)
        case "income_changes":
            yield from (groups.incomes_table(rows, year, basis) for year in years)
        case "tax_changes":
            yield from (groups.taxes_table(rows, year, dollar_year) for year in years)
        case "poverty_changes":
            tables = (groups.poverty_table(rows, year, basis) for year in years)
            yield from {table.caption: table for table in tables}.values()
        case "lifetime_changes":
            yield from groups.lifetime_tables(rows, basis, decade)
        case "worker_examples":
            yield workers_table(rows, decade, dollar_year)
        case _:
            yield from provision_tables(rows, comparison.table("solvency_changes"))


def _print(tables: Iterable[TextTable | None]) -> None:
    for table in filter(None, tables):
        headings = [textwrap.fill(each, HEADING_WIDTH, break_long_words=False) for each in table.columns]
        print_table(Rows(headings, table.rows), Format.table, table.caption)
        if table.note:
            print_note(f"{table.note}\n")
