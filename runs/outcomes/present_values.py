"""Adds up each life's taxes and benefits."""

from typing import Any, NamedTuple

import numpy as np

from ...agents.entitlements import Kind
from ...agents.entitlements.earnings import add_weighted, ages_lived, fill_taxes
from ...agents.entitlements.spells import World
from ...agents.lives.people import MOST_MARRIAGES, People
from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compiled

# What is summed. Earnings are wage-indexed and capped as under current law; the rest are present values.
EARNINGS, TAXES, BENEFITS, PAYABLE = MEASURES = range(4)


class Series(NamedTuple):
    """By calendar year."""

    discount: Floats
    payable_share: Floats
    maximum: Floats  # over the wage index, on the Trustees' path: groups must not depend on the scenario


@compiled
def sum_lives(
    world: World,
    paid: Floats,
    first: int,
    end: int,
    series: Series,
    sums: Floats,
    running: Floats,
    tax: Floats,
) -> None:
    """Fills `sums[person, 0, measure]` for the life, and `[person, 1 + n, measure]` for marriage n."""
    for row in range(first, end):
        person = world.people[row]
        last_age = ages_lived(person) - 1
        fill_taxes(world, row, tax)
        earnings = taxes = benefits = payable = 0.0
        for age in range(last_age + 1):
            year, relative = np.uint64(person.birth_year + age), world.earnings[row, age]
            earnings += min(relative, series.maximum[year])
            taxes += tax[age] * series.discount[year]
            benefits += paid[row, age] * series.discount[year]
            payable += paid[row, age] * series.discount[year] * series.payable_share[year]
            running[age, EARNINGS], running[age, TAXES] = earnings, taxes
            running[age, BENEFITS], running[age, PAYABLE] = benefits, payable
        for measure in range(running.shape[1]):
            sums[row, 0, measure] = running[last_age, measure]
            for place in range(person.marriages):  # from the year of the wedding to the one before the end
                wed = person.married[place] // 12 - person.birth_year
                ended = person.ended[place] // 12 - person.birth_year
                sums[row, 1 + place, measure] = running[ended - 1, measure] - running[wed - 1, measure]


def new_sums(count: int) -> Floats:
    return np.zeros((count, 1 + MOST_MARRIAGES, len(MEASURES)), np.float32)


@compiled
def share_sums(people: People, first: int, end: int, sums: Floats, shared: Floats) -> None:
    """Each person's lifetime sums, with a couple's split evenly while they are married."""
    for row in range(first, end):
        person = people[row]
        for measure in range(sums.shape[2]):
            total = float(sums[row, 0, measure])
            for place in range(person.marriages):
                spouses = sums[person.spouse[place], 1 + person.spouses_marriage[place], measure]
                total += (spouses - sums[row, 1 + place, measure]) / 2
            shared[row, measure] = total


@compiled
def sum_groups(
    world: World, paid: Floats, kinds: Ints, first: int, end: int, groups: Ints, flows: Any, tax: Floats
) -> None:
    """Adds weighted taxes to `flows[group, 0, age]`, and benefits to `[group, 1, age]`.

    A child's benefits are left out: they come before any tax, so the flows would have no rate of return.
    """
    for row in range(first, end):
        weight, ages = world.people[row].weight, ages_lived(world.people[row])
        fill_taxes(world, row, tax)
        add_weighted(flows[groups[row], 0], weight, tax[:ages])
        benefits = flows[groups[row], 1]
        for age in range(ages):
            benefits[age] += weight * (paid[row, age] * (kinds[row, age] < Kind.CHILD_OF_RETIRED.value))
