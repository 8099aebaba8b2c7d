"""Statistics of simulated lives, each defined as in the publication it is compared with."""

from collections.abc import Sequence

import numpy as np

from ...calibration.fitting.traits import RETIRED_AGES, RETIRED_IN
from ...calibration.people.assumed import FIRST_CAREER_AGE
from ...calibration.people.earnings_distribution import SCALED_EARNINGS
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, FIRST_COHORT, NEVER
from ...institutions.benefits.kinds import Kind
from ..cohort import Rolls
from ..lives import FEMALE, Lives
from ..lives.conditions import reference_law
from ..lives.people import marital_codes
from ..lives.sampling import places

EMPLOYED_ABOVE = 0.04  # of the wage index: about 260 hours at the minimum wage
INCOME_STUDY_COHORTS = range(1940, 1975)


def prime_age_earnings(lives: Lives, sex: int, first_born: int, last_born: int) -> Floats:
    """Earnings at 25 to 60 of the US-born who reach 60, NaN if not employed (Guvenen and others, 2021)."""
    people = lives.people
    chosen = (people.sex == sex) & (people.arrival == people.born) & (people.gone > people.born + 12 * 60)
    chosen &= (people.birth_year >= first_born) & (people.birth_year <= last_born)
    earnings = lives.earnings[chosen, 25:61].astype(float)
    return np.where(earnings > EMPLOYED_ABOVE, earnings, np.nan)


def aime_distribution(benefits: Rolls, lives: Lives, sex: int) -> Floats:
    """The percent of 2019-24's new retired workers with an AIME below each scaled worker's."""
    awards, awi = benefits.awards, reference_law().awi
    start = benefits.records.retirement_start // 12
    new = (awards.first_benefit > 0) & (start >= 2019) & (start <= 2024) & (lives.people.sex == sex)
    # A widow(er) who never files on their own record is not among SSA's retired workers.
    new[new] = benefits.kind[new, (start + 1 - lives.people.birth_year)[new]] != Kind.WIDOW
    relative = 12 * awards.aime[new] / awi[awards.eligibility_year[new] - 2]
    return 100 * (relative[:, None] < np.array(SCALED_EARNINGS[:-1])).mean(axis=0)


def insured_share(benefits: Rolls, lives: Lives, sex: int) -> float:
    """The fully insured share of those aged 65 to 69 at the end of 2015."""
    people, records = lives.people, benefits.records
    here = (people.arrival < 12 * 2016) & (people.gone >= 12 * 2016)
    chosen = here & (people.sex == sex) & (people.birth_year >= 1946) & (people.birth_year <= 1950)
    return float((np.minimum(records.insured_from, records.disability_start)[chosen] < 12 * 2016).mean())


def ever_over_maximum_pct(lives: Lives) -> float:
    """Of the workers born in 1956-60, those with a year's earnings over the taxable maximum."""
    law, ever, workers = reference_law(), 0, 0
    for birth_year in range(1956, 1961):
        earnings = lives.earnings[lives.cohort(birth_year)]
        ever += (
            (earnings > (law.current_law_maximum / law.awi)[birth_year : birth_year + AGES]).any(axis=1).sum()
        )
        workers += earnings.any(axis=1).sum()
    return 100 * ever / workers


def long_low_career_pct(benefits: Rolls, lives: Lives, sex: int, year: int = 2050) -> float:
    """Of that year's retired and disabled workers, those with 30 years of four credits and low pay."""
    law, people, records = reference_law(), lives.people, benefits.records
    entitled = np.minimum(records.retirement_start, records.disability_start) < 12 * year
    chosen = entitled & (people.gone >= 12 * year) & (people.sex == sex)
    years, earnings = people.birth_year[chosen, None] + np.arange(AGES), lives.earnings[chosen]
    low = (earnings >= 4 * (law.quarter_of_coverage / law.awi)[years]) & (earnings < 0.5) & (years < year)
    return float(100 * (low.sum(axis=1) >= 30).mean())


def spouses_correlation(lives: Lives) -> float:
    """The correlation of spouses' earnings at 21 to 55 in 2003-05, those with none included."""
    people, pairs = lives.people, []
    for year in range(2003, 2006):
        wives, place = np.nonzero(
            (people.married <= 12 * year) & (people.ended >= 12 * year + 12) & (people.sex == FEMALE)[:, None]
        )
        couples = np.array([wives, people.spouse[wives, place]])
        ages = year - people.birth_year[couples]
        chosen = ((ages >= 21) & (ages <= 55)).all(axis=0)
        pairs.append(lives.earnings[couples[:, chosen], ages[:, chosen]])
    earnings = np.hstack(pairs).astype(float)  # single precision would differ from one processor to the next
    earnings = np.minimum(earnings, np.quantile(earnings, 0.97, axis=1, keepdims=True))
    return float(np.corrcoef(earnings)[0, 1])


def in_payment(
    benefits: Rolls, year: int, kinds: Sequence[Kind], ages: range = range(AGES)
) -> tuple[Floats, Floats]:
    """By sex, the beneficiaries of December, and their mean benefit with that month's COLA."""
    payments = benefits.payments
    held = [age for age in ages if 0 <= year - age - FIRST_COHORT < len(payments.people)]
    people, monthly = (
        totals[year - FIRST_COHORT - np.array(held), held][:, :, kinds].sum(axis=(0, 2))
        for totals in (payments.people, payments.monthly)
    )
    return people, monthly / np.maximum(people, 1) * (1 + reference_law().cola[year])


def life_expectancy_gap(lives: Lives, sex: int) -> float:
    """Years left at 40, top less bottom quintile of earnings at 22 to 61, for those born in 1940-74.

    Earnings are a yearly mean while alive and here: a total would count an early death as low earnings.
    """
    people, law, means, ages = lives.people, reference_law(), [], []
    for birth_year in INCOME_STUDY_COHORTS:
        members, earnings = people[lives.cohort(birth_year)], lives.earnings[lives.cohort(birth_year)]
        followed = (members.death != NEVER) & (members.arrival < members.born + 12 * 35)
        chosen = followed & (members.sex == sex) & (members.death >= members.born + 12 * 40)
        members = members[chosen]
        maximum = (law.current_law_maximum / law.awi)[birth_year : birth_year + AGES]
        first = np.maximum(members.arrival // 12 - birth_year, FIRST_CAREER_AGE)
        years = np.minimum(members.death // 12 - birth_year + 1, 62) - first
        means.append(np.minimum(earnings[chosen], maximum)[:, FIRST_CAREER_AGE:62].sum(axis=1) / years)
        ages.append((members.death - members.born) / 12)
    place, age = places(np.concatenate(means)), np.concatenate(ages)
    return float(age[place > 0.8].mean() - age[place < 0.2].mean())


def benefits_of_unmarried(benefits: Rolls, lives: Lives, status: int) -> list[float]:
    """By sex, the mean benefit of those with this marital status over everyone's."""
    people, age = lives.people, RETIRED_IN - lives.people.birth_year
    paid = benefits.paid[np.arange(len(people)), age.clip(0)].astype(float)
    counted = (
        (age >= RETIRED_AGES[0])
        & (age <= RETIRED_AGES[1])
        & (paid > 0)
        & (people.gone >= 12 * RETIRED_IN + 12)
    )
    has_status = marital_codes(people, 12 * RETIRED_IN + 6) == status
    return [
        paid[rows & has_status].mean() / paid[rows].mean()
        for rows in (counted & (people.sex == sex) for sex in range(2))
    ]
