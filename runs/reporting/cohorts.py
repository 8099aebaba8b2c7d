"""Who gains and loses, and what each generation gets for its taxes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..running import Run
from ..scenarios.beside import share_people
from .document import Section
from .plots import Pen, Plot, colour, grid, lines

BIRTH_YEARS = range(1940, 2030)
QUINTILES = {1: "Lowest", 2: "Second", 3: "Middle", 4: "Fourth", 5: "Highest"}
FEWEST_SAMPLED = 100  # a group of fewer simulated people is called thin
_OF_SCHEDULED = "% of lifetime benefits scheduled under current law"
BASES = {"scheduled": "pv_benefits", "payable": "pv_benefits_payable"}
_AMOUNTS = ["pv_taxes", "pv_benefits", "pv_benefits_payable"]


def winners_section(runs: Sequence[Run]) -> Section:
    baseline, *reforms = runs
    before = _totals(baseline, ["decade_of_birth", "earnings_quintile"])
    changes = {
        "If nothing is done: payable against scheduled benefits": before.pv_benefits_payable
        - before.pv_benefits
    }
    for reform in reforms:
        after = _totals(reform, ["decade_of_birth", "earnings_quintile"])
        for basis, column in BASES.items():
            changes[f"{reform.scenario} against current law, both as {basis}"] = _net_change(
                before, after, column
            )
    tables = {title: _by_quintile(100 * change / before.pv_benefits) for title, change in changes.items()}
    # One scale for all, set by the bulk of the cells so that one outlier does not wash the rest out.
    reach = max(float(np.nanpercentile(np.abs(pd.concat(tables.values())), 95)), 1.0)
    paragraphs = [
        "Each cell is the change in a group's lifetime benefits less its lifetime payroll taxes, the "
        "employer's share included, in present value. Groups are decades of birth and fifths of earnings."
    ]
    if (thinnest := before.people.min() * baseline.replicates / baseline.sample) < FEWEST_SAMPLED:
        paragraphs.append(
            f"Some groups hold as few as {thinnest:.0f} simulated people, so these figures are rough. "
            "A larger sample steadies them."
        )
    if not share_people(*(run.rules for run in runs)):
        paragraphs.append("A scenario that changes demography draws other people, which adds sampling noise.")
    plots = [
        grid(title, _OF_SCHEDULED, table.rename(index="{}s".format), reach) for title, table in tables.items()
    ]
    return Section("Winners and losers", paragraphs, [*plots[1:], plots[0]])


def quintile_changes(baseline: Run, reform: Run, birth_years: range, basis: str) -> pd.Series:
    """The change in benefits less taxes, in percent of the baseline's scheduled benefits."""
    before, after = (_totals(run, ["earnings_quintile"], birth_years) for run in (baseline, reform))
    return 100 * _net_change(before, after, BASES[basis]) / before.pv_benefits


def returns_section(runs: Sequence[Run]) -> Section:
    ratios, pens = {}, []
    for number, run in enumerate(runs):
        cohorts = _totals(run, ["decade_of_birth"])
        ratios[f"{run.scenario}, scheduled"] = cohorts.pv_benefits / cohorts.pv_taxes
        ratios[f"{run.scenario}, payable"] = cohorts.pv_benefits_payable / cohorts.pv_taxes
        pens += [Pen(colour(number), "dash", 1.5), Pen(colour(number))]
    text = (
        "Above 1, a generation gets back more than its payroll taxes would have earned at the trust funds' "
        "interest rates. A benefit counts for whoever receives it, so those paid to spouses and survivors "
        "raise the returns of low earners."
    )
    worth = lines("Benefits for each dollar of tax", "ratio of present values", pd.DataFrame(ratios), pens)
    return Section("Lifetime returns", [text], [worth, *map(_return_plot, runs)])


def _return_plot(run: Run) -> Plot:
    rates = _by_quintile(100 * _totals(run, ["decade_of_birth", "earnings_quintile"]).real_irr)
    note = "By fifth of lifetime earnings: the median over birth years and sexes, on scheduled benefits."
    return lines(f"Real rate of return: {run.scenario}", "% a year above inflation", rates, note=note)


def _totals(run: Run, by: list[str], birth_years: range = BIRTH_YEARS) -> pd.DataFrame:
    """The number of people in each group, their mean amounts, and their median return."""
    rows = run.table("cohort_outcomes")
    rows = rows.loc[rows.birth_year.isin(birth_years)]
    groups = [rows.assign(decade_of_birth=rows.birth_year // 10 * 10)[name] for name in by]
    people = rows.people.groupby(groups).sum()
    means = rows[_AMOUNTS].mul(rows.people, axis=0).groupby(groups).sum().div(people, axis=0)
    return means.assign(people=people, real_irr=rows.real_irr.groupby(groups).median())


def _net_change(before: pd.DataFrame, after: pd.DataFrame, benefits: str) -> pd.Series:
    return (after[benefits] - before[benefits]) - (after.pv_taxes - before.pv_taxes)


def _by_quintile(values: pd.Series) -> pd.DataFrame:
    table = values.unstack().rename(columns=QUINTILES)
    return table.rename_axis(columns="Fifth of lifetime earnings")
