"""What each person was paid in each year. The tables of people need it, and the finances do not."""

from typing import NamedTuple, cast

import numpy as np
import pandas as pd

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ..lives import Lives
from ..sample.sample import sample_of
from .world import World, payees_of, take_cohorts

YEARS_LISTED_AFTER_LIFE = 3  # a last month is paid in the next year, and a last amount cleared in the next
HISTORY = "first_lines", "rows", "dollars", "kinds"


class Paid(NamedTuple):
    dollars: Floats  # as scheduled
    kind: Ints  # of the year's last payment


class History:
    """A line for each payee of each year, since most years of most lives have no benefit."""

    def __init__(self, lives: Lives, is_kept: bool) -> None:
        self._lives, self.population = lives, len(lives.people)
        years_lived = sample_of(lives).gone // 12 - sample_of(lives).birth_year + 1
        room = is_kept * int((years_lived + YEARS_LISTED_AFTER_LIFE).sum())
        self.rows, self.dollars, self.kinds = (np.zeros(room, each) for each in ("i4", "f4", "i1"))
        self.first_lines = np.zeros((YEARS, AGES + 1), np.int64)  # by year and age; the last ends the year
        self._whole: Paid | None = None

    def make_room(self, year: int, cohorts: Ints, payees: Ints) -> None:
        """For so many `payees` of each cohort, after the last year's."""
        by_age, self._whole = np.zeros(AGES + 1, np.int64), None
        by_age[year - cohorts[:, 0] + 1] = payees[cohorts[:, 0] - FIRST_COHORT]
        self.first_lines[year] = self.first_lines[year - 1, -1] + np.cumsum(by_age)
        if self.first_lines[year, -1] > len(self.rows):
            raise OverflowError("there are more years of benefit than there is room for")

    def in_year(self, year: int) -> Paid:
        """By person."""
        lines, paid = slice(*self.first_lines[year, [0, -1]]), _unpaid(self.population)
        rows = self.rows[lines].astype(np.intp)
        paid.dollars[rows], paid.kind[rows] = self.dollars[lines], self.kinds[lines]
        return paid

    def paid_to(self, rows: Ints, years: Ints) -> Floats:
        """The dollars of each of these people in a year of their own."""
        dollars = np.zeros(len(rows), np.float32)
        for year, places in pd.Series(years).groupby(years).indices.items():
            dollars[places] = self.in_year(cast(int, year)).dollars[rows[places]]
        return dollars

    def of_cohort(self, birth_year: int) -> Paid:
        """By member and age."""
        rows = self._lives.cohort(birth_year)
        paid, first_lines = _unpaid(AGES, rows.stop - rows.start), self.first_lines[birth_year:]
        _spread_by_age(first_lines, self.rows, self.dollars, self.kinds, rows.start, *paid)
        return Paid(paid.dollars.T, paid.kind.T)

    @property
    def whole(self) -> Paid:
        """By person and age, which takes three times the memory."""
        if self._whole is None:
            paid = _unpaid(AGES, self.population)
            for birth_year in self._lives.birth_years:
                _spread_by_age(self.first_lines[birth_year:], self.rows, self.dollars, self.kinds, 0, *paid)
            self._whole = Paid(paid.dollars.T, paid.kind.T)
        return self._whole


def _unpaid(*shape: int) -> Paid:
    return Paid(np.zeros(shape, np.float32), np.zeros(shape, np.int8))


@compiled
def add_to_history(
    world: World, year: int, first_lines: Ints, rows: Ints, dollars: Floats, kinds: Ints
) -> None:
    for birth_year, first, _ in take_cohorts(world):
        for payee in payees_of(world, birth_year, first):
            line, row = first_lines[year, year - birth_year] + payee - first, world.payees[payee]
            rows[line], dollars[line], kinds[line] = row, world.benefit[row], world.kind[row]


@compiled
def _spread_by_age(
    first_lines: Ints, rows: Ints, dollars: Floats, kinds: Ints, first_row: int, paid: Floats, kind: Ints
) -> None:
    """Of the cohort in whose year of birth `first_lines` start."""
    for age in range(AGES):
        for line in range(first_lines[age, age], first_lines[age, age + 1]):
            paid[age, rows[line] - first_row], kind[age, rows[line] - first_row] = dollars[line], kinds[line]
