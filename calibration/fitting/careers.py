"""Fits employment, earnings, disability and claiming to the Annual Statistical Supplement."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..people.disability import LAST_ONSET_AGE, share_under_full_age
from ..people.mortality import death_probabilities
from ..people.population import cohort_sizes, projected_under
from ..people.scaled_workers import LEVELS
from ..people.surface import linear_basis
from ..people.work import FIRST_WORKING_AGE, LAST_WORKING_AGE
from ..timeline import AGES, FIRST_COHORT, YEARS
from ..trustees import demographic_assumptions, trustees_table
from .demography import LAST_ACTUAL_YEAR
from .sources import FIRST_POPULATION_YEAR, Sources, write_parameters

SEXES = ("Men", "Women")
WORKER_GROUPS = [
    FIRST_WORKING_AGE,
    *range(20, 61, 5),
    62,
    65,
    70,
    72,
    LAST_WORKING_AGE + 1,
]  # of tables 4.B5-6
WORKER_AGES = [17.5, *range(22, 58, 5), 60.5, 63, 67, 70.5, 76]
WORK_YEARS = [1937, *range(1940, 2001, 5), 2003, 2007, 2010, 2013, 2016, 2019, 2020, 2021, 2022, 2023]
FULL_AGE_RISING = [*range(2003, 2009), 2021, 2022, 2024]  # only ten months' births reached it in these years
AT_66 = np.array(
    [0.2, 0.62, 0.18]
)  # assumed shares of 2024's claims at 66: before, at and after the full age
DISABLED_GROUPS = [20, *range(30, 61, 5), 67]
DISABLED_AGES = [25, *range(32, 58, 5), 62]


def present_population(sources: Sources) -> Floats:
    """The model's population up to 2025, with SSA's for the cohorts that are too old to be in it."""
    present = projected_under(demographic_assumptions(trustees_table()), LAST_ACTUAL_YEAR).present
    years = np.arange(LAST_ACTUAL_YEAR + 1)
    counted = cohort_sizes(sources.population())[(years - FIRST_POPULATION_YEAR).clip(0)]
    too_old = years[:, None, None] - np.arange(101) < FIRST_COHORT
    present[years, :, :101] = np.where(too_old, counted, present[years, :, :101])
    return present


def _rates_at_knots(counts: Floats, people: Floats, groups: list[int], basis: Floats) -> Floats:
    """Rates by age, straight between knots, that give each age group its count."""
    return np.linalg.solve(np.add.reduceat(people[:, None] * basis, groups)[:-1], counts)


def fit_work(sources: Sources, out: Path) -> None:
    present = present_population(sources)
    counts, medians = (_by_year_and_sex(sources.supplement(number)) for number in ("4.B5", "4.B6"))
    ages = [FIRST_WORKING_AGE - 1, *WORKER_AGES, LAST_WORKING_AGE + 1]
    basis = linear_basis(np.arange(AGES), ages)[:, 1:-1]
    employment = np.zeros((len(WORK_YEARS), 2, len(ages)))
    for place, sex in np.ndindex(employment.shape[:2]):
        workers = 1000 * np.nan_to_num(counts[place, sex])
        employment[place, sex, 1:-1] = _rates_at_knots(
            workers, present[WORK_YEARS[place], sex], WORKER_GROUPS, basis
        )
    report = trustees_table()
    latest = [1000 * report.covered_workers_thousands[year] for year in (2024, 2025)]
    at_last_rates = (present[2024:2026] * (employment[-1, :, 1:-1] @ basis.T)).sum(axis=(1, 2))
    recent = (latest / at_last_rates)[:, None, None] * employment[-1]

    awi = pd.read_csv(out / "history.csv", comment="#", index_col="year").awi
    logs = np.log(
        pd.DataFrame(medians.reshape(-1, len(WORKER_AGES))).ffill(axis=1).to_numpy().reshape(medians.shape)
    )
    logs -= np.log(awi[WORK_YEARS].to_numpy())[:, None, None]
    # Assumed: by 2050 the gap between the sexes narrows by half as much again as in the last twenty years.
    narrowing = np.diff(logs[-1] - logs[WORK_YEARS.index(2003)], axis=0) / 2
    future = logs[-1] + [[0], [1]] * narrowing

    percentiles, shape = _earnings_shape(sources)
    write_parameters(
        out / "work.json",
        """Employment and median earnings: fitted to tables 4.B5 and 4.B6 of SSA's Annual Statistical Supplement
        2025. Shape: W-2 earnings of 2015-19 in Income Distributions and Dynamics in America (Minneapolis Fed
        and Census Bureau).""",
        digits=3,
        employment={
            "years": [*WORK_YEARS, 2024, 2025, 2026],
            "ages": ages,
            "values": np.concatenate([employment, recent, employment[-1:]]),
        },
        log_median={
            "years": [*WORK_YEARS, 2050],
            "ages": WORKER_AGES,
            "values": np.concatenate([logs, [future]]),
        },
        shape_percentiles=percentiles,
        log_shape=shape,
    )


def _by_year_and_sex(table: pd.DataFrame) -> Floats:
    rows = table.set_index(["panel", "row"]).loc[:, "Under 20":]
    return np.array([[rows.loc[sex, str(year)] for sex in SEXES] for year in WORK_YEARS], dtype=float)


def _earnings_shape(sources: Sources) -> tuple[list[float], Floats]:
    table = sources.table("people/original/idda_pctl_of_inc_us_w2.csv")
    table = table.query(
        "samp == 'all_w2_pik' and inc_var == 'TC' and group_var == 'xagedXsex' and year >= 2015"
    )
    levels = table.set_index("group_var_val").filter(regex=r"^pctl[\d_]+$")
    logs = levels.div(levels.pctl50, axis=0).apply(np.log).groupby(level=0).mean()
    shape = logs.to_numpy().reshape(-1, 2, logs.shape[1]).transpose(1, 0, 2)[::-1]  # women sort first
    # Below the tenth percentile, earnings are about proportional to rank.
    lowest = [0.1, 1, 4]
    shape = np.concatenate([shape[..., :1] + np.log(np.array(lowest) / 10), shape], axis=-1)
    return [*lowest, *(float(name[4:].replace("_", ".")) for name in logs)], shape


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
    by_year = {year: [grouped.loc[sex, year].to_numpy() for sex in SEXES] for year in years}
    by_year[2024] = list(np.add.reduceat(counts, np.array(DISABLED_GROUPS[:-1]) - 20, axis=1))
    values = [
        [
            expand[sex]
            @ _rates_at_knots(groups[sex], exposed[year, sex], DISABLED_GROUPS, bases[sex] @ expand[sex])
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
        """Prevalence: fitted to table 19 of SSA's DI Annual Statistical Report 2023 and table 5.A1.2 of the Annual
        Statistical Supplement 2025. Deaths and recoveries: Actuarial Study 118, for 1996-2000.""",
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
        by_year.loc[2024] = [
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
        """Fitted to tables 6.B5.1 (2023 edition) and 6.A4 (2025) of SSA's Annual Statistical Supplement. By cohort and
        sex, the share who claim at 62, 63, 64, 65 and 66 before the full age, at that age, after it, and at 70.""",
        digits=3,
        cohorts=cohorts,
        shares=shares,
        later=_later_shares(latest["Total | Number"]),
    )


def _later_shares(awards: pd.Series) -> Floats:
    """Of claims after the full age and before 70: the shares in its first year, its second, and the rest."""
    counts = awards[["New entitlements", "67", "68", "69"]].to_numpy(float)
    years = (
        np.array([[AT_66[2], 2 / 3, 0, 0], [0, 1 / 3, 2 / 3, 0], [0, 0, 1 / 3, 1]]) @ counts
    )  # it was 66 and 8 months
    return years / years.sum()


def fit_scaled_workers(sources: Sources, out: Path) -> None:
    factors = sources.table("finances/statutory/scaled_worker_factors_2025.csv")
    write_parameters(
        out / "scaled_workers.json",
        "Office of the Chief Actuary, Actuarial Note 2025.3, table 6: the medium earner from 21, and the others' ratios.",
        medium=factors.medium_x_awi.to_numpy(),
        multiples={level: factors[f"{level}_x_awi"].sum() / factors.medium_x_awi.sum() for level in LEVELS},
    )
