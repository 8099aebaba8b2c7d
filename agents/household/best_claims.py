"""The months of claiming that give a household the most, out of every pair.

A couple has some 9,400 pairs, and each needs a household for every fate. So pairs are first put in rough
order, and then valued exactly from the top until none that is left could catch up.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import NEVER
from .households import CLAIM
from .prospects import Prospects

_BATCH = 120  # of pairs that are valued together
_CENT = 0.01


class Choice(NamedTuple):
    """One month that is still open. Of months that give the same, the nearest to `usual` is taken."""

    place: int
    field: int  # CLAIM or SURVIVOR_CLAIM
    months: range
    usual: int


def all_plans(prospects: Prospects, choices: Sequence[Choice]) -> Ints:
    """The last choice varies fastest."""
    plans = prospects.household.dates(int(np.prod([len(choice.months) for choice in choices])))
    grids = np.meshgrid(*(choice.months for choice in choices), indexing="ij")
    for choice, months in zip(choices, grids, strict=True):
        plans[:, choice.place, choice.field] = months.ravel()
    return plans


def values_of(dollars: Floats, weights: Floats) -> Floats:
    """Indexed [plan, basis]. `weights` is what a dollar is worth, by basis, fund and year."""
    return np.tensordot(dollars, weights, axes=([1, 2], [1, 2]))


def best_plans(prospects: Prospects, choices: Sequence[Choice], weights: Floats) -> Ints:
    """The best plan on each basis of `weights`."""
    plans = all_plans(prospects, choices)
    rough = (
        _rough_values(prospects, plans, choices, weights)
        if len(plans) > _BATCH
        else np.zeros((len(plans), len(weights)))
    )
    exact = np.full_like(rough, np.nan)
    hopes = rough - rough.max(axis=0)
    due = np.argsort(-hopes.max(axis=1))[:_BATCH]
    while len(due):
        exact[due] = values_of(prospects.expected(plans[due]), weights)
        # A pair is hoped to beat its rough value by the most that any has, and by their whole range again.
        errors = exact - rough
        most, least = np.nanmax(errors, axis=0), np.nanmin(errors, axis=0)
        hopes = (rough + 2 * most - least - np.nanmax(exact, axis=0)).max(axis=1)
        left = np.flatnonzero(np.isnan(exact[:, 0]) & (hopes >= -_CENT))
        due = left[np.argsort(-hopes[left])[: 5 * _BATCH]]
    distance = np.zeros(len(plans))
    for choice in choices:
        distance += np.abs(plans[:, choice.place, choice.field] - choice.usual)
    is_best = exact >= np.nanmax(exact, axis=0) - _CENT
    return plans[np.where(is_best, distance[:, None], np.inf).argmin(axis=0)]


def _rough_values(prospects: Prospects, plans: Ints, choices: Sequence[Choice], weights: Floats) -> Floats:
    """Exact while both live. A survivor is guessed to get the more of what either claim brings."""
    together, *deaths = prospects.fates
    values = values_of(prospects.paid(plans), weights * together.chance)
    if [choice.field for choice in choices] != [CLAIM, CLAIM]:
        return values
    grid = plans.reshape(len(choices[0].months), len(choices[1].months), *plans.shape[1:])
    sides = []
    for fate in deaths:
        # Along the dead one's months the survivor never claims. Along the survivor's, the other was early.
        for choice, line in zip(choices, (grid[:, 0], grid[0]), strict=True):
            sides.append(dates := prospects.dates_if(fate, line))
            for other in choices:
                if choice.place == fate.place != other.place:
                    dates[:, other.place, CLAIM] = NEVER
    if not sides:
        return values
    paid = list(prospects.each_paid(sides))
    for fate, first, second in zip(deaths, paid[::2], paid[1::2], strict=True):
        for basis, worth in enumerate(weights * fate.chance):
            one, other = ((side * worth).sum(axis=1)[:, fate.chance > 0] for side in (first, second))
            values[:, basis] += np.maximum(one[:, None], other).sum(axis=2).ravel()
    return values
