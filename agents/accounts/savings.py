"""A balance for every member, from the first contribution to retirement or death."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Flags, Floats, Ints
from ...calibration.compiled import compiled
from ...calibration.timeline import AGES
from ...institutions.funded.annuities import LifeTable, annuity_prices, share_of
from .members import Members


class Savings(NamedTuple):
    annuitized: Floats  # by member: the balance that buys an annuity
    left: Floats  # by member: the balance at death, unless survivors shared it
    balances: Floats  # by age: the cohort's open accounts at the year's end


def accumulate(members: Members, contributions: Floats, growth: Floats, shared: bool) -> Savings:
    """With `shared`, the balances of the dead go to those still saving, in proportion to their own."""
    paths, count = np.broadcast_shapes(contributions.shape[:-2], growth.shape[:-1]), len(members.weight)
    savings = Savings(*(np.zeros((*paths, size)) for size in (count, count, AGES)))
    paying_ages = np.flatnonzero(contributions.reshape(-1, AGES).any(axis=0))
    ages = int(paying_ages.min(initial=AGES)), int(members.closing_age.max(initial=0)) + 1
    holders = np.array(members.weight, float), members.closing_age, members.annuitizes
    # Copied to one layout and type, so that one compilation serves every caller.
    paid_in = np.broadcast_to(contributions, (*paths, count, AGES))[..., slice(*ages)].swapaxes(-1, -2)
    paid_in, growth = np.array(paid_in, float, order="C"), np.array(np.broadcast_to(growth, (*paths, AGES)))
    for path in np.ndindex(paths):
        on_path = Savings(*(each[path] for each in savings))
        _accumulate(*holders, ages[0], paid_in[path], growth[path], shared, np.zeros(count), on_path)
    return savings


@compiled
def _accumulate(
    weight: Floats,
    closing_age: Ints,
    annuitizes: Flags,
    first_age: int,
    contributions: Floats,
    growth: Floats,
    shared: bool,
    balance: Floats,
    savings: Savings,
) -> None:
    """`contributions` are by age from `first_age`, and member."""
    for age in range(first_age, first_age + len(contributions)):
        of_dead = of_living = 0.0
        for member in range(len(weight)):
            balance[member] = balance[member] * growth[age] + contributions[age - first_age, member]
            if closing_age[member] == age and not annuitizes[member]:
                of_dead += weight[member] * balance[member]
            else:
                of_living += weight[member] * balance[member]
        credit = of_dead / of_living if shared and of_living > 0 else 0.0
        still_open = 0.0
        for member in range(len(weight)):
            if closing_age[member] != age:
                balance[member] *= 1 + credit
                still_open += weight[member] * balance[member]
                continue
            if annuitizes[member]:
                savings.annuitized[member] = balance[member] * (1 + credit)
            elif credit == 0:
                savings.left[member] = balance[member]
            balance[member] = 0
        savings.balances[age] = still_open


def purchase_prices(members: Members, table: LifeTable, real_rate: float) -> Floats:
    """What each member pays for one real dollar a year, which starts part-way through the next year."""
    age = members.closing_age
    first_year = share_of(table.years_lived[np.minimum(age + 1, AGES - 1)], table.survivors[age])
    unpaid = (members.retirement % 1) * first_year / (1 + real_rate)
    return annuity_prices(table, real_rate)[age] - unpaid


def real_annuities(members: Members, annuitized: Floats, prices: Floats, cpi: Floats) -> Floats:
    """Each member's yearly annuity in constant dollars; `cpi` is by age."""
    return share_of(annuitized / cpi[..., members.closing_age], prices)
