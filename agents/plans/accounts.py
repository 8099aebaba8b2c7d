"""Personal accounts, with the notional accounts that set their offsets."""

from typing import NamedTuple

import numpy as np

from ...calibration.economy.poverty import poverty_guideline
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import AGES, YEARS
from ...institutions.finance.annuities import LifeTable, share_of
from ...institutions.finance.books import Books
from ...institutions.finance.markets import nominal
from ...institutions.plans.accounts import terms
from ...institutions.plans.accounts.provider import AccountTotals
from ..lives.people import NOBODY
from .annuitants import NOTIONAL, PAID, WHOLE, Annuitants
from .portfolios import Portfolios
from .savers import Balances, Careers, Savers, years_retired


class AccountYear(NamedTuple):
    totals: AccountTotals  # by birth year
    # The rest go by saver.
    paid_in: Floats
    added_on: Floats
    annuity: Floats  # with any phased withdrawal
    offset: Floats
    guarantee: Floats
    paid_once: Floats  # a sum at retirement, or a child's inheritance


class PersonalAccounts:
    """Arrays go by `person_id`, and those that do not say otherwise are in constant dollars."""

    def __init__(self, books: Books, birth_year: Ints, tables: LifeTable) -> None:
        rules, population = books.rules, len(birth_year)
        self.books, self.careers, self.portfolios = books, Careers(population), Portfolios(rules, birth_year)
        self.actual, self._notional = Balances(population), Balances(population)
        # The part of each that was paid in during the present marriage.
        self._marital = [Balances(population) for _ in range(2 * (self._splits == "contributions"))]
        self.annuitized, self.left, self.bequest = np.zeros((3, population))
        self.bought = np.zeros(
            (2, population)
        )  # at retirement: the annuity of the whole balance, and the offset
        self._rate, survivor_share = float(rules.account_annuity_rate[-1]), rules.account_survivor_share[-1]
        self.annuitants = Annuitants(population, tables, self._rate, float(survivor_share))
        self._reserves = np.zeros(YEARS)  # nominal, by birth year

    @property
    def _splits(self) -> str:
        return self.books.rules.choice("account_divorce_split")

    def step(self, savers: Savers, scheduled: Floats, indexed: Floats) -> AccountYear:
        """`scheduled` and `indexed` are the savers' benefits before and after price indexing."""
        rules, year, ids, total = self.books.rules, savers.year, savers.person_id, savers.by_cohort
        cpi = self.books.economy.cpi[year]
        purchases, sums = self._retire(savers)
        retirement = self.careers.retirement[ids]
        is_saving = np.isinf(retirement)

        caps = terms.contribution_caps(rules, self.books.economy.awi)
        paid_in, carved_out = terms.contributions(rules, year, savers.earnings * is_saving, caps)
        invested = self.actual.dollars[ids]
        gross, net = self._growth(savers)
        left, recovered, withdrawn = self._grow(savers, net, paid_in, carved_out, retirement)
        self._split_at_divorce(savers, is_saving)
        old = self.annuitants.among(savers)
        count, old_total = len(old.person_id), old.by_cohort
        due = self.annuitants.pay(old, retirement[:count]) * cpi
        inherited, to_estates, widows_purchases = self._bequeath(savers, left - recovered, is_saving)

        annuity, offset, guarantee = withdrawn.copy(), np.zeros(len(ids)), np.zeros(len(ids))
        annuity[:count] += due[PAID]
        kept_back, added = terms.offset_and_guarantee(
            rules,
            scheduled=scheduled[:count],
            indexed=indexed[:count],
            annuity=due[WHOLE],
            notional_annuity=due[NOTIONAL],
        )
        offset[:count] = np.minimum(kept_back, indexed[:count] + annuity[:count])
        guarantee[:count] = added * (due[WHOLE] > 0)

        reserved, annuities = self._reserves + purchases, old_total(due[PAID])
        interest = reserved * nominal(self._rate, self.books.returns.inflation[year])
        self._reserves = self.annuitants.reserves(self.annuitants.among(savers)) * cpi
        totals = AccountTotals(
            carved_out=total(carved_out),
            added_on=total(paid_in - carved_out),
            investment_return=total(invested * (gross - 1)) + interest,
            fees=total(invested * (gross - net)),
            bequests=total(to_estates),
            recovered=total(recovered),
            annuities=annuities,
            offsets=old_total(offset[:count]),
            guarantees=old_total(guarantee[:count]),
            underwriting=self._reserves - (reserved + interest - annuities + widows_purchases),
            balances=total(self.actual.dollars[ids]),
            annuity_reserves=self._reserves,
            withdrawals=total(withdrawn + sums),
            inheritances=total(inherited),
        )
        return AccountYear(
            totals, paid_in, paid_in - carved_out, annuity, offset, guarantee, sums + inherited
        )

    def _retire(self, savers: Savers) -> tuple[Floats, Floats]:
        """With last year's closing balances: what each cohort spends on annuities, and each saver's sum."""
        places, payout = self.careers.retire(savers), self.books.rules.choice("account_payout")
        ids, economy = savers.person_id[places], self.books.economy
        cpi, price = economy.cpi[savers.year - 1], self.annuitants.price(savers, places)
        self.annuitized[ids] = self.actual.dollars[ids] / cpi
        amounts = share_of(np.array([self.annuitized[ids]] * 2 + [self._notional.close(ids) / cpi]), price)
        sums = np.zeros(len(savers.person_id))
        if payout == "withdrawals":
            amounts[PAID] = 0
        elif payout == "poverty line":
            line = (poverty_guideline(economy) / economy.cpi)[savers.year]
            amounts[PAID] = np.minimum(amounts[WHOLE], line)
            sums[places] = self.actual.close(ids) - amounts[PAID] * price * cpi
        else:
            self.actual.close(ids)
        self.annuitants.buy(ids, amounts)
        self.bought[:, ids] = amounts[WHOLE:]
        spent = savers.weight[places] * amounts[PAID] * price * cpi
        return np.bincount(savers.birth_year[places], spent, YEARS).astype(float), sums

    def _growth(self, savers: Savers) -> tuple[Floats, Floats]:
        rules, returns, year = self.books.rules, self.books.returns, savers.year
        if self.portfolios.differ:
            return self.portfolios.growth(rules, returns, year, savers.person_id)
        by_age = terms.gross_growth(rules, returns.at(year), terms.stock_shares(rules)[terms.LIFE_CYCLE])
        gross = by_age[year - savers.birth_year]
        return gross, gross * (1 - rules.account_fee[year])

    def _grow(
        self, savers: Savers, growth: Floats, paid_in: Floats, carved_out: Floats, retirement: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """By saver: what the dead leave, OASI's part of that, and any phased withdrawal."""
        rules, year, ids = self.books.rules, savers.year, savers.person_id
        shared, cpi = rules.choice("account_bequest") == "shared", self.books.economy.cpi[year]
        at_treasury_rate = terms.notional_growth(rules, self.books.returns, year)
        terms_of = (growth, paid_in), (at_treasury_rate, carved_out * rules.account_offset_share[-1])
        withdrawn = np.zeros(len(ids))
        if rules.choice("account_payout") == "withdrawals":  # as much as an annuity bought now would pay
            lived = years_retired(retirement, savers.death, year)
            later = self.annuitants.prices[savers.birth_year, np.minimum(year - savers.birth_year, AGES - 1)]
            withdrawn = self.actual.dollars[ids] * growth * lived / (1 + later)
        left = self.actual.grow(savers, growth, paid_in - withdrawn, shared)
        recovered = terms.recovered_at_death(rules, left, self._notional.grow(savers, *terms_of[1], shared))
        for balances, (rate, added) in zip(self._marital, terms_of, strict=False):
            is_married = savers.family is not None and (savers.family.spouse != NOBODY) | (
                savers.family.divorces != NOBODY
            )
            balances.grow(savers, rate, added, False)
            balances.dollars[ids] *= is_married
        dead = np.flatnonzero(left != 0)
        self.left[ids[dead]], self.bequest[ids[dead]] = left[dead] / cpi, (left - recovered)[dead] / cpi
        return left, recovered, withdrawn

    def _split_at_divorce(self, savers: Savers, is_saving: np.ndarray) -> None:
        """Each gives the other half, with half of the offset, if both accounts are still open."""
        if self._splits == "none" or savers.family is None:
            return
        other, is_open = savers.family.divorces, is_saving & ~savers.dies
        givers = np.flatnonzero((other != NOBODY) & is_open & is_open[other])
        takers, ids, accounts = other[givers], savers.person_id, (self.actual, self._notional)
        for account, shared in zip(accounts, self._marital or accounts, strict=True):
            half = np.minimum(shared.dollars[ids[givers]], account.dollars[ids[givers]]) / 2
            account.dollars[ids[givers]] -= half
            np.add.at(account.dollars, ids[takers], half * savers.weight[givers] / savers.weight[takers])
        for shared in self._marital:
            shared.dollars[ids[other != NOBODY]] = 0

    def _bequeath(
        self, savers: Savers, estates: Floats, is_saving: np.ndarray
    ) -> tuple[Floats, Floats, Floats]:
        """By saver, children's inheritances and estates with no heir; by cohort, widow(er)s' purchases."""
        inherited, rules = np.zeros(len(estates)), self.books.rules
        if rules.choice("account_heirs") != "family" or savers.family is None:
            return inherited, estates, np.zeros(YEARS)
        deceased, heir, share, is_spouse = savers.family.heirs
        dollars = estates[deceased] * share * savers.weight[deceased] / savers.weight[heir]
        np.add.at(inherited, heir[~is_spouse], dollars[~is_spouse])
        has_account = is_spouse & (is_saving[heir] | (rules.choice("account_payout") == "withdrawals"))
        np.add.at(self.actual.dollars, savers.person_id[heir[has_account]], dollars[has_account])
        widows, dollars = heir[is_spouse & ~has_account], dollars[is_spouse & ~has_account]
        born = savers.birth_year[widows]
        price = self.annuitants.prices[born, savers.year - born] * self.books.economy.cpi[savers.year]
        amounts = np.zeros((3, len(widows)))
        amounts[[PAID, WHOLE]] = share_of(dollars, price)
        self.annuitants.add(savers.person_id[widows], amounts)
        without_heirs = estates.copy()
        without_heirs[deceased] = 0
        return (
            inherited,
            without_heirs,
            np.bincount(born, savers.weight[widows] * dollars, YEARS).astype(float),
        )
