"""The system's money: income and cost, reserves, and what can be paid."""

from collections.abc import Callable, Sequence

import pandas as pd

from ....calibration.economy.trustees import trustees_table
from ...results.groups.errors import MARGIN, is_noise
from ..tables.finances import BILLION, budget_table
from .document import Section
from .plots import GREY, Pen, Plot, colour, lines
from .views import Compared, Viewed, combined_years, in_sentence, last_year, named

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
    rates = pd.DataFrame(series).rename_axis("year")
    return lines("Income and cost rates", PAYROLL, rates, [*pens, Pen(GREY, "dot", 1.5)])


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
    change, error = (years[name].iloc[-1] / BILLION for name in ("deficit_to_date", "deficit_to_date_se"))
    span, name = f"fiscal {years.year.min()}\u2013{years.year.max()}", in_sentence(comparison.reform)
    if abs(change) < 0.5 or is_noise(change, error):
        return f"Over {span}, {name} has no effect on the federal deficit that this sample can show."
    return (
        f"Over {span}, {name} {'raises' if change > 0 else 'lowers'} federal deficits by "
        f"${abs(change):,.0f} billion (±{MARGIN * error:,.0f}), before interest."
    )


def budget_section(comparisons: Sequence[Compared]) -> Section:
    text = (
        "The Trust Funds and the Treasury are taken as one, and benefits are paid as scheduled unless a rule "
        "says otherwise. An employer's tax comes out of pay, which lowers the income and Medicare taxes "
        "on wages. The three shares add up to the fall in the deficit."
    )
    tables = [named(budget_table(each.table("budget_changes")), each, comparisons) for each in comparisons]
    return Section("The ten-year budget", [*map(budget_sentence, comparisons), text], tables=tables)
