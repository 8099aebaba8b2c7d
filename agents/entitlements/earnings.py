"""A life's earnings and payroll tax, and a cohort's totals of them.

These loops run over every year of every life. They have no branches and few arrays each, and read the law
from columns instead of records, so that the compiler vectorizes them.
"""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.compiled import compilable
from ...calibration.timeline import AGES
from ...institutions.benefits.covered import TaxTerms, payroll_tax
from ...institutions.law import Law
from ..lives.people import Person
from .spells import World

_COLUMNS = (*TaxTerms._fields, "awi", "current_law_maximum")
_AWI, _MAXIMUM = range(len(TaxTerms._fields), len(_COLUMNS))


class Work(NamedTuple):
    """Totals for the whole country, by age."""

    alive: Floats  # on 1 July
    workers: Floats
    earnings: Floats
    taxable_payroll: Floats  # what current law would tax
    payroll_tax: Floats


def law_columns(law: Law) -> Floats:
    return np.array([law[name] for name in _COLUMNS])


@compilable
def ages_lived(person: Person) -> int:
    return min(person.gone // 12 - person.birth_year + 1, AGES)


@compilable
def fill_dollars(world: World, row: int, dollars: Floats) -> None:
    awi = world.columns[_AWI, world.people[row].birth_year :]
    for age in range(AGES):
        dollars[age] = world.earnings[row, age] * awi[age]


@compilable
def fill_taxes(world: World, row: int, taxes: Floats) -> None:
    """For the ages lived; later places keep what they held."""
    columns, person = world.columns, world.people[row]
    birth_year = np.uint64(person.birth_year)  # unsigned, to spare the test for negative indices
    for age in range(ages_lived(person)):
        year = birth_year + np.uint64(age)
        terms = TaxTerms(
            columns[0, year], columns[1, year], columns[2, year], columns[3, year], columns[4, year]
        )
        taxes[age] = payroll_tax(terms, world.earnings[row, age] * columns[_AWI, year])


@compilable
def add_weighted(totals: Floats, weight: float, amounts: Floats) -> None:
    for age in range(len(amounts)):
        totals[age] += weight * amounts[age]


@compilable
def add_work(world: World, row: int, dollars: Floats, taxes: Floats, work: Work) -> None:
    person = world.people[row]
    weight, start, ages = person.weight, 12 * person.birth_year, ages_lived(person)
    alive = work.alive[(person.arrival - start + 6) // 12 : (person.gone - start + 6) // 12]
    for july in range(len(alive)):
        alive[july] += weight
    maximum = world.columns[_MAXIMUM, person.birth_year :]
    for age in range(ages):
        work.workers[age] += weight * (dollars[age] > 0)
        work.taxable_payroll[age] += weight * min(dollars[age], maximum[age])
    add_weighted(work.earnings, weight, dollars[:ages])
    fill_taxes(world, row, taxes)
    add_weighted(work.payroll_tax, weight, taxes[:ages])
