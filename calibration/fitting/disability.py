"""Fits the prevalence of disability, and the rates of leaving it."""

from pathlib import Path

import numpy as np

from ..economy.trustees import trustees_table
from ..people.disability import LAST_ONSET_AGE, share_under_full_age
from ..people.mortality import death_probabilities
from ..people.surface import linear_basis
from ..support.timeline import AGES, YEARS
from .careers import SEXES, present_population, rates_at_knots
from .sources import Sources, write_parameters

DISABLED_GROUPS = [20, *range(30, 61, 5), 67]
DISABLED_AGES = [25, *range(32, 58, 5), 62]


def fit_disability(sources: Sources, out: Path) -> None:
    present = present_population(sources)
    exposed = present * share_under_full_age()
    ages = [19, *DISABLED_AGES, 66, LAST_ONSET_AGE + 1]

    # 2024 is published by single age. Its rise at the oldest ages is lent to other years, and continued.
    single = sources.supplement("5.A1.2").set_index("row").loc[[str(age) for age in range(20, 67)]]
    counts = single[["Men | Number", "Women | Number"]].to_numpy(float).T
    rates = counts / exposed[2024, :, 20:67]
    rise = rates[:, 65 - 20] / rates[:, 62 - 20] - 1
    bases = [linear_basis(np.arange(AGES), ages) for _ in SEXES]
    older = [1 + each * (np.array(ages[-2:]) - 62) / 3 for each in rise]
    expand = [
        np.vstack(
            [
                np.zeros(len(DISABLED_AGES)),
                np.eye(len(DISABLED_AGES)),
                np.outer(each, np.eye(len(DISABLED_AGES))[-1]),
            ]
        )
        for each in older
    ]

    table = (
        sources.table("people/disability/asr2023_table19.csv").set_index(["panel", "row"]).loc[list(SEXES)]
    )
    shares = table.filter(regex=r"^pct_(under|\d)").copy()
    pooled = shares["pct_30-34"].isna()  # early years give ages 30-39 together
    shares.loc[pooled, ["pct_30-34", "pct_35-39"]] = np.outer(shares.loc[pooled, "pct_35-39"], [0.43, 0.57])
    grouped = shares.mul(10 * table.number_thousands, axis=0)
    years = [*range(1960, 2011, 5), 2012, 2014, 2016, 2018, 2020, 2022]
    by_year = {year: [np.array(grouped.loc[sex, year], float) for sex in SEXES] for year in years}
    by_year[2024] = list(np.add.reduceat(counts, np.array(DISABLED_GROUPS[:-1]) - 20, axis=1))
    values = [
        [
            expand[sex]
            @ rates_at_knots(groups[sex], exposed[year, sex], DISABLED_GROUPS, bases[sex] @ expand[sex])
            for sex in (0, 1)
        ]
        for year, groups in by_year.items()
    ]
    at_last_rates = sum(exposed[2025, sex] @ bases[sex] @ values[-1][sex] for sex in (0, 1))
    latest = np.array(values[-1]) * 1000 * trustees_table().disabled_workers_thousands[2025] / at_last_rates

    termination_ages = [20, 25, 30, 35, 40, 45, 50, 55, 60, 64, 70, 80, 90, 100]
    study = sources.table("people/disability/as118_death_recovery_by_age.csv", index_col="age")
    study = study.reindex(termination_ages).ffill()
    general = death_probabilities(np.zeros(YEARS), np.zeros(YEARS))[1998][:, termination_ages]
    write_parameters(
        out / "disability.json",
        """Prevalence: fitted to table 19 of SSA's DI Annual Statistical Report 2023 and table 5.A1.2 of
        the Annual Statistical Supplement 2025. Deaths and recoveries: Actuarial Study 118, for
        1996-2000.""",
        prevalence_pct={
            "years": [*by_year, 2025, 2026],
            "ages": ages,
            "values": 100 * np.array([*values, latest, values[-1]]).round(5),
        },
        termination_ages=termination_ages,
        mortality_multiple=np.maximum(study[["death_male", "death_female"]].to_numpy().T / general, 1).round(
            2
        ),
        recovery=study[["recovery_male", "recovery_female"]].to_numpy().T,
    )
