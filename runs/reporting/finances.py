"""The system's money: income and cost, reserves, and what can be paid."""

from collections.abc import Sequence

import pandas as pd

from ...calibration.timeline import LAST_VALUATION_YEAR
from ...calibration.trustees import trustees_table
from ..running import Run
from .document import Section
from .plots import GREY, Pen, Plot, colour, lines
from .views import combined_years

PAYROLL = "% of current-law taxable payroll"
FIRST_YEAR_SHOWN = 2015


def rates_section(runs: Sequence[Run]) -> Section:
    text = (
        "Cost is scheduled benefits and overhead; income is everything but interest. The Trustees' lines "
        "are their 2026 report's intermediate projection for current law. Bendpoint's add up simulated lives."
    )
    return Section("Income and cost", [text], [rates_plot(run) for run in runs])


def rates_plot(run: Run) -> Plot:
    ours = combined_years(run, FIRST_YEAR_SHOWN)
    theirs = trustees_table().loc[FIRST_YEAR_SHOWN:LAST_VALUATION_YEAR]
    series = pd.DataFrame(
        {
            "Cost": ours.cost_rate_pct,
            "Income": ours.income_rate_pct,
            "Trustees' cost": theirs.cost_rate_pct,
            "Trustees' income": theirs.income_rate_pct,
        }
    )
    pens = [Pen(colour(1)), Pen(colour(0)), Pen(GREY, "dash", 1.5), Pen(GREY, "dot", 1.5)]
    return lines(f"Income and cost rates: {run.scenario}", PAYROLL, series, pens)


def reserves_section(runs: Sequence[Run]) -> Section:
    years = {run.scenario: combined_years(run) for run in runs}
    ratios = pd.DataFrame({name: rows.trust_fund_ratio_pct.clip(lower=0) for name, rows in years.items()})
    shares = pd.DataFrame({name: 100 * rows.reserves / rows.gdp for name, rows in years.items()})
    below_zero = "Below zero is the debt, with interest, that paying in full would take. The law allows none."
    return Section(
        "Reserves",
        ["The retirement and disability funds are taken together, as in the Trustees' headline figures."],
        [
            lines("Reserves at the start of each year", "% of that year's cost", ratios),
            lines("Reserves if every scheduled benefit were paid", "% of GDP", shares, note=below_zero),
        ],
    )


def payable_section(runs: Sequence[Run]) -> Section:
    amounts, shares, pens = {}, {}, []
    for number, run in enumerate(runs):
        rows = combined_years(run)
        amounts[f"{run.scenario}, scheduled"] = 100 * rows.benefits / rows.taxable_payroll
        amounts[f"{run.scenario}, payable"] = 100 * rows.benefits_payable / rows.taxable_payroll
        shares[run.scenario] = 100 * rows.benefits_payable / rows.benefits
        pens += [Pen(colour(number), "dash", 1.5), Pen(colour(number))]
    text = (
        "Scheduled benefits are what the formula promises. Once the reserves are gone only what comes in "
        "can be paid out, and payable benefits cut everyone by the same share."
    )
    return Section(
        "Scheduled and payable benefits",
        [text],
        [
            lines("Benefits from the trust funds", PAYROLL, pd.DataFrame(amounts), pens),
            lines("Share that can be paid", "% of scheduled benefits", pd.DataFrame(shares)),
        ],
    )
