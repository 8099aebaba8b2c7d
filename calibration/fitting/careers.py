"""Fits employment and earnings to the Annual Statistical Supplement."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, ndtri

from ..economy.trustees import demographic_assumptions, trustees_table
from ..people.population import cohort_sizes, projected_under
from ..people.scaled_workers import LEVELS
from ..people.surface import linear_basis
from ..people.work import SHAPE_AGES
from ..support.arrays import Floats
from ..support.timeline import AGES, FIRST_COHORT, FIRST_WORKING_AGE, LAST_WORKING_AGE
from .demography import LAST_ACTUAL_YEAR
from .sources import FIRST_POPULATION_YEAR, Sources, write_parameters

SEXES = ("Men", "Women")
# The age groups of tables 4.B5-6.
WORKER_GROUPS = [
    FIRST_WORKING_AGE,
    *range(20, 61, 5),
    62,
    65,
    70,
    72,
    LAST_WORKING_AGE + 1,
]
WORKER_AGES = [17.5, *range(22, 58, 5), 60.5, 63, 67, 70.5, 76]
WORK_YEARS = [1937, *range(1940, 2001, 5), 2003, 2007, 2010, 2013, 2016, 2019, 2020, 2021, 2022, 2023]
SHAPE_YEAR = 2016  # one of WORK_YEARS, among those of the W-2 records


def present_population(sources: Sources) -> Floats:
    """The model's population up to 2025, with SSA's for the cohorts that are too old to be in it."""
    present = projected_under(demographic_assumptions(trustees_table()), LAST_ACTUAL_YEAR).present
    years = np.arange(LAST_ACTUAL_YEAR + 1)
    counted = cohort_sizes(sources.population())[(years - FIRST_POPULATION_YEAR).clip(0)]
    too_old = years[:, None, None] - np.arange(101) < FIRST_COHORT
    present[years, :, :101] = np.where(too_old, counted, present[years, :, :101])
    return present


def rates_at_knots(counts: Floats, people: Floats, groups: list[int], basis: Floats) -> Floats:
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
        employment[place, sex, 1:-1] = rates_at_knots(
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
    then, edges = WORK_YEARS.index(SHAPE_YEAR), [FIRST_WORKING_AGE, *SHAPE_AGES, LAST_WORKING_AGE + 1]
    for sex, group in np.ndindex(shape.shape[:2]):
        pooled = np.arange(edges[group], edges[group + 1])
        workers = (present[SHAPE_YEAR, sex] * (basis @ employment[then, sex, 1:-1]))[pooled]
        log_medians = np.interp(pooled, WORKER_AGES, logs[then, sex])
        shape[sex, group] = _at_one_age(shape[sex, group], percentiles, log_medians, workers)
    write_parameters(
        out / "work.json",
        """Employment and median earnings: fitted to tables 4.B5 and 4.B6 of SSA's Annual Statistical
        Supplement 2025. Shape: W-2 earnings of 2015-19 in Income Distributions and Dynamics in America
        (Minneapolis Fed and Census Bureau).""",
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
    return [*lowest, *(float(str(name)[4:].replace("_", ".")) for name in logs)], shape


def _at_one_age(pooled: Floats, percentiles: list[float], log_medians: Floats, workers: Floats) -> Floats:
    """The shape that each age of a group must have for all of them together to have the group's.

    A group's percentiles include the rise in pay from its youngest to its oldest, which the medians by age
    would count again. So the spread from the median to the 99th percentile is narrowed by one factor.
    """
    scores = ndtri(np.array(percentiles) / 100)
    median, top = percentiles.index(50), percentiles.index(99)
    spread = pooled.clip(0, pooled[top])
    grid = np.linspace(pooled[0] + log_medians.min(), pooled[-1] + log_medians.max(), 2000)

    def error(narrowing: float) -> float:
        below = ndtr(np.interp(grid[:, None] - log_medians, pooled - narrowing * spread, scores))
        together = np.interp(scores, ndtri(np.average(below, axis=1, weights=workers)), grid)
        return np.sum((together - together[median] - pooled)[median : top + 1] ** 2)

    return pooled - minimize_scalar(error, bounds=(0, 0.9)).x * spread


def fit_scaled_workers(sources: Sources, out: Path) -> None:
    factors = sources.table("finances/statutory/scaled_worker_factors_2025.csv")
    write_parameters(
        out / "scaled_workers.json",
        "SSA, Actuarial Note 2025.3, table 6: the medium earner from 21, and the others' ratios.",
        medium=factors.medium_x_awi.to_numpy(),
        multiples={level: factors[f"{level}_x_awi"].sum() / factors.medium_x_awi.sum() for level in LEVELS},
    )
