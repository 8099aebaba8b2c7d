"""Where each person's lifetime earnings stand in their cohort. No scenario moves anyone's rank."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import AGES, NEVER, YEARS
from ..lives import Lives
from ..lives.conditions import reference_law
from .lifetime_sums import lifetime_sums
from .sample import once_a_sample, sample_of

QUINTILES = 5
RANKED_FROM_AGE = 45  # as CBO ranks households


class Ranks(NamedTuple):
    """Quintiles from 1 to 5, by person, of earnings that are wage-indexed and capped as under current law."""

    earnings_quintile: Ints
    earnings_quintile_shared: Ints  # with a couple's earnings split while they are married
    household_quintile: Ints  # the same among those who are here at 45 and stay; 0 for everyone else


@once_a_sample
def ranks_of(lives: Lives) -> Ranks:
    people, weight, law = lives.people, sample_of(lives).weight, reference_law()
    maximum = (law.current_law_maximum / law.awi).astype(np.float32)

    def capped(birth_year: int) -> Floats:
        return np.minimum(
            lives.earnings[lives.cohort(birth_year)].T, maximum[birth_year : birth_year + AGES, None]
        )

    ((own, shared),) = lifetime_sums(lives, capped, np.ones(YEARS))
    ranks, ranked_from = Ranks(*np.zeros((3, len(people)), np.int8)), people.born + 12 * RANKED_FROM_AGE
    is_ranked = (people.arrival <= ranked_from) & (ranked_from <= people.death) & (people.death != NEVER)

    def rank(rows: slice) -> None:
        ranks.earnings_quintile[rows] = quintiles(own[rows], weight[rows])
        ranks.earnings_quintile_shared[rows] = quintiles(shared[rows], weight[rows])
        ranked = rows.start + np.flatnonzero(is_ranked[rows])
        ranks.household_quintile[ranked] = quintiles(shared[ranked], weight[ranked])

    for_each(rank, [lives.cohort(year) for year in lives.birth_years])
    return ranks


def quintiles(values: Floats, weight: Floats) -> Ints:
    """From 1 to 5."""
    order, found = _stable_order(values), np.empty(len(values), np.int8)
    found[order] = 1 + QUINTILES * (np.cumsum(weight[order]) - weight[order] / 2) / weight.sum()
    return found


def _stable_order(values: Floats) -> Ints:
    """As NumPy's stable `argsort`, which takes three times as long because it cannot use vectors."""
    order = np.argsort(values)
    ranked = values[order]
    order[1:] |= np.cumsum(ranked[1:] != ranked[:-1]) << 32  # so that the second sort reorders only ties
    return np.sort(order) & (1 << 32) - 1
