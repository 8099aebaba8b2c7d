"""Benefits over a whole retirement, by cohort and quintile: the mean for a year retired, in 2026 dollars."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...agents.accounts.savers import INCOME, OLD_AGE, life_of
from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.funded.annuities import share_of
from ..outcomes.lifetimes import QUINTILES, Lifetimes
from ..simulation import Simulation
from .benefits import BenefitResponse
from .prices import Prices
from .probes import Payments

OLDEST_AGE = 85  # in 2026


def retiring_cohorts(run: Simulation) -> range:
    """Those that reach old age on the ledger."""
    return range(FIRST_PROJECTED_YEAR - OLDEST_AGE, run.model.horizon - OLD_AGE + 1)


def quintiles_of(run: Simulation) -> Ints:
    """From 0."""
    return Lifetimes(run, np.ones(YEARS)).quintile.astype(int) - 1


class Retirements(NamedTuple):
    """A run's totals in 2026 dollars, as [cohort, quintile]."""

    people: Floats
    years: Floats
    benefits: Floats
    plan_income: Floats
    timing: Floats  # [calendar year, cohort]: the share of the cohort's benefits paid then

    @classmethod
    def of(cls, run: Simulation, quintiles: Ints) -> "Retirements":
        cohorts, savers = retiring_cohorts(run), run.model.savers
        totals, timing = np.zeros((4, len(cohorts), QUINTILES)), np.zeros((YEARS, len(cohorts)))
        for place, birth_year in enumerate(cohorts):
            members, rows, life = (
                savers.members(birth_year),
                run.lives.cohort(birth_year),
                life_of(birth_year),
            )
            real = (members.years_retired > 0) / run.economy.cpi[life]
            real[:, : max(FIRST_PROJECTED_YEAR - birth_year, 0)] = 0
            benefits = savers.old_age_benefits(birth_year, members) * real
            income = (savers.added[INCOME][rows] * real).sum(axis=1) if INCOME in savers.added else 0
            weight = members.weight * (benefits.sum(axis=1) + income > 0)
            amounts = (1, members.years_retired.sum(axis=1), benefits.sum(axis=1), income)
            totals[:, place] = [np.bincount(quintiles[rows], weight * each, QUINTILES) for each in amounts]
            timing[life, place] = weight @ benefits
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

    def awards(self, prices: Prices) -> tuple[Floats, Floats]:
        """Before COLAs, as [path, cohort, quintile]: as the scenario indexes them, and if wages did."""
        shape = -1, len(self.cohorts), QUINTILES
        indexed, wage_indexed = (
            self._groups.awarded(prices.benefits),
            self._groups.wage_indexed(prices.benefits),
        )
        return indexed.reshape(shape), wage_indexed.reshape(shape)

    def groups(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_product(
            [self.cohorts, range(1, QUINTILES + 1)], names=["birth_year", "earnings_quintile"]
        )
        return pd.DataFrame({"people": self.whole.people.ravel()}, index).reset_index()
