"""What each part of a package does."""

import numpy as np
import pandas as pd

from ...results.comparison.effects import BIRTH_DECADE, YEAR
from .finances import combined
from .table import TextTable, figures_table, written

FIFTHS = {"1": "Lowest", "2": "Second", "3": "Middle", "4": "Fourth", "5": "Highest"}
_ERRORS = "Benefits are as scheduled. A part has about the sampling error of the whole package's figure."


def provision_tables(effects: pd.DataFrame, solvency_changes: pd.DataFrame) -> list[TextTable]:
    names = effects.sort_values("place").provision.unique()
    alone, shares = (
        effects.pivot(index="provision", columns="measure", values=column).loc[names]
        for column in ("alone", "in_package")
    )
    shortfall = -combined(solvency_changes).base["actuarial_balance_pct"]
    solvency = {
        "% of the shortfall closed": 100
        * shares.actuarial_balance_pct
        / (shortfall if shortfall > 0 else np.nan),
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


def _summary(table: pd.DataFrame, style: str, title: str) -> TextTable:
    rows = [
        [str(name), *(written(value, f"+z{style}") for value in row)]
        for name, row in [*table.iterrows(), ("Total", table.sum(min_count=1))]
    ]
    return figures_table(["Provision", *table.columns], rows, title, _ERRORS, has_total=True)
