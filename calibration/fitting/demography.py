"""Fits mortality, fertility and marital shares."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..economy.trustees import trustees_table
from ..people.mortality import OLD_AGE, age_adjusted_rates
from ..people.surface import fit_surface
from ..support.timeline import AGES, FIRST_COHORT, FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR
from .sources import FIRST_POPULATION_YEAR, Sources, write_parameters

LAST_ACTUAL_YEAR = FIRST_PROJECTED_YEAR - 1


def fit_mortality(sources: Sources, out: Path) -> None:
    years = np.arange(FIRST_COHORT, LAST_PROJECTED_YEAR + 1)
    table = sources.table("people/death_probabilities_tr2025.csv")
    by_sex = [
        table.pivot(index="year", columns="age", values=sex).loc[years].bfill() for sex in ("male", "female")
    ]
    probabilities = np.stack([each.to_numpy() for each in by_sex], axis=1)
    standard = np.pad(sources.population()[2010 - FIRST_POPULATION_YEAR], [(0, 0), (0, AGES - 101)])
    standard = standard.reshape(2, -1, 5).sum(axis=2) / standard.sum()

    # The life tables are a report older. Move their last years to the 2026 report's level, 2019 being common
    # ground.
    rates = pd.DataFrame(age_adjusted_rates(probabilities, np.repeat(standard, 5, axis=1)), years)
    published = trustees_table()[["death_rate_under_65", "death_rate_65_plus"]].reindex(years)
    revision = rates.rdiv(published.to_numpy())
    revision = (revision / revision.loc[2019]).loc[2023:LAST_ACTUAL_YEAR].reindex(years).ffill().fillna(1)
    probabilities *= np.repeat(revision.to_numpy(), [OLD_AGE, AGES - OLD_AGE], axis=1)[:, None]

    year_knots = [
        *range(FIRST_COHORT, 2000, 12),
        2005,
        2010,
        2015,
        *range(2019, 2026),
        2035,
        2050,
        2075,
        2100,
    ]
    age_knots = [0, 1, 4, 10, 15, 20, 30, 40, 50, 55, 60, 64, 65, 70, 75, 80, 85, 90, 95, 100, 110, 119]
    write_parameters(
        out / "mortality.json",
        """Fitted to SSA's cohort life tables of the 2025 Trustees Report, with 2023-25 moved to the level
        of the 2026 report's table V.A1. The standard population is SSA's of 2010, in five-year
        groups.""",
        log_probability=fit_surface(np.log(probabilities), years, np.arange(AGES), year_knots, age_knots),
        standard_population=100 * standard,
    )


def fit_fertility(sources: Sources, out: Path) -> None:
    ages = np.arange(10, 56)
    past = sources.table("people/fertility_un_wpp2024.csv", index_col="year").loc[: LAST_ACTUAL_YEAR - 1]
    shares = [np.interp(ages, np.arange(12.5, 55, 5), row) for row in past.filter(like="pct_").to_numpy()]
    future = sources.table("people/original/cbo_2025_09/fertilityRates_byYearAgePlace.csv")
    future = future.query("place_of_birth == 'all'").pivot(
        index="year", columns="age", values="births_per_1000_females"
    )
    shares = np.vstack([shares, future.reindex(columns=ages).fillna(0)])
    shares = 100 * shares / shares.sum(axis=1, keepdims=True)
    fit = fit_surface(
        shares[:, None],
        [*past.index, *future.index],
        ages,
        [1950, 1975, 2000, 2025, 2050],
        [12, *range(15, 51, 5)],
    )
    fit["values"][..., [0, -1]] = 0
    write_parameters(
        out / "fertility.json",
        "Fitted to the UN's World Population Prospects 2024, and from 2025 to CBO's 2025 outlook.",
        digits=2,
        share=fit,
    )


def fit_marital_shares(sources: Sources, out: Path) -> None:
    everyone = sources.population()[..., 15:96]
    years, ages = FIRST_POPULATION_YEAR + np.arange(len(everyone)), np.arange(15, 96)
    knots = [*range(1941, 2032, 10), 2045, 2060, 2080, 2100], [15, 18, 21, 25, 30, 35, 45, 55, 65, 75, 85, 95]
    gaps = sources.table("people/couples/spouse_age_gap_cps.csv").weighted_percent
    write_parameters(
        out / "marriage.json",
        """Shares: fitted to SSA's population by marital status (2024 Trustees Report). Spouses' absolute
        age gap, in percent by year: Current Population Survey, 2012-14.""",
        digits=3,
        never_married=fit_surface(sources.population("Sin")[..., 15:96] / everyone, years, ages, *knots),
        divorced=fit_surface(sources.population("Div")[..., 15:96] / everyone, years, ages, *knots),
        widowed=fit_surface(sources.population("Wid")[..., 15:96] / everyone, years, ages, *knots),
        age_gap=gaps.round(1).to_numpy(),
    )
