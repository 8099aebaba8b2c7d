"""Statistics of simulated lives, each defined as in the publication it is compared with."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...calibration.arrays import Floats
from ...calibration.earnings_distribution import SCALED_EARNINGS
from ...calibration.fitting.sources import Sources
from ...calibration.people.mortality import remaining_years, survivors
from ...calibration.timeline import AGES, FIRST_COHORT
from ..entitlements import Benefits, Kind
from ..lives import Lives
from ..lives.careers import FIRST_CAREER_AGE
from ..lives.conditions import reference_law
from ..lives.sampling import places

EMPLOYED_ABOVE = 0.04  # of the wage index: about 260 hours at the minimum wage
INCOME_STUDY_YEARS = range(2001, 2015)


def prime_age_earnings(lives: Lives, sex: int) -> Floats:
    """At 25 to 60, NaN if not employed, for those born here who reach 60 (Guvenen and others, 2021)."""
    people = lives.people
    chosen = (people.sex == sex) & (people.arrival == people.born) & (people.gone > people.born + 12 * 60)
    earnings = lives.earnings[chosen, 25:61].astype(float)
    return np.where(earnings > EMPLOYED_ABOVE, earnings, np.nan)


def log_correlations(earnings: Floats) -> Floats:
    return pd.DataFrame(np.log(earnings)).corr().to_numpy()


def aime_distribution(benefits: Benefits, lives: Lives, sex: int) -> Floats:
    """The percent of 2019-24's new retired workers whose AIME is below that of each scaled worker but the last."""
    records, awi = benefits.records, reference_law().awi
    start = records.retirement_start // 12
    new = (records.first_benefit > 0) & (start >= 2019) & (start <= 2024) & (lives.people.sex == sex)
    relative = 12 * records.aime[new] / awi[records.eligibility_year[new] - 2]
    return 100 * (relative[:, None] < np.array(SCALED_EARNINGS[:-1])).mean(axis=0)


def in_payment(benefits: Benefits, year: int, kinds: Sequence[Kind], ages: range = range(AGES)) -> tuple[Floats, Floats]:
    """By sex, the beneficiaries of December, and their mean benefit with that month's COLA."""
    held = [age for age in ages if 0 <= year - age - FIRST_COHORT < len(benefits.payments)]
    cells = benefits.payments[year - FIRST_COHORT - np.array(held), held][:, :, kinds]
    people = cells["people"].sum(axis=(0, 2))
    return people, cells["monthly"].sum(axis=(0, 2)) / np.maximum(people, 1) * (1 + reference_law().cola[year])


def published_life_expectancy_gaps(sources: Sources) -> Floats:
    """Men's and women's, race-adjusted, between the top and bottom quintiles of household income."""
    table = sources.table("people/original/health_ineq_online_table_1.csv")
    by_percentile = table.pivot(index="pctile", columns="gnd", values="le_raceadj")[["M", "F"]].to_numpy()
    return by_percentile[-20:].mean(axis=0) - by_percentile[:20].mean(axis=0)


def life_expectancy_gap(lives: Lives, sex: int) -> float:
    """Period life expectancy at 40 in 2001-14, top less bottom quintile of career earnings to date.

    Like Chetty and others (2016), it leaves out those with no earnings, and carries each quintile's Gompertz
    curve, fitted at 40 to 76, on to 90, after which all share the population's mortality.
    """
    people, law = lives.people, reference_law()
    deaths, exposure = np.zeros((2, 5, AGES))
    for birth_year in lives.birth_years:
        ages = [year - birth_year for year in INCOME_STUDY_YEARS if 40 <= year - birth_year]
        if not ages:
            continue
        rows = lives.cohort(birth_year)
        members = people[rows]
        maximum = (law.current_law_maximum / law.awi)[birth_year : birth_year + AGES]
        to_date = np.cumsum(np.minimum(lives.earnings[rows], maximum)[:, FIRST_CAREER_AGE:], axis=1)
        first_age = np.maximum(members.arrival // 12 - birth_year, FIRST_CAREER_AGE)
        for age in ages:
            start, measured = 12 * (birth_year + age), min(age - 2, 61)
            total = to_date[:, measured - FIRST_CAREER_AGE]
            alive = np.flatnonzero((members.sex == sex) & (members.gone >= start) & (total > 0))
            quintile = (5 * places(total[alive] / (measured + 1 - first_age[alive]))).astype(int)
            exposure[:, age] += np.bincount(quintile, minlength=5)
            deaths[:, age] += np.bincount(quintile, members.death[alive] < start + 12, minlength=5)
    bottom, top = (_expectancy_at_40(deaths, exposure, quintile) for quintile in (0, 4))
    return top - bottom


def _expectancy_at_40(deaths: Floats, exposure: Floats, quintile: int) -> float:
    ages = np.arange(40, AGES)
    own = _gompertz(deaths[quintile, 40:77], exposure[quintile, 40:77], ages)
    common = _gompertz(deaths.sum(axis=0)[70:], exposure.sum(axis=0)[70:], ages - 30)
    return float(remaining_years(survivors(np.minimum(np.where(ages < 90, own, common), 0.9)))[0])


def _gompertz(deaths: Floats, exposure: Floats, ages: Floats) -> Floats:
    """Poisson maximum likelihood on data that start at `40`: the slope that gives deaths their mean age."""
    steps, slopes = np.arange(len(deaths)), np.linspace(0, 0.2, 201)
    expected = exposure * np.exp(np.outer(slopes, steps))
    slope = np.interp(deaths @ steps / max(deaths.sum(), 1), expected @ steps / expected.sum(axis=1), slopes)
    return deaths.sum() / (exposure @ np.exp(slope * steps)) * np.exp(slope * (ages - 40))
