"""A few account holders of each cohort, carried along every path for what is not linear in a person.

The offset's cap and the guarantee bend at each person's own amounts, so cohort totals cannot be re-priced
alone. A retiree is summed up by what they get in an average year of retirement, in constant dollars.
"""

from typing import NamedTuple

import numpy as np

from ....agents.cohort.members import taxable_part
from ....agents.sample.ranks import QUINTILES
from ....calibration.support.arrays import Flags, Floats, Ints
from ....calibration.support.timeline import AGES, YEARS
from ....institutions.finance.annuities import share_of
from ....institutions.finance.markets import Returns
from ....institutions.plans.accounts import terms
from ...engine.simulation import Simulation
from ...results.views.cross_sections import Survey
from ...risks.retirees import retired_by_age
from ..incomes import wage_indexed_history
from .plan import Accounts

RETIREES_CARRIED = 16  # in each quintile of a cohort
DEATHS_CARRIED = 16
_ALL_BUT = 1 - 1e-6  # rounding is no loss
POVERTY_AGE = 72  # everyone has had a whole year of retirement


class Drivers(NamedTuple):
    """As [path, calendar year]. All but the returns are multiples of the run's own."""

    returns: Returns
    cpi: Floats
    contributions: Floats


class Lifetime(NamedTuple):
    """A cohort's totals over all its years of retirement, as [path, quintile]."""

    annuities: Floats
    offsets: Floats
    guarantees: Floats
    guaranteed_gap: Floats  # the part of guarantees that makes up for lower benefits, and so follows COLAs
    shortfall: Floats  # the share of members whose annuity is below their notional one


class Standing(NamedTuple):
    """Each carried member's average year of retirement, as [path, member]."""

    income: Floats
    indexed: Floats  # the part of it that OASI pays
    scheduled: Floats  # without accounts or price indexing


class PayableShares(NamedTuple):
    """Over a cohort's retirement."""

    with_accounts: Floats  # as [path, 1]
    without: float


def evenly_spaced(eligible: Flags, size: Floats, weight: Floats, most: int) -> tuple[Ints, Floats]:
    """Members spread through the order of `size`, and weights with which they stand for everyone's total."""
    rows = np.flatnonzero(eligible)
    rows, count = rows[np.argsort(size[rows], kind="stable")], min(most, len(rows))
    picked = rows[((np.arange(count) + 0.5) * len(rows) / max(count, 1)).astype(int)]
    return picked, weight[picked] * share_of(weight[rows] @ size[rows], weight[picked] @ size[picked])


class Savings:
    """Some members' contributions, each up to the year in which their account closes."""

    def __init__(self, run: Simulation, birth_year: int, person_id: Ints, closing_year: Ints) -> None:
        kinds = next(each for each in run.plans if isinstance(each, Accounts)).accounts.portfolios.kind[
            person_id
        ]
        rules, law, life = run.rules, run.law, slice(birth_year, birth_year + AGES)
        earnings = run.benefits.earnings[person_id] * law.awi[life]
        taxable = taxable_part(law[life], earnings) * (np.arange(YEARS)[life] <= closing_year[:, None])
        paid_in, carved_out = terms.contributions(
            rules, life, taxable, terms.contribution_caps(rules, run.economy.awi)
        )
        first_age = int(paid_in.any(axis=0).argmax())
        self._ages = np.arange(first_age, closing_year.max(initial=birth_year + first_age) - birth_year + 1)
        self._rules, self._years = rules, slice(birth_year + first_age, birth_year + self._ages[-1] + 1)
        self._paid_in = paid_in[:, self._ages].T
        self._charged = (carved_out * rules.account_offset_share[-1])[:, self._ages].T
        self._holders = [
            (terms.stock_shares(rules)[kind, self._ages], kinds == kind) for kind in set(kinds.tolist())
        ]
        self.closing_year, self._closing_prices = closing_year, run.economy.cpi[closing_year]

    def real_balances(self, drivers: Drivers) -> tuple[Floats, Floats]:
        """The actual and the notional account at closing, as [path, member]."""
        rules, returns = self._rules, Returns(*(each[..., self._years] for each in drivers.returns))
        prices = self._closing_prices * drivers.cpi[..., self.closing_year]

        def at_closing(paid_in: Floats, yearly_growth: Floats) -> Floats:
            index = np.cumprod(yearly_growth, axis=-1)
            first_years_dollars = drivers.contributions[..., self._years] / index @ paid_in
            return first_years_dollars * index[..., self.closing_year - self._years.start] / prices

        kept, actual = 1 - rules.account_fee[self._years], np.zeros(prices.shape)
        for stocks, holds in self._holders:
            actual += at_closing(self._paid_in * holds, terms.gross_growth(rules, returns, stocks) * kept)
        return actual, at_closing(self._charged, terms.notional_growth(rules, drivers.returns, self._years))


