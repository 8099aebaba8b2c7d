"""The few account holders who are carried along every path, for what is not linear in a person."""

from typing import NamedTuple

import numpy as np

from ...agents.accounts.savers import life_of
from ...calibration.arrays import Flags, Floats, Ints
from ...calibration.timeline import YEARS
from ...institutions.funded.account_terms import account_growth, offset_and_guarantee, recovered_at_death
from ...institutions.funded.annuities import share_of
from ...institutions.funded.markets import Returns
from ..outcomes.lifetimes import QUINTILES
from ..simulation import Simulation

RETIREES_CARRIED = 16  # in each quintile of a cohort
DEATHS_CARRIED = 16


class Drivers(NamedTuple):
    """As [path, calendar year]. All but the returns are multiples of the run's own."""

    returns: Returns
    cpi: Floats
    contributions: Floats


class Lifetime(NamedTuple):
    """A cohort's totals over all its years, in 2026 dollars, for each path."""

    recovered: Floats  # [path, member who dies]
    # These are [path, quintile].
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


class Carried:
    """Of one cohort: retirees from each quintile, then some who die with an open account.

    A retiree is summed up by what they get in an average year of retirement.
    """

    def __init__(self, run: Simulation, birth_year: int, quintiles: Ints, retiring: bool) -> None:
        holders, savers, rows = run.model.account_holders, run.model.savers, run.lives.cohort(birth_year)
        assert holders is not None
        self._rules, self._birth_year, life = run.rules, birth_year, life_of(birth_year)
        members, paid_in, accounts = holders.cohort(birth_year)
        years, real = members.years_retired.sum(axis=1), (members.years_retired > 0) / run.economy.cpi[life]
        annuity, indexed, scheduled = (
            share_of((dollars * real).sum(axis=1), years)
            for dollars in (accounts.annuity, run.benefits.paid[rows], savers.wage_indexed_benefits[rows])
        )
        size, quintiles = (annuity + scheduled) * years, quintiles[rows]
        picks = [
            evenly_spaced(
                (annuity > 0) & (quintiles == each) & retiring, size, members.weight, RETIREES_CARRIED
            )
            for each in range(QUINTILES)
        ]
        retirees, weight = (np.concatenate(each) for each in zip(*picks, strict=True))
        left = paid_in.total.sum(axis=1) * ~members.annuitizes
        left *= birth_year + members.closing_age <= run.model.horizon
        dead, self._dead_weight = evenly_spaced(left > 0, left, members.weight, DEATHS_CARRIED)
        picked = np.concatenate([retirees, dead])
        self.death_years = birth_year + members.closing_age[dead]

        self._closing_age, first_age = members.closing_age[picked], int(paid_in.total.any(axis=0).argmax())
        self._ages = slice(first_age, self._closing_age.max(initial=first_age) + 1)
        charged = paid_in.carved_out * run.rules.account_offset_share[-1]
        self._paid_in = [each[picked, self._ages].T.copy() for each in (paid_in.total, charged)]
        self._run_prices = run.economy.cpi[birth_year + self._closing_age]
        balance, _ = self._real_balances(Drivers(savers.returns, *np.ones((2, YEARS))))
        self._annuity_rate = share_of(annuity[retirees], balance[: len(retirees)])
        self._quintile, self._indexed, self._scheduled = (
            quintiles[retirees],
            indexed[retirees],
            scheduled[retirees],
        )
        in_group = self._quintile[:, None] == np.arange(QUINTILES)
        self._group_years = (weight * years[retirees])[:, None] * in_group
        self._group_share = share_of(in_group * 1.0, in_group.sum(axis=0))

    def _real_balances(self, drivers: Drivers) -> tuple[Floats, Floats]:
        """Actual and notional, when each account closes."""
        first, born = self._ages.start, self._birth_year
        years, found = slice(born + first, born + self._ages.stop), []
        growth = account_growth(self._rules, born, drivers.returns.at(years), first)
        prices = self._run_prices * drivers.cpi[..., born + self._closing_age]
        for rate, paid_in in zip((growth.after_fees, growth.notional), self._paid_in, strict=True):
            index = np.cumprod(rate, axis=-1)
            found.append(
                drivers.contributions[..., years] / index @ paid_in * index[..., self._closing_age - first]
            )
        return found[0] / prices, found[1] / prices

    def lifetime(self, drivers: Drivers, indexed: Floats, scheduled: Floats) -> Lifetime:
        """`indexed` and `scheduled` multiply real benefits, and are [path, quintile]."""
        (actual, notional), count = self._real_balances(drivers), len(self._quintile)
        annuity, owed = actual[:, :count] * self._annuity_rate, notional[:, :count] * self._annuity_rate
        scheduled = self._scheduled * scheduled[:, self._quintile]
        indexed = self._indexed * indexed[:, self._quintile]
        offset, guarantee = offset_and_guarantee(
            self._rules, scheduled=scheduled, indexed=indexed, annuity=annuity, notional_annuity=owed
        )
        gap = (guarantee + annuity - offset) * (guarantee > 0) if guarantee.any() else guarantee
        return Lifetime(
            recovered_at_death(self._rules, actual[:, count:], notional[:, count:]) * self._dead_weight,
            *(each @ self._group_years for each in (annuity, offset, guarantee, gap)),
            shortfall=(annuity < owed * (1 - 1e-9)) @ self._group_share,
        )
