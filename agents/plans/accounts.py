"""Personal accounts, with the notional accounts that set their offsets."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, YEARS
from ...institutions.finance.annuities import LifeTable, annuity_prices, share_of
from ...institutions.finance.books import Books
from ...institutions.finance.markets import nominal
from ...institutions.plans.accounts import terms
from ...institutions.plans.accounts.provider import AccountTotals
from .savers import Balances, Careers, Savers, annuity_price, years_retired


class AccountYear(NamedTuple):
    totals: AccountTotals  # by birth year
    # The rest go by saver.
    added_on: Floats
    annuity: Floats
    offset: Floats
    guarantee: Floats


class PersonalAccounts:
    """Arrays go by `person_id`, and those that do not say otherwise are in 2026 dollars."""

    def __init__(self, books: Books, population: int, tables: LifeTable) -> None:
        self.books, self._tables = books, tables
        self.careers = Careers(population)
        self._actual, self._notional = Balances(population), Balances(population)
        self.annuitized, self.left, self.bequest = np.zeros((3, population))
        self.annuity, self._notional_annuity = np.zeros((2, population))  # for a whole year
        self._rate = float(books.rules.account_annuity_rate[-1])
        self._prices = annuity_prices(tables, self._rate)
        self._balances, self._reserves = np.zeros((2, YEARS))  # nominal, by birth year

    def step(self, savers: Savers, scheduled: Floats, indexed: Floats) -> AccountYear:
        """`scheduled` and `indexed` are the savers' benefits before and after price indexing."""
        rules, year, ids, total = self.books.rules, savers.year, savers.person_id, savers.by_cohort
        cpi, ages = self.books.economy.cpi[year], np.clip(year - np.arange(YEARS), 0, AGES - 1)
        purchases = self._buy_annuities(savers)
        retirement = self.careers.retirement[ids]

        growth = terms.account_growth(rules, self.books.returns, year, ages)
        caps = terms.contribution_caps(rules, self.books.economy.awi)
        paid_in, carved_out = terms.contributions(rules, year, savers.earnings * np.isinf(retirement), caps)
        shared = rules.choice("account_bequest") == "shared"
        left = self._actual.grow(savers, growth.after_fees, paid_in, shared)
        charged = carved_out * rules.account_offset_share[-1]
        recovered = terms.recovered_at_death(
            rules, left, self._notional.grow(savers, growth.notional, charged, shared)
        )
        dead = np.flatnonzero(left)
        self.left[ids[dead]], self.bequest[ids[dead]] = left[dead] / cpi, (left - recovered)[dead] / cpi

        paid_for, bought = years_retired(retirement, savers.death, year) * cpi, self.annuity[ids]
        annuity, owed = bought * paid_for, self._notional_annuity[ids] * paid_for
        offset, guarantee = terms.offset_and_guarantee(
            rules, scheduled=scheduled, indexed=indexed, annuity=annuity, notional_annuity=owed
        )
        guarantee *= annuity > 0

        invested, reserved = self._balances - purchases, self._reserves + purchases
        interest = reserved * nominal(self._rate, self.books.returns.inflation[year])
        annuities = total(annuity)
        self._balances = total(self._actual.dollars[ids])
        self._reserves = total(bought * ~savers.dies) * self._prices[np.arange(YEARS), ages] * cpi
        totals = AccountTotals(
            carved_out=total(carved_out),
            added_on=total(paid_in - carved_out),
            investment_return=invested * (growth.before_fees - 1) + interest,
            fees=invested * (growth.before_fees - growth.after_fees),
            bequests=total(left - recovered),
            recovered=total(recovered),
            annuities=annuities,
            offsets=total(offset),
            guarantees=total(guarantee),
            underwriting=self._reserves - (reserved + interest - annuities),
            balances=self._balances,
            annuity_reserves=self._reserves,
        )
        return AccountYear(totals, paid_in - carved_out, annuity, offset, guarantee)

    def _buy_annuities(self, savers: Savers) -> Floats:
        """With last year's closing balances. Returns what each cohort spends."""
        places = self.careers.retire(savers)
        ids, cpi = savers.person_id[places], self.books.economy.cpi[savers.year - 1]
        price = annuity_price(savers, places, self._tables, np.full(YEARS, self._rate))
        self.annuitized[ids] = self._actual.close(ids) / cpi
        self.annuity[ids] = share_of(self.annuitized[ids], price)
        self._notional_annuity[ids] = share_of(self._notional.close(ids) / cpi, price)
        spent = savers.weight[places] * self.annuitized[ids] * cpi
        return np.bincount(savers.birth_year[places], spent, YEARS).astype(float)
