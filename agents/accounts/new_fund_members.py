"""Everyone's accounts in the New Fund."""

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.timeline import AGES
from ...institutions.funded.new_fund import CohortFlows, opening_year
from ..threads import for_each
from .members import AGE, Members
from .pool import CohortPool, cohort_pool
from .savers import INCOME, OLD_AGE, Savers, life_of

OLDEST_SAVER = 85  # at the plan's start; older cohorts have all retired


class NewFundMembers:
    """Its arrays are dollars by cohort and age.

    A cohort whose rate can be reset is worked out for its contributions, and again once the rate is final.
    """

    def __init__(self, savers: Savers) -> None:
        self.savers, rules = savers, savers.rules
        self.first_year = opening_year(rules)
        self.birth_years = np.array(
            [year for year in savers.lives.birth_years if year >= self.first_year - OLDEST_SAVER]
        )
        shape = len(self.birth_years), AGES
        self.rates = np.full(shape, rules.new_fund_guaranteed_return[-1])
        self.payroll, self.claims, self.contributions, self.annuities = np.zeros((4, *shape))
        self.kept, self.balances, self.annuity_reserves = np.zeros((3, *shape))
        self._pending = set(range(len(self.birth_years)))

    def flows(self, year: int, guaranteed_rates: Floats) -> CohortFlows:
        ages = year - self.birth_years
        if self._pending:
            self.rates = np.where(ages[:, None] <= AGE, guaranteed_rates[:, None], self.rates)
            self._record_final(year)
        places, age = np.arange(len(ages)), np.clip(ages, 0, AGES - 1)
        in_life = ages == age
        return CohortFlows(
            *(flow[places, age] * in_life for flow in (self.contributions, self.annuities, self.kept))
        )

    def cohort(self, birth_year: int) -> tuple[Members, Floats, Floats, CohortPool]:
        """The members, their earnings while saving, the benefits that their pool backs, and the pool."""
        savers, life, place = self.savers, life_of(birth_year), birth_year - self.birth_years[0]
        members, years = savers.members(birth_year), birth_year + AGE
        earnings = savers.contributory_earnings(birth_year) * (members.saving & (years >= self.first_year))
        claims = savers.old_age_benefits(birth_year, members) * (years > self.first_year)
        pool = cohort_pool(
            savers.rules,
            members,
            earnings * savers.rules.new_fund_contribution[life],
            scheduled=claims,
            growth=(1 + self.rates[place]) * (1 + savers.returns.inflation[life]),
            cpi=savers.economy.cpi[life],
            real_rate=float(self.rates[place, OLD_AGE]),
        )
        return members, earnings, claims, pool

    def _record_final(self, year: int) -> None:
        rules = self.savers.rules
        resets = rules.new_fund_reset_step[year] > 0 and year < rules.horizon_year[year]
        ages = year - self.birth_years
        final = {
            place for place in self._pending if not resets or ages[place] >= rules.new_fund_reset_age[year]
        }
        due = sorted(self._pending if year == self.first_year else final)
        for_each(lambda place: self._record(place, place in final), due)
        self._pending -= final

    def _record(self, place: int, final: bool) -> None:
        savers, birth_year = self.savers, int(self.birth_years[place])
        members, earnings, claims, pool = self.cohort(birth_year)
        rows, weight = savers.lives.cohort(birth_year), members.weight
        self.payroll[place], self.claims[place] = weight @ earnings, weight @ claims
        self.contributions[place] = (
            self.payroll[place] * savers.rules.new_fund_contribution[life_of(birth_year)]
        )
        self.annuities[place] = weight @ pool.annuity
        self.balances[place], self.annuity_reserves[place] = pool.balances, pool.annuity_reserves
        if final and savers.rules.choice("new_fund_annuities") == "individual":
            kept = np.maximum(pool.annuity - claims, 0)
            self.kept[place] = weight @ kept
            savers.add(INCOME, rows, kept)
        closing_prices = savers.economy.cpi[birth_year + members.closing_age]
        savers.note(birth_year, new_fund_balance=pool.balance_at_retirement / closing_prices)
        savers.note_first_year(birth_year, members, new_fund_annuity=pool.annuity)
