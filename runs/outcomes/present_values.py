"""Adds up each life's taxes and benefits."""

from typing import Any, NamedTuple

import numpy as np

from ...agents.entitlements import Kind
from ...agents.entitlements.spells import World
from ...agents.lives.people import MOST_MARRIAGES, People
from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compiled
from ...calibration.timeline import AGES
from ...institutions.benefits.covered import payroll_tax

# What is summed. Earnings are wage-indexed and capped as under current law; the rest are present values.
EARNINGS, TAXES, BENEFITS, PAYABLE = MEASURES = range(4)


class Series(NamedTuple):
    """By calendar year."""

    discount: Floats
    payable_share: Floats
    maximum: Floats  # over the wage index, on the Trustees' path: groups must not depend on the scenario


@compiled
def sum_lives(
    world: World, paid: Floats, first: int, end: int, series: Series, sums: Floats, running: Floats
) -> None:
    """Fills `sums[person, 0, measure]` for the life, and `[person, 1 + n, measure]` for marriage n."""
    for row in range(first, end):
        person = world.people[row]
        last_age = min(person.gone // 12 - person.birth_year, AGES - 1)
        earnings = taxes = benefits = payable = 0.0
        for age in range(last_age + 1):
            year, relative = person.birth_year + age, world.earnings[row, age]
            if relative > 0:
                earnings += min(relative, series.maximum[year])
                taxes += payroll_tax(world.law[year], relative * world.law[year].awi) * series.discount[year]
            benefits += paid[row, age] * series.discount[year]
            payable += paid[row, age] * series.discount[year] * series.payable_share[year]
            running[age, EARNINGS], running[age, TAXES] = earnings, taxes
            running[age, BENEFITS], running[age, PAYABLE] = benefits, payable
        for measure in range(running.shape[1]):
            sums[row, 0, measure] = running[last_age, measure]
            for place in range(person.marriages):  # from the year of the wedding to the one before the end
                wed, ended = (
                    person.married[place] // 12 - person.birth_year,
                    person.ended[place] // 12 - person.birth_year,
                )
                sums[row, 1 + place, measure] = running[ended - 1, measure] - running[wed - 1, measure]


def new_sums(count: int) -> Floats:
    return np.zeros((count, 1 + MOST_MARRIAGES, len(MEASURES)), np.float32)


def shared(people: People, sums: Floats) -> Floats:
    """Each person's lifetime sums, with a couple's split evenly while they are married."""
    totals = sums[:, 0].astype(float)
    for place in range(MOST_MARRIAGES):
        rows = np.flatnonzero(people.marriages > place)
        spouses = sums[people.spouse[rows, place], 1 + people.spouses_marriage[rows, place]]
        totals[rows] += (spouses - sums[rows, 1 + place]) / 2
    return totals


@compiled
def sum_groups(
    world: World, paid: Floats, kinds: Ints, first: int, end: int, groups: Ints, flows: Any
) -> None:
    """Adds weighted taxes to `flows[group, 0, age]`, and benefits to `[group, 1, age]`.

    A child's benefits are left out: they come before any tax, so the flows would have no rate of return.
    """
    for row in range(first, end):
        person = world.people[row]
        for age in range(min(person.gone // 12 - person.birth_year + 1, AGES)):
            law = world.law[person.birth_year + age]
            if world.earnings[row, age] > 0:
                flows[groups[row], 0, age] += person.weight * payroll_tax(
                    law, world.earnings[row, age] * law.awi
                )
            if kinds[row, age] < Kind.CHILD_OF_RETIRED.value:
                flows[groups[row], 1, age] += person.weight * paid[row, age]
