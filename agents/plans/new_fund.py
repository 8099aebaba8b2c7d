"""Members' accounts in the New Fund, and what its actuary expects each cohort to draw."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ...institutions.finance.annuities import LifeTable, share_of
from ...institutions.finance.books import Books
from ...institutions.finance.markets import nominal
from ...institutions.plans.new_fund.pools import NO_SETBACKS, Pools, PoolSetbacks
from ..cohort.members import OLD_AGE
from .borrowers import Borrowers, is_borne_by_members
from .savers import Balances, Careers, Savers, annuity_price, years_retired

YEARS_OF_EXPERIENCE = 10
ALL_HAVE_CLAIMED_AGE = 71


class CohortYear(NamedTuple):
    """What the members bring to their pools in one year, by the pools' cohorts."""

    payroll: Floats  # of those still saving
    retiring: Floats  # the share of the balances that buys annuities
    expected_claims: Floats  # real, as [cohort, years from now]
    setbacks: PoolSetbacks


class Experience:
    """How a cohort's old-age benefits have lately changed from age to age, for each year lived."""

    def __init__(self, books: Books, tables: LifeTable) -> None:
        self._books, self._tables = books, tables
        # By year and birth year, net of the Act's COLAs. Prices lead those, and would add noise.
        self._real: dict[int, Floats] = {}

    def expected_claims(self, year: int, totals: Callable[[int], Floats]) -> Floats:
        """As [birth year, age], up to a factor for each cohort. `totals` gives a year's, by birth year."""
        for each in set(range(year - YEARS_OF_EXPERIENCE, year + 1)) - set(self._real):
            self._real[each] = totals(each) / np.prod(1 + self._books.economy.cola[FIRST_COHORT:each])
        ages, lived = np.arange(OLD_AGE + 1, AGES), self._tables.years_lived
        now, before = np.zeros((2, len(ages)))
        for each in range(year - YEARS_OF_EXPERIENCE + 1, year + 1):
            born = each - ages
            now += self._real[each][born]
            before += self._real[each - 1][born] * share_of(lived[born, ages], lived[born, ages - 1])
        # Chained outwards from an age that has claims, because the first and last ages may have none.
        pivot, level = ALL_HAVE_CLAIMED_AGE - OLD_AGE, np.zeros(AGES)
        level[OLD_AGE:ALL_HAVE_CLAIMED_AGE] = np.cumprod(share_of(before, now)[pivot - 1 :: -1])[::-1]
        rises = np.where((now > 0) & (before > 0), share_of(now, before), 1)[pivot:]
        level[ALL_HAVE_CLAIMED_AGE:] = np.cumprod([1, *rises])
        return lived * level


class NewFundAccounts:
    """Steps the members' balances, and with them the pools. Arrays go by `person_id`."""

    def __init__(self, books: Books, pools: Pools, birth_year: Ints, tables: LifeTable) -> None:
        population, self.borrowers = len(birth_year), Borrowers(birth_year)
        self.books, self.pools, self._tables = books, pools, tables
        self.is_pooled = books.rules.choice("new_fund_annuities") == "pooled"
        self.careers, self.balances = Careers(population), Balances(population)
        self.annuitized = np.zeros(population)  # in 2026 dollars
        self.units = np.zeros(population)  # of an individual annuity
        self._units_due = np.zeros((YEARS, AGES))  # by birth year and age
        self._growth_so_far = np.ones(YEARS)  # by birth year
        self.unit_values: dict[int, Floats] = {}  # by year and birth year

    def step(self, savers: Savers, contribution: float, expected: Floats | None) -> CohortYear:
        """Pooled annuities need the `expected` claims, by birth year and age."""
        year, pools, born = savers.year, self.pools, self.pools.birth_years
        rates, inflation = np.zeros(YEARS), self.books.returns.inflation[year]
        rates[born] = pools.rates
        self._buy_annuities(savers, rates)
        still_open = savers.by_cohort(self.balances.dollars[savers.person_id])[born]
        earnings = savers.earnings * np.isinf(self.careers.retirement[savers.person_id])
        growth = 1 + nominal(rates, inflation)
        setbacks, written_off = self._meet_setbacks(savers)
        self.contributions = contribution * earnings
        added = self.contributions - written_off
        unclaimed = self.balances.grow(savers, growth[savers.birth_year], added, shared=True)
        self._growth_so_far *= growth

        by_age = self._units_due if expected is None else expected
        ages = (year - born)[:, None] + np.arange(AGES - OLD_AGE)
        claims = by_age[born[:, None], np.clip(ages, 0, AGES - 1)] * (
            (ages[:, :1] >= OLD_AGE) & (ages < AGES)
        )
        brought = CohortYear(
            savers.by_cohort(earnings)[born], 1 - share_of(still_open, pools.balances), claims, setbacks
        )
        pools.step(
            inflation, brought.retiring, contribution * brought.payroll, claims, self.is_pooled, setbacks
        )
        pools.close(savers.by_cohort(unclaimed)[born] > 0)
        self.unit_values[year] = np.zeros(YEARS)
        self.unit_values[year][born] = share_of(pools.annuities, claims[:, 0])
        return brought

    def _meet_setbacks(self, savers: Savers) -> tuple[PoolSetbacks, Floats | float]:
        """The year's loans, defaults and failures of providers: by cohort, and what each saver loses."""
        rules, year = self.books.rules, savers.year
        self.defaulted = np.zeros(len(savers.person_id))
        if not (rules.new_fund_loan_share[year] or rules.new_fund_failure_rate[year]):
            return NO_SETBACKS, 0.0
        balances, shares = self.balances.dollars[savers.person_id], self.borrowers.setbacks(rules, savers)
        prices, inflation = self.books.economy.cpi[year], self.books.returns.inflation[year]
        self.borrowers.note(rules, savers, balances / prices, shares, inflation)
        self.defaulted, is_borne = balances * shares.defaulted, is_borne_by_members(rules)
        lent, defaulted, lost = (
            share_of(savers.by_cohort(balances * each)[self.pools.birth_years], self.pools.balances)
            for each in shares
        )
        written_off = self.defaulted + balances * shares.lost_by_provider * is_borne
        return PoolSetbacks(lent, defaulted, lost * is_borne, lost * (not is_borne)), written_off

    def individual_annuities(self, savers: Savers) -> Floats:
        """Of the year last stepped."""
        drawn = years_retired(self.careers.retirement[savers.person_id], savers.death, savers.year)
        return self.units[savers.person_id] * drawn * self.unit_values[savers.year][savers.birth_year]

    def _buy_annuities(self, savers: Savers, rates: Floats) -> None:
        """A unit's value follows from the cohort's money, so only members' relative units matter."""
        places = self.careers.retire(savers)
        ids, born = savers.person_id[places], savers.birth_year[places]
        balance = self.balances.close(ids)
        self.annuitized[ids] = balance / self.books.economy.cpi[savers.year - 1]
        if self.is_pooled or not len(ids):
            return
        own = share_of(self.annuitized[ids], annuity_price(savers, places, self._tables, rates))
        size = balance / self._growth_so_far[born]
        self.units[ids] = share_of(own, size ** self.books.rules.new_fund_annuity_taper[-1])
        # The cohort's life table for annuitants, in which each counts by the size of the annuity.
        drawn = years_retired(
            savers.retirement[places, None], savers.death[places, None], born[:, None] + np.arange(AGES)
        )
        cohorts, firsts = np.unique(born, return_index=True)
        self._units_due[cohorts] += np.add.reduceat(
            (savers.weight[places] * self.units[ids])[:, None] * drawn, firsts
        )
