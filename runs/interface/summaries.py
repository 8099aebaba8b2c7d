"""A comparison's budget and its provisions' effects as text, for the terminal and for pages alike."""

from typing import NamedTuple

import pandas as pd

from ..results.comparison.effects import BIRTH_DECADE, YEAR

BILLION = 1e9
FIFTHS = {"1": "Lowest", "2": "Second", "3": "Middle", "4": "Fourth", "5": "Highest"}
_BUDGET = {
    "revenues": "Revenues",
    "income_tax": "of which income tax",
    "outlays": "Outlays",
    "ssi": "of which SSI",
    "deficit": "Deficit",
}


class Summary(NamedTuple):
    """The first column names the row, the others are figures, and the last row is their total."""

    columns: list[str]
    rows: list[list[str]]
    title: str


def budget_summary(changes: pd.DataFrame) -> Summary:
    billions = changes.set_index("year")[list(_BUDGET)] / BILLION
    years = [*billions.iterrows(), ("Ten years", billions.sum())]
    rows = [[str(year), *(f"{amount:+z,.1f}" for amount in row)] for year, row in years]
    return Summary(
        ["Year", *_BUDGET.values()], rows, "The change in the federal budget before interest, $ billion"
    )


def provision_summaries(effects: pd.DataFrame) -> list[Summary]:
    names = effects.sort_values("place").provision.unique()
    alone, shares = (
        effects.pivot(index="provision", columns="measure", values=column).loc[names]
        for column in ("alone", "in_package")
    )
    solvency = {
        "75-year balance alone": alone.actuarial_balance_pct,
        "In the package": shares.actuarial_balance_pct,
        "Interaction": shares.actuarial_balance_pct - alone.actuarial_balance_pct,
        "75th year, in the package": shares.final_year_balance_pct,
        f"Poverty at 65+ in {YEAR}, alone": alone.poverty_change,
        "Poverty, in the package": shares.poverty_change,
    }
    found = [
        _summary(
            pd.DataFrame(solvency), ".2f", "Each provision's effect, in % of payroll and points of poverty"
        )
    ]
    for measure, what in {
        "benefit": f"benefits at 65+ in {YEAR}",
        "lifetime_benefit": f"lifetime benefits, born in the {BIRTH_DECADE}s",
        "lifetime_tax": f"lifetime taxes, born in the {BIRTH_DECADE}s",
    }.items():
        fifths = pd.DataFrame(
            {name: shares[f"{measure}_change_pct_quintile_{each}"] for each, name in FIFTHS.items()}
        )
        if fifths.abs().to_numpy().max() >= 0.05:
            found.append(
                _summary(
                    fifths,
                    ".1f",
                    f"Each provision's part of the % change in {what}, by fifth of household earnings",
                )
            )
    return found


def _summary(table: pd.DataFrame, style: str, title: str) -> Summary:
    rows = [
        [str(name), *(format(value, f"+z{style}") for value in row)]
        for name, row in [*table.iterrows(), ("Total", table.sum())]
    ]
    return Summary(["Provision", *table.columns], rows, title)
