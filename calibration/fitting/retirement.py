"""Fits the ages at which each cohort claims."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..support.arrays import Floats
from .careers import SEXES, present_population
from .sources import Sources, write_parameters

FULL_AGE_RISING = [*range(2003, 2009), 2021, 2022, 2024]  # only ten months' births reached it in these years
# Assumed shares of 2024's claims at 66: before, at and after the full age.
AT_66 = np.array([0.2, 0.62, 0.18])


def fit_claiming(sources: Sources, out: Path) -> None:
    """Each year's awards by age, regrouped by cohort. Later cohorts claim as people did in 2024."""
    present = present_population(sources)
    table = (
        sources.table("people/claiming_ages_6.B5.1_supplement2023.csv").set_index(["sex", "year"]).fillna(0)
    )
    awards = pd.DataFrame(
        {
            "62": table.age62,
            "63": table.age63,
            "64": table.age64,
            "65": table.age65_before_fra,
            "66": table.age66_before_fra,
            "full": table.age65_at_fra + table.age66_at_fra,
            "later": table.age65_after_fra + table.age66_after_fra + table.age67_69,
            "70": table.age70plus,
        }
    ).mul(10 * table.number_thousands, axis=0)
    cohorts = np.array([*range(1932, 1953, 4), *range(1954, 1963, 2)])
    full_age = 65 + (cohorts > 1940)
    ages = np.column_stack(np.broadcast_arrays(62, 63, 64, 65, 66, full_age, full_age + 2, 70))
    latest = sources.supplement("6.A4").query("panel == 'Retired workers'").set_index("row")

    shares = np.zeros((len(cohorts), 2, len(awards.columns)))
    for sex, name in enumerate(["male", "female"]):
        by_year = awards.loc[name].reindex(range(1998, 2025))
        counts = latest[f"{SEXES[sex]} | Number"]
        at_66 = counts["New entitlements"] * AT_66
        by_year.loc[2024, :] = [
            *counts[["62", "63", "64", "65"]],
            *at_66[:2],
            at_66[2] + counts[["67", "68", "69"]].sum(),
            counts["70-74"],
        ]
        by_year.loc[FULL_AGE_RISING, "full"] *= 12 / 10
        years = (cohorts[:, None] + ages).clip(1998, 2024)
        rates = (
            by_year.interpolate().to_numpy()[years - 1998, np.arange(len(awards.columns))]
            / present[years, sex, ages]
        )
        shares[:, sex] = rates / rates.sum(axis=1, keepdims=True)
    write_parameters(
        out / "claiming.json",
        """Fitted to tables 6.B5.1 (2023 edition) and 6.A4 (2025) of SSA's Annual Statistical Supplement.
        By cohort and sex, the share who claim at 62, 63, 64, 65 and 66 before the full age, at that age,
        after it, and at 70.""",
        digits=3,
        cohorts=cohorts,
        shares=shares,
        later=_later_shares(latest["Total | Number"]),
    )


def _later_shares(awards: pd.Series) -> Floats:
    """Of claims after the full age and before 70: the shares in its first year, its second, and the rest."""
    counts = awards[["New entitlements", "67", "68", "69"]].to_numpy(float)
    # The full age was 66 and 8 months.
    years = np.array([[AT_66[2], 2 / 3, 0, 0], [0, 1 / 3, 2 / 3, 0], [0, 0, 1 / 3, 1]]) @ counts
    return years / years.sum()
