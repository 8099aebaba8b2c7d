"""Example workers' benefits, from the calculator."""

from collections.abc import Sequence

import pandas as pd

from ....calibration.files.records import EarningsRecord
from ...calculator.examples import benefits_by_age, steady_worker
from .document import Section, TextTable
from .plots import Pen, colour, lines
from .views import Viewed, combined_years, last_year

SALARIES = (35_000, 75_000, 180_000)
BIRTH_YEARS = (1975, 2000)
CLAIMING_AGE = "67"
_TERMS = (
    "Amounts are a month's retirement benefit in 2026 dollars, before income tax and anything that a "
    "funded plan adds. What is payable is the share that the funds can pay in the year of the claim."
)


def _benefits(
    records: Sequence[EarningsRecord], runs: Sequence[Viewed], announced: bool = False
) -> tuple[pd.DataFrame, list[str]]:
    """Indexed by worker and claiming age, with a column for each run, as scheduled and as payable."""
    rows, notes = benefits_by_age(records, [run.rules for run in runs], announced)
    columns = {}
    for law, run in enumerate(runs if len(rows) else ()):
        own, years = rows[rows.law == law].set_index(["worker", "age"]), combined_years(run)
        claimed = own.month.str[:4].astype(int).clip(upper=last_year(run))
        share = claimed.map(years.benefits_payable / years.benefits).fillna(1)
        columns[f"{run.scenario}, scheduled"] = own.benefit_2026_dollars
        columns[f"{run.scenario}, payable"] = own.benefit_2026_dollars * share
    return pd.DataFrame(columns), notes


def _dollars(amounts: pd.Series) -> list[str]:
    return ["no claim" if pd.isna(amount) else f"${amount:,.0f}" for amount in amounts]


def examples_section(runs: Sequence[Viewed]) -> Section:
    workers = [(year, salary) for year in BIRTH_YEARS for salary in SALARIES]
    table = _benefits([steady_worker(*each) for each in workers], runs)[0]
    at_age = table.reindex(pd.MultiIndex.from_product([range(len(workers)), [CLAIMING_AGE]]))
    rows = [
        [f"Born {year}, earning ${salary:,}", *_dollars(amounts)]
        for (year, salary), (_, amounts) in zip(workers, at_age.iterrows(), strict=True)
    ]
    text = f"Each is single, earns that salary at 2026 wages all career, and claims at {CLAIMING_AGE}."
    return Section(
        "Example workers",
        [text, _TERMS],
        tables=[TextTable(["", *table.columns], rows, figures=range(1, len(rows[0])))],
    )


def own_section(record: EarningsRecord, runs: Sequence[Viewed]) -> Section:
    table, notes = _benefits([record], runs, announced=True)
    if table.empty:
        return Section("Someone like you", ["This record has no retirement benefit to show."], points=notes)
    table = table.droplevel(0)
    table = table[table.index.str.isdecimal()].rename(index=int).sort_index().rename_axis("claiming age")
    pens = [
        pen for number in range(len(runs)) for pen in (Pen(colour(number), "dash", 1.5), Pen(colour(number)))
    ]
    rows = [[str(age), *_dollars(amounts)] for age, amounts in table.iterrows()]
    return Section(
        "Someone like you",
        [f"{_TERMS} This is an estimate, not advice."],
        [lines("Monthly benefit by claiming age", "2026 dollars", table, pens)],
        [TextTable(["Claiming age", *table.columns], rows, figures=range(1, len(rows[0])))],
        notes,
    )
