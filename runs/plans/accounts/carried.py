"""A few account holders of each cohort, carried along every path for what is not linear in a person.

The offset's cap and the guarantee bend at each person's own amounts, so cohort totals cannot be re-priced
alone. A retiree is summed up by what they get in an average year of retirement, in 2026 dollars.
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
from ...risks.retirees import retired_by_age
from ..incomes import wage_indexed_benefits
from .plan import Accounts

RETIREES_CARRIED = 16  # in each quintile of a cohort
DEATHS_CARRIED = 16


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


def evenly_spaced(eligible: Flags, size: Floats, weight: Floats, most: int) -> tuple[Ints, Floats]:
    """Members spread through the order of `size`, and weights with which they stand for everyone's total."""
    rows = np.flatnonzero(eligible)
    rows, count = rows[np.argsort(size[rows], kind="stable")], min(most, len(rows))
    picked = rows[((np.arange(count) + 0.5) * len(rows) / max(count, 1)).astype(int)]
    return picked, weight[picked] * share_of(weight[rows] @ size[rows], weight[picked] @ size[picked])


class Savings:
    """Some members' contributions, each up to the year in which their account closes."""

    def __init__(self, run: Simulation, birth_year: int, person_id: Ints, closing_year: Ints) -> None:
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
        self.closing_year, self._closing_prices = closing_year, run.economy.cpi[closing_year]

    def real_balances(self, drivers: Drivers) -> tuple[Floats, Floats]:
        """The actual and the notional account at closing, as [path, member]."""
        growth = terms.account_growth(self._rules, drivers.returns, self._years, self._ages)
        prices = self._closing_prices * drivers.cpi[..., self.closing_year]

        def at_closing(paid_in: Floats, yearly_growth: Floats) -> Floats:
            index = np.cumprod(yearly_growth, axis=-1)
            first_years_dollars = drivers.contributions[..., self._years] / index @ paid_in
            return first_years_dollars * index[..., self.closing_year - self._years.start] / prices

        return at_closing(self._paid_in, growth.after_fees), at_closing(self._charged, growth.notional)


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
        self, run: Simulation, plan: Accounts, birth_year: int, quintiles: Ints, retires: bool
    ) -> None:
        rows, retired = run.lives.cohort(birth_year), retired_by_age(run, birth_year)
        years, real = retired.sum(axis=1), (retired > 0) / run.economy.cpi[birth_year : birth_year + AGES]
        indexed, scheduled = (
            share_of((paid[rows] * real).sum(axis=1), years)
            for paid in (run.benefits.paid, wage_indexed_benefits(run))
        )
        annuity, weight = plan.accounts.annuity[rows] * (years > 0) * retires, run.lives.people.weight[rows]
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
        balance, _ = self._savings.real_balances(Drivers(run.system.books.returns, *np.ones((2, YEARS))))
        self._annuity_per_dollar = share_of(annuity[picked], balance)
        self._quintile = quintiles[rows][picked]
        self._indexed = indexed[picked]
        self._scheduled = scheduled[picked]
        in_group = self._quintile[:, None] == np.arange(QUINTILES)
        self._group_years = (weight * years[picked])[:, None] * in_group
        self._group_share = share_of(in_group * 1.0, in_group.sum(axis=0))

    def lifetime(self, drivers: Drivers, indexed: Floats, scheduled: Floats) -> Lifetime:
        """`indexed` and `scheduled` multiply real benefits, and are [path, quintile]."""
        annuity, owed = (
            balance * self._annuity_per_dollar for balance in self._savings.real_balances(drivers)
        )
        offset, guarantee = terms.offset_and_guarantee(
            self._rules,
            scheduled=self._scheduled * scheduled[:, self._quintile],
            indexed=self._indexed * indexed[:, self._quintile],
            annuity=annuity,
            notional_annuity=owed,
        )
        gap = (guarantee + annuity - offset) * (guarantee > 0) if guarantee.any() else guarantee
        return Lifetime(
            *(each @ self._group_years for each in (annuity, offset, guarantee, gap)),
            shortfall=(annuity < owed * (1 - 1e-9)) @ self._group_share,
        )
