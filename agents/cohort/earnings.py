"""The year's work: earnings and the payroll tax."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled, summing, unsigned
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_WORKING_AGE, LAST_WORKING_AGE
from ...institutions.law.payroll_tax import TaxTerms, main_tax, pay_lost, payroll_tax
from ...institutions.law.table import LawYear
from .pay import is_plain, pay_in
from .responses import most_years_longer
from .state import World, index, is_stated


class Work(NamedTuple):
    """Totals for the whole country, by cohort and age."""

    alive: Floats  # on 1 July
    workers: Floats
    earnings: Floats
    taxable_payroll: Floats  # what current law would tax, had nobody responded
    payroll_tax: Floats


class Payroll(NamedTuple):
    """By person. These are plain columns, because every living person passes through them every year."""

    weight: Floats
    arrival: Ints
    gone: Ints
    earnings: Floats  # this and the next are the year's, in dollars
    payroll_tax: Floats


@compilable
def dollars_earned(world: World, row: int, year: int) -> float:
    age = year - world.people[row].birth_year
    if not 0 <= age < AGES:
        return 0.0
    return (
        world.stated[row].dollars[age] if is_stated(world) else world.earnings[row, age] * world.law[year].awi
    )


@compiled
def fill_dollars(world: World, row: int, last_year: int, dollars: Floats) -> None:
    """A person's earnings by age, as far as they are known in `last_year`."""
    birth_year = index(world.people[row].birth_year + 0)
    known = min(last_year - birth_year + 1, AGES)
    for age in range(known):
        if is_stated(world):
            dollars[age] = world.stated[row].dollars[age]
        else:
            dollars[age] = world.earnings[row, age] * world.law[birth_year + age].awi
    for age in range(known, AGES):
        dollars[age] = 0.0


@compilable
def fill_taxes(law: LawYear, earnings: Floats, taxes: Floats) -> None:
    """`payroll_tax` for many people at once."""
    terms = TaxTerms(  # a copy, which the compiler can keep in registers
        law.tax_rate,
        law.taxable_maximum,
        law.maximum_removed,
        law.second_band_threshold,
        law.second_band_rate,
    )
    for place in range(len(earnings)):
        taxes[place] = main_tax(terms, earnings[place])
    for place in range(len(earnings) * (law.extra_bands > 0)):
        taxes[place] = payroll_tax(law, earnings[place])


@compiled
def earn(world: World, cohorts: Ints, year: int, payroll: Payroll, work: Work) -> None:
    law = world.law[year]
    for cohort in range(len(cohorts)):
        birth_year, first, end = cohorts[cohort, 0], cohorts[cohort, 1], cohorts[cohort, 2]
        age, cell = index(year - birth_year), (birth_year - FIRST_COHORT, year - birth_year)
        weight = payroll.weight[first:end]
        dollars = payroll.earnings[first:end]
        taxes = payroll.payroll_tax[first:end]
        _fill_usual_pay(world, first, year, age, dollars)
        work.taxable_payroll[cell] = _total(weight, dollars, law.baseline_maximum)
        if law.moves_pay and not is_stated(world) and FIRST_WORKING_AGE <= age <= LAST_WORKING_AGE:
            _move_pay(world, first, year, age, dollars)
        fill_taxes(law, dollars, taxes)
        work.earnings[cell], work.payroll_tax[cell] = _total(weight, dollars), _total(weight, taxes)
        work.alive[cell], work.workers[cell] = _counts(payroll, first, end, 12 * year + 6)


@compilable
def _fill_usual_pay(world: World, first: int, year: int, age: int, dollars: Floats) -> None:
    """What the members from row `first` on earn if no reform moves their pay."""
    if is_stated(world):
        for member in range(len(dollars)):
            dollars[member] = world.stated[first + member].dollars[age]
    else:
        wage = world.law[year].wage_level
        for member in range(len(dollars)):
            dollars[member] = world.drawn_earnings[unsigned(first + member), age] * wage


@compilable
def _move_pay(world: World, first: int, year: int, age: int, dollars: Floats) -> None:
    law, plain = world.law[year], is_plain(world, year, age)
    earliest = age - (0 if plain else most_years_longer(world.law[year - age + 62]))
    for member in range(len(dollars)):
        row, usual = first + member, dollars[member]
        if plain:
            dollars[member] = usual - pay_lost(law, usual, usual) if usual > 0 else 0.0
        elif law.changes_coverage or _has_earned(world, row, earliest, age):
            dollars[member] = pay_in(world, row, year).covered
        world.earnings[unsigned(row), age] = dollars[member] / law.awi


@compilable
def _has_earned(world: World, row: int, first_age: int, last_age: int) -> bool:
    total = 0.0
    for age in range(index(first_age), last_age + 1):
        total += world.drawn_earnings[unsigned(row), unsigned(age)]
    return total > 0


@summing
def _total(weight: Floats, dollars: Floats, cap: float = np.inf) -> float:
    total = 0.0
    for member in range(len(weight)):
        total += weight[member] * min(dollars[member], cap)
    return total


@summing
def _counts(payroll: Payroll, first: int, end: int, month: int) -> tuple[float, float]:
    """Of those alive as the month opens, and of the year's workers."""
    alive = workers = 0.0
    for member in range(end - first):
        row = unsigned(first + member)
        alive += payroll.weight[row] * ((payroll.arrival[row] < month) & (month <= payroll.gone[row]))
        workers += payroll.weight[row] * (payroll.earnings[row] > 0)
    return alive, workers
