"""Adds a yearly flow up over each life, and shares it within couples for the years of their marriage."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compiled
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import AGES
from ..lives import Lives
from ..lives.people import MOST_MARRIAGES, People

LIVES_AT_ONCE = 128  # whose running sums fit in a core's own cache

Flow = Callable[[int], Floats]  # gives the amounts of a birth year's members, by age and member


class Sums(NamedTuple):
    """By person."""

    own: Floats
    shared: Floats


def lifetime_sums(lives: Lives, flow: Flow, *worths: Floats) -> list[Sums]:
    """One for each of `worths`, which say what a unit of the flow counts for in each calendar year."""
    people, count = lives.people, len(lives.people)
    own, married = np.zeros((len(worths), count)), np.zeros((len(worths), count, MOST_MARRIAGES), np.float32)

    def add_up(birth_year: int) -> None:
        amounts, first = np.ascontiguousarray(flow(birth_year), np.float32), lives.cohort(birth_year).start
        for place, worth in enumerate(worths):
            by_age, running = (
                np.array(worth[birth_year : birth_year + AGES], float),
                np.zeros((AGES + 1, LIVES_AT_ONCE)),
            )
            _add_up_cohort(people, first, amounts, by_age, running, own[place], married[place])

    def share(place: int) -> Sums:
        shared = own[place].copy()
        _share(people, married[place], shared)
        return Sums(own[place], shared)

    for_each(add_up, lives.birth_years)
    return for_each(share, range(len(worths)))


@compiled
def _add_up_cohort(
    people: People, first: int, amounts: Floats, worth: Floats, running: Floats, own: Floats, married: Floats
) -> None:
    """A marriage counts from the year of the wedding to the one before its end."""
    for start in range(0, amounts.shape[1], LIVES_AT_ONCE):
        count = min(LIVES_AT_ONCE, amounts.shape[1] - start)
        for age in range(AGES):
            some, before, after, unit = amounts[age, start:], running[age], running[age + 1], worth[age]
            for member in range(count):
                after[member] = before[member] + some[member] * unit
        for member in range(count):
            row = first + start + member
            person, own[row] = people[row], running[AGES, member]
            for place in range(person.marriages):
                wed, ended = person.married[place] // 12, person.ended[place] // 12
                at_end = running[ended - person.birth_year, member]
                married[row, place] = at_end - running[wed - person.birth_year, member]


@compiled
def _share(people: People, married: Floats, sums: Floats) -> None:
    for row in range(len(people)):
        person = people[row]
        for place in range(person.marriages):
            sums[row] += (
                married[person.spouse[place], person.spouses_marriage[place]] - married[row, place]
            ) / 2
