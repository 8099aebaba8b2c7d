"""Adds up each life's taxes and benefits."""

from typing import NamedTuple

import numpy as np

from ....agents.cohort import Kind
from ....agents.cohort.earnings import fill_taxes
from ....agents.cohort.state import World
from ....agents.lives.people import MOST_MARRIAGES, People
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.compiled import compilable, compiled, unsigned
from ....calibration.support.timeline import AGES
from ....institutions.law.payroll_tax import payroll_tax

# What is summed. Earnings are wage-indexed and capped as under current law; the rest are present values.
EARNINGS, TAXES, BENEFITS, PAYABLE = MEASURES = (0, 1, 2, 3)
LIVES_AT_ONCE = 128  # whose running sums fit in a core's own cache
FLOWS_AT_ONCE = 136  # likewise; a power of two would put all of a life in one set of that cache


class Series(NamedTuple):
    """By calendar year."""

    discount: Floats
    payable_share: Floats
    maximum: Floats  # over the wage index, on the Trustees' path: groups must not depend on the scenario


class Grouped(NamedTuple):
    """Those of one cohort, to be added up by group."""

    weight: Floats
    cells: Ints  # [member, characteristic]: the number of a category, or -1 for none
    life: Floats  # working space, by age


@compilable
def _tax(world: World, row: int, age: int) -> float:
    law, relative = world.law[world.people[row].birth_year + age], world.earnings[row, age]
    return payroll_tax(law, relative * law.awi) if relative > 0 else 0.0


@compilable
def _fill_year_taxes(world: World, first: int, year: int, age: int, dollars: Floats, taxes: Floats) -> None:
    """Of the members from row `first` on. `dollars` is working space."""
    awi = world.law[year].awi
    for member in range(len(dollars)):
        dollars[member] = world.earnings[unsigned(first + member), age] * awi
    fill_taxes(world.law[year], dollars, taxes)


@compiled
def sum_lives(
    world: World, paid: Floats, first: int, end: int, series: Series, sums: Floats, running: Floats
) -> None:
    """Fills `sums[person, 0, measure]` for the life, and `[person, 1 + n, measure]` for marriage n.

    The rows are of one cohort, and `running` is from `new_running_sums`.
    """
    for start in range(first, end, LIVES_AT_ONCE):
        count = min(LIVES_AT_ONCE, end - start)
        _run_up(world, paid, start, count, series, running)
        for member in range(count):
            row, person = start + member, world.people[start + member]
            for measure in range(len(MEASURES)):
                sums[row, 0, measure] = running[AGES, measure, member]
            for place in range(person.marriages):  # from the year of the wedding to the one before the end
                wed = person.married[place] // 12 - person.birth_year
                ended = person.ended[place] // 12 - person.birth_year
                for measure in range(len(MEASURES)):
                    while_married = running[ended, measure, member] - running[wed, measure, member]
                    sums[row, 1 + place, measure] = while_married


@compilable
def _run_up(world: World, paid: Floats, first: int, count: int, series: Series, running: Floats) -> None:
    """`running[age, measure, member]` becomes the sum over earlier ages. Only short loops use vectors."""
    birth_year = world.people[first].birth_year
    for age in range(AGES):
        year, before, after = birth_year + age, running[age], running[age + 1]
        maximum, discount, share = series.maximum[year], series.discount[year], series.payable_share[year]
        _fill_year_taxes(world, first, year, age, after[EARNINGS, :count], after[TAXES, :count])
        for member in range(count):
            earnings = world.drawn_earnings[unsigned(first + member), age]
            after[EARNINGS, member] = before[EARNINGS, member] + min(earnings, maximum)
        for member in range(count):
            after[TAXES, member] = before[TAXES, member] + after[TAXES, member] * discount
        for member in range(count):
            after[BENEFITS, member] = (
                before[BENEFITS, member] + paid[unsigned(first + member), age] * discount
            )
        for member in range(count):
            payable = paid[unsigned(first + member), age] * discount * share
            after[PAYABLE, member] = before[PAYABLE, member] + payable


def new_running_sums() -> Floats:
    return np.zeros((AGES + 1, len(MEASURES), LIVES_AT_ONCE))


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
def add_up_flows(
    world: World, paid: Floats, kinds: Ints, first: int, members: Grouped, space: Floats, totals: Floats
) -> None:
    """Add a cohort's taxes to `totals[0]`, and its benefits to `totals[1]`. Its rows start at `first`.

    Benefits drawn as a child are left out. `space` is from `new_flows`.
    """
    birth_year, taxes, benefits = world.people[first].birth_year, space[0], space[1]
    for start in range(0, len(members.weight), FLOWS_AT_ONCE):
        count = min(FLOWS_AT_ONCE, len(members.weight) - start)
        for age in range(AGES):
            _fill_year_taxes(
                world, first + start, birth_year + age, age, benefits[age, :count], taxes[age, :count]
            )
            for member in range(count):
                row = unsigned(first + start + member)
                benefits[age, member] = paid[row, age] * (kinds[row, age] < Kind.CHILD_OF_RETIRED.value)
        for flow in range(2):
            for member in range(count):
                _add_life(space[flow, :, member], members, start + member, totals[flow])


def new_flows() -> Floats:
    return np.empty((2, AGES, FLOWS_AT_ONCE))


@compiled
def add_up_lives(dollars: Floats, members: Grouped, totals: Floats) -> None:
    """Add `dollars[member, age]` to `totals`."""
    for member in range(len(dollars)):
        _add_life(dollars[member], members, member, totals)


@compilable
def _add_life(dollars: Floats, members: Grouped, member: int, totals: Floats) -> None:
    """Add a member's dollars by age to `totals[cell, age]`. Most ages are zeros, at one end or the other."""
    first, end, life = 0, AGES, members.life
    while first < end and dollars[unsigned(first)] == 0:
        first += 1
    while first < end and dollars[unsigned(end - 1)] == 0:
        end -= 1
    for age in range(end - first):
        life[age] = members.weight[member] * dollars[unsigned(first + age)]
    for place in range(members.cells.shape[1]):
        if members.cells[member, place] >= 0:
            total = totals[members.cells[member, place], first:end]
            for age in range(end - first):
                total[age] += life[age]


@compiled
def fill_payroll_taxes(world: World, rows: Ints, ages: Ints, taxes: Floats) -> None:
    for place, row in enumerate(rows):
        taxes[place] = _tax(world, row, ages[place])
