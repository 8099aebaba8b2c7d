"""Benefits over a whole retirement, by cohort and quintile: the mean for a year retired, in 2026 dollars."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...agents.cohort.extras import INCOME
from ...agents.cohort.members import OLD_AGE, retirement_months
from ...agents.cohort.totals import FROM_DI
from ...agents.plans.savers import years_retired
from ...agents.sample.everyone import paid_from
from ...agents.sample.ranks import QUINTILES, ranks_of
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.annuities import share_of
from ..engine.simulation import Simulation
from .benefits import BenefitResponse
from .prices import Prices
from .probes import Payments

OLDEST_AGE = 85  # in 2026


def retiring_cohorts(run: Simulation) -> range:
    """Those that reach old age on the ledger."""
    return range(FIRST_PROJECTED_YEAR - OLDEST_AGE, run.horizon - OLD_AGE + 1)


def quintiles_of(run: Simulation) -> Ints:
    """From 0."""
    return ranks_of(run.lives).earnings_quintile.astype(int) - 1


def retired_by_age(run: Simulation, birth_year: int) -> Floats:
    """The part of each age that each member of a cohort spends alive and retired."""
    return _retired(run, birth_year, run.lives.cohort(birth_year))


def _retired(run: Simulation, birth_year: int, rows: Ints | slice) -> Floats:
    retirement = paid_from(retirement_months(run.benefits.records, np.r_[rows]))
    death = paid_from(run.lives.people.gone[rows])
    return years_retired(retirement[:, None], death[:, None], birth_year + np.arange(AGES))


def old_age_benefits(run: Simulation, birth_year: int) -> Floats:
    """What OASI is scheduled to pay each member of a cohort from `OLD_AGE` on, by age."""
    rows, ages = run.lives.cohort(birth_year), np.arange(AGES)
    dollars, kind = run.benefits.history.of_cohort(birth_year)
    from_oasi = ~FROM_DI[kind] & (ages >= OLD_AGE)
    paid, records = dollars.astype(float) * from_oasi, run.benefits.records[rows]
    # The year of conversion from disability is shared between the funds.
    converted = (records.disability_start < records.retirement_start) & (
        records.disability_end == records.retirement_start
    )
    alive = np.clip(paid_from(run.lives.people.gone[rows][converted])[:, None] - birth_year - ages, 0, 1)
    paid[converted] *= share_of(_retired(run, birth_year, rows.start + np.flatnonzero(converted)), alive)
    return paid


class Retirements(NamedTuple):
    """A run's totals in 2026 dollars, as [cohort, quintile]."""

    people: Floats
    years: Floats
    benefits: Floats
    plan_income: Floats
    timing: Floats  # [calendar year, cohort]: the share of the cohort's benefits paid then

    @classmethod
    def of(cls, run: Simulation, quintiles: Ints) -> "Retirements":
        cohorts, added = retiring_cohorts(run), run.extras.added
        totals, timing = np.zeros((4, len(cohorts), QUINTILES)), np.zeros((YEARS, len(cohorts)))

        def add_up(birth_year: int) -> None:
            place = cohorts.index(birth_year)
            rows, life = run.lives.cohort(birth_year), slice(birth_year, birth_year + AGES)
            retired = retired_by_age(run, birth_year)
            real = (retired > 0) / run.economy.cpi[life]
            real[:, : max(FIRST_PROJECTED_YEAR - birth_year, 0)] = 0
            benefits = old_age_benefits(run, birth_year) * real
            income = (added[INCOME][rows] * real).sum(axis=1) if INCOME in added else 0
            weight = run.lives.people.weight[rows] * (benefits.sum(axis=1) + income > 0)
            amounts = (1, retired.sum(axis=1), benefits.sum(axis=1), income)
            totals[:, place] = [np.bincount(quintiles[rows], weight * each, QUINTILES) for each in amounts]
            timing[life, place] = weight @ benefits

        for_each(add_up, cohorts)
        people, years, benefits, income = totals
        return cls(people, years, benefits, income, share_of(timing, timing.sum(axis=0)))


class RetireeResponse:
    def __init__(
        self, whole: Retirements, payments: Payments, quintiles: Ints, benefits: BenefitResponse
    ) -> None:
        self.whole, self.cohorts = whole, retiring_cohorts(payments.run)
        self._years = slice(FIRST_PROJECTED_YEAR, int(np.flatnonzero(whole.timing.any(axis=1))[-1]) + 1)
        place = payments.birth_year - self.cohorts.start
        chosen = (place >= 0) & (place < len(self.cohorts)) & (payments.age >= OLD_AGE) & ~payments.from_di
        years = np.repeat(np.array(self.cohorts) + 70, QUINTILES)
        groups = place * QUINTILES + quintiles[payments.person]
        self._groups = benefits.grouped(chosen, groups, years, np.ones(len(years)))

    def over_retirement(self, yearly: Floats) -> Floats:
        """The mean of [path, calendar year] over each cohort's retirement, as [path, cohort, 1]."""
        return (yearly[:, self._years] @ self.whole.timing[self._years])[..., None]

    def awards(self, prices: Prices) -> Floats:
        """Before COLAs, as [path, cohort, quintile]."""
        return self._groups.awarded(prices.benefits).reshape(-1, len(self.cohorts), QUINTILES)

    def wage_indexed_awards(self, prices: Prices) -> Floats:
        """As `awards`, had the formula followed wages alone."""
        return self._groups.wage_indexed(prices.benefits).reshape(-1, len(self.cohorts), QUINTILES)

    def real_colas(self, prices: Prices) -> Floats:
        """What COLAs do to each cohort's real benefits, as [path, cohort, 1]."""
        years = self._years
        return (prices.benefits.colas[:, years] / prices.cpi[:, years] @ self.whole.timing[years])[..., None]

    def groups(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_product(
            [self.cohorts, range(1, QUINTILES + 1)], names=["birth_year", "earnings_quintile"]
        )
        return pd.DataFrame({"people": self.whole.people.ravel()}, index).reset_index()
