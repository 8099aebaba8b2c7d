"""Who is married to whom in a year, and whose children people are."""

import numpy as np

from ...calibration.support.arrays import Ints
from ..lives import Lives
from ..lives.people import MOST_MARRIAGES, NOBODY
from .sample import once_a_sample


class Kin:
    """The arrays of marriages have a row for each side, in the order of people and then of weddings."""

    def __init__(self, lives: Lives) -> None:
        people, self._count = lives.people, len(lives.people)
        sides = self.person, _ = np.nonzero(np.arange(MOST_MARRIAGES) < people.marriages[:, None])
        self.spouse, self.is_divorce = people.spouse[sides], people.divorced[sides] > 0
        self.first_year, self.last_year = people.married[sides] // 12, people.ended[sides] // 12
        self._parents = np.array(people.parent)

    def spouses(self, year: int) -> Ints:
        """By person: the spouse at the year's end, or one parted by a death in it."""
        return self._by_person((self.first_year <= year) & (year + self.is_divorce <= self.last_year))

    def divorcing(self, year: int) -> Ints:
        """By person: the one divorced in the year."""
        return self._by_person(self.is_divorce & (self.last_year == year))

    def _by_person(self, sides: np.ndarray) -> Ints:
        found = np.full(self._count, NOBODY, np.int32)
        found[self.person[sides]] = self.spouse[sides]
        return found

    def children_of(self, parents: Ints) -> tuple[Ints, Ints]:
        """A parent and a child for each child of these."""
        is_asked = np.zeros(self._count + 1, bool)  # the last is that of NOBODY
        is_asked[parents] = True
        cells = children, _ = np.nonzero(is_asked[self._parents])
        return self._parents[cells], children


@once_a_sample
def kin_of(lives: Lives) -> Kin:
    return Kin(lives)
