"""A balance for every member, from the first contribution to retirement or death."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.timeline import AGES
from ...institutions.funded.annuities import LifeTable, annuity_prices, share_of
from .members import Members


class Savings(NamedTuple):
    annuitized: Floats  # by member: the balance that buys an annuity
    left: Floats  # by member: the balance at death, unless survivors shared it
    balances: Floats  # by age: the cohort's open accounts at the year's end


def accumulate(members: Members, contributions: Floats, growth: Floats, shared: bool) -> Savings:
    """With `shared`, the balances of the dead go to those still saving, in proportion to their own."""
    paths = np.broadcast_shapes(contributions.shape[:-2], growth.shape[:-1])
    balance, annuitized, left = (np.zeros((*paths, len(members.weight))) for _ in range(3))
    balances = np.zeros((*paths, AGES))
    paying_ages = np.flatnonzero(contributions.reshape(-1, AGES).any(axis=0))
    for age in range(paying_ages.min(initial=AGES), members.closing_age.max(initial=0) + 1):
        balance *= growth[..., age, None]
        balance += contributions[..., age]
        closing = np.flatnonzero(members.closing_age == age)
        dead, retiring = closing[~members.annuitizes[closing]], closing[members.annuitizes[closing]]
        left[..., dead], balance[..., dead] = balance[..., dead], 0
        if shared:
            credit = share_of(left[..., dead] @ members.weight[dead], balance @ members.weight)
            balance *= 1 + credit[..., None]
            left[..., dead] *= credit[..., None] == 0
        annuitized[..., retiring], balance[..., retiring] = balance[..., retiring], 0
        balances[..., age] = balance @ members.weight
    return Savings(annuitized, left, balances)


def purchase_prices(members: Members, table: LifeTable, real_rate: float) -> Floats:
    """What each member pays for one real dollar a year, which starts part-way through the next year."""
    age = members.closing_age
    first_year = share_of(table.years_lived[np.minimum(age + 1, AGES - 1)], table.survivors[age])
    unpaid = (members.retirement % 1) * first_year / (1 + real_rate)
    return annuity_prices(table, real_rate)[age] - unpaid


def real_annuities(members: Members, annuitized: Floats, prices: Floats, cpi: Floats) -> Floats:
    """Each member's yearly annuity in constant dollars; `cpi` is by age."""
    return share_of(annuitized / cpi[..., members.closing_age], prices)