class CarriedDeaths:
    """Some of those who die with an open account before the horizon."""

    def __init__(self, run: Simulation, plan: Accounts, birth_year: int) -> None:
        rows, people = run.lives.cohort(birth_year), run.lives.people
        left, died = plan.accounts.left[rows], people.gone[rows] // 12
        dead, self._weight = evenly_spaced(
            (left > 0) & (died <= run.horizon), left, people.weight[rows], DEATHS_CARRIED
        )
        self._rules, self.savings = run.rules, Savings(run, birth_year, rows.start + dead, died[dead])

    def recovered(self, drivers: Drivers) -> Floats:
        """By OASI, as [path, member]."""
        return terms.recovered_at_death(self._rules, *self.savings.real_balances(drivers)) * self._weight


class CarriedRetirees:
    """Some from each quintile. A cohort that does not retire on the ledger has none."""

    def __init__(
        self, survey: Survey, plan: Accounts, birth_year: int, quintiles: Ints, retires: bool
    ) -> None:
        run = survey.simulation
        rows, retired = run.lives.cohort(birth_year), retired_by_age(run, birth_year)
        years, real = retired.sum(axis=1), (retired > 0) / run.economy.cpi[birth_year : birth_year + AGES]
        indexed, scheduled = (
            share_of((history.of_cohort(birth_year).dollars * real).sum(axis=1), years)
            for history in (run.benefits.history, wage_indexed_history(run))
        )
        annuity, owed = plan.accounts.bought[:, rows] * (years > 0) * retires
        weight = run.lives.people.weight[rows]
        picks = [
            evenly_spaced(
                (annuity > 0) & (quintiles[rows] == each),
                (annuity + scheduled) * years,
                weight,
                RETIREES_CARRIED,
            )
            for each in range(QUINTILES)
        ]
        picked, weight = (np.concatenate(each) for each in zip(*picks, strict=True))
        last_saving_year = plan.accounts.careers.retirement[rows][picked].astype(int) - 1
        self._rules, self._savings = (
            run.rules,
            Savings(run, birth_year, rows.start + picked, last_saving_year),
        )
        # Each one's own fee, luck, divorce and inheritance stay as they were in the run.
        balances = self._savings.real_balances(Drivers(run.system.books.returns, *np.ones((2, YEARS))))
        self._per_dollar = list(map(share_of, (annuity[picked], owed[picked]), balances))
        self._quintile = quintiles[rows][picked]
        self._indexed = indexed[picked]
        self._scheduled = scheduled[picked]
        in_group = self._quintile[:, None] == np.arange(QUINTILES)
        self._group_years = (weight * years[picked])[:, None] * in_group
        self._group_share = share_of(in_group * 1.0, in_group.sum(axis=0))

        paid = self._income(annuity[picked], owed[picked], self._indexed, self._scheduled)[-1]
        is_counted = survey.is_here(rows.start + picked, birth_year + POVERTY_AGE)
        self._poor_under = np.zeros(len(picked))  # the benefit at which the family's income meets its line
        if is_counted.any():
            budgets = survey.budgets(rows.start + picked[is_counted], birth_year + POVERTY_AGE, False)
            self._poor_under[is_counted] = paid[is_counted] - (budgets.family_income - budgets.poverty_line)
        counted = in_group * is_counted[:, None] * 1.0
        self._counted_share = np.where(counted.any(axis=0), share_of(counted, counted.sum(axis=0)), np.nan)

    def _income(
        self, annuity: Floats, owed: Floats, indexed: Floats, scheduled: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The offset, the guarantee, and all that a member gets."""
        offset, guarantee = terms.offset_and_guarantee(
            self._rules, scheduled=scheduled, indexed=indexed, annuity=annuity, notional_annuity=owed
        )
        return offset, guarantee, indexed + annuity - offset + guarantee

    def lifetime(self, drivers: Drivers, indexed: Floats, scheduled: Floats) -> tuple[Lifetime, Standing]:
        """`indexed` and `scheduled` multiply real benefits, and are [path, quintile]."""
        annuity, owed = map(np.multiply, self._savings.real_balances(drivers), self._per_dollar)
        indexed, scheduled = (
            self._indexed * indexed[:, self._quintile],
            self._scheduled * scheduled[:, self._quintile],
        )
        offset, guarantee, income = self._income(annuity, owed, indexed, scheduled)
        gap = (guarantee + annuity - offset) * (guarantee > 0) if guarantee.any() else guarantee
        lived = Lifetime(
            *(each @ self._group_years for each in (annuity, offset, guarantee, gap)),
            shortfall=(annuity < owed * _ALL_BUT) @ self._group_share,
        )
        return lived, Standing(income, indexed, scheduled)

    def chances(self, standing: Standing, payable: PayableShares) -> Floats:
        """The shares of members with each of `MEMBER_OUTCOMES`, as [outcome, path, quintile]."""
        income, indexed, scheduled = standing
        return np.array(
            [
                each
                for paid in (income, income - indexed * (1 - payable.with_accounts))
                for each in (
                    (paid < scheduled * _ALL_BUT) @ self._group_share,
                    (paid < scheduled * payable.without * _ALL_BUT) @ self._group_share,
                    (paid < self._poor_under) @ self._counted_share,
                )
            ],
            dtype=np.float32,
        )
