"""The system's money: income and cost, reserves, and what can be paid."""

from collections.abc import Callable, Sequence

import pandas as pd

from ....calibration.economy.trustees import trustees_table
from ..summaries import BILLION, budget_summary
from .document import Section, figures_table
from .plots import GREY, Pen, Plot, colour, lines
from .views import Compared, Viewed, combined_years, in_sentence, last_year

PAYROLL = "% of current-law taxable payroll"
FIRST_YEAR_SHOWN = 2015


def finances_section(runs: Sequence[Viewed]) -> Section:
    paragraphs = [
        "Cost is scheduled benefits and overhead; income is everything but interest. The retirement and "
        "disability funds are taken together, as in the Trustees' headline figures.",
        "Scheduled benefits are what the formula promises. Once the reserves are gone only what comes in "
        "can be paid out, and payable benefits cut everyone by the same share.",
    ]
    return Section("Finances", paragraphs, [rates_plot(runs), *reserve_plots(runs)])


def rates_plot(runs: Sequence[Viewed]) -> Plot:
    series, pens = {}, []
    for number, run in enumerate(runs):
        years = combined_years(run, FIRST_YEAR_SHOWN)
        series |= {
            f"{run.scenario}: cost": years.cost_rate_pct,
            f"{run.scenario}: income": years.income_rate_pct,
        }
        pens += [Pen(colour(number)), Pen(colour(number), "dash")]
    series["Trustees' cost"] = _trustees_cost(runs[0])
    return lines("Income and cost rates", PAYROLL, pd.DataFrame(series), [*pens, Pen(GREY, "dot", 1.5)])


def _trustees_cost(run: Viewed) -> pd.Series:
    """That of the report that the run rests on."""
    later = 100 * pd.Series(run.rules.trustees_cost_rate).loc[FIRST_YEAR_SHOWN : last_year(run)]
    return later.where(later > 0, trustees_table().cost_rate_pct).dropna()


def reserve_plots(runs: Sequence[Viewed]) -> list[Plot]:
    years = {run.scenario: combined_years(run) for run in runs}

    def by_run(measure: Callable[[pd.DataFrame], pd.Series]) -> pd.DataFrame:
        return pd.DataFrame({name: measure(rows) for name, rows in years.items()})

    below_zero = "Below zero is the debt, with interest, that paying in full would take. The law allows none."
    return [
        lines(
            "Reserves at the start of each year",
            "% of that year's cost",
            by_run(lambda rows: rows.trust_fund_ratio_pct.clip(lower=0)),
        ),
        lines(
            "Share that can be paid",
            "% of scheduled benefits",
            by_run(lambda rows: 100 * rows.benefits_payable / rows.benefits),
        ),
        lines(
            "Reserves if every scheduled benefit were paid",
            "% of GDP",
            by_run(lambda rows: 100 * rows.reserves / rows.gdp),
            note=below_zero,
        ),
    ]


def budget_sentence(comparison: Compared) -> str:
    years = comparison.table("budget_changes")
    change = years.deficit.sum() / BILLION
    effect = "leaves the federal deficit as it is"
    if abs(change) >= 0.5:
        effect = f"{'raises' if change > 0 else 'lowers'} the federal deficit by ${abs(change):,.0f} billion"
    span = f"{years.year.min()}\u2013{years.year.max()}"
    return f"Over {span}, {in_sentence(comparison.reform)} {effect}, before interest."


def budget_section(comparisons: Sequence[Compared]) -> Section:
    text = (
        "The Trust Funds and the Treasury are taken as one, with scheduled benefits paid in full. The income "
        "tax is that on benefits, Medicare's part included; a change in the tax on wages is left out."
    )
    tables = []
    for each in comparisons:
        summary = budget_summary(each.table("budget_changes"))
        tables.append(
            figures_table(summary._replace(title=f"{each.reform.scenario}: {summary.title.lower()}"))
        )
    return Section("The ten-year budget", [*map(budget_sentence, comparisons), text], tables=tables)
