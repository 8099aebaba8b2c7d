"""A year's income tax on benefits, for each beneficiary's tax unit."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled, subroutine, unsigned
from ...calibration.support.prefetching import prefetch
from ...calibration.support.structs import Table, new_table
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.income_tax import TaxUnit
from ...institutions.benefits.kinds import is_paid_by_di
from ...institutions.law.income_table import IncomeLaw, IncomeYear
from .desk import QUIET_ROWS_AHEAD, ROWS_AHEAD, Desk, list_marked
from .payments import Drawn
from .state import World, index, widened
from .tax_units import ADULT, FILERS, Filers, read_lives, run_down, tax_rates

TO_OASI, TO_DI, TO_MEDICARE = range(3)  # the last axis of totals of the tax
_ROW, _AGED, _GROSS, _PREFERRED, _BENEFITS, _FUNDS, _MEDICARE = range(7)  # a desk's figures


class Levied(NamedTuple):
    """By person. It is out of date for anyone who had no benefit in the last year taxed."""

    filers: Table[Filers]
    until: Ints  # the last year for which the filers' record holds
    spouse: Ints  # a copy of its field, which is quicker to read
    owed: Floats  # [person, 0 for the funds' part or 1 for Medicare's]


def new_levied(count: int) -> Levied:
    until, spouse = np.zeros((2, count), np.int32)
    return Levied(new_table(FILERS, count), until, spouse, np.zeros((count, 2)))


@compiled
def levy(
    world: World,
    cohorts: Ints,
    year: int,
    law: IncomeLaw,
    drawn: Drawn,
    levied: Levied,
    totals: Floats,
    desk: Desk,
) -> None:
    """Fill `levied`, and add to `totals[cohort]`."""
    figures = desk.figures
    for cohort in range(len(cohorts)):
        age, total = index(year - cohorts[cohort, 0]), totals[cohorts[cohort, 0] - FIRST_COHORT]
        _renew_filers(world, drawn, cohorts[cohort], year, levied, desk)
        due = _list_beneficiaries(drawn, cohorts[cohort], age, desk)
        singles, first_joint = 0, due  # they are listed from opposite ends, to be taxed several at once
        for place in range(due):
            prefetch(levied.filers, desk.rows[min(place + 2 * QUIET_ROWS_AHEAD, due - 1)])
            soon = levied.filers[index(desk.rows[min(place + QUIET_ROWS_AHEAD, due - 1)])]
            prefetch(drawn.paid, soon.spouse + len(drawn.paid) * (year - soon.spouses_birth_year))
            prefetch(world.earnings, soon.spouse + len(drawn.paid) * (year - soon.spouses_birth_year))
            row = index(desk.rows[place])
            unit = run_down(world, drawn, row, age, year, levied.filers[row])
            at = unsigned(first_joint - 1 if unit.joint else singles)
            singles, first_joint = singles + 1 - unit.joint, first_joint - unit.joint
            figures[_ROW, at], figures[_AGED, at], figures[_GROSS, at] = row, unit.aged, unit.other_income
            figures[_PREFERRED, at], figures[_BENEFITS, at] = unit.preferred, unit.benefits
        _fill_rates(law[year], 0, figures, 0, singles)
        _fill_rates(law[year], 1, figures, first_joint, due)
        for place in range(due):
            row = unsigned(figures[_ROW, place])
            funds = figures[_FUNDS, place] * drawn.paid[row, age]
            medicare = figures[_MEDICARE, place] * drawn.paid[row, age]
            levied.owed[row, 0], levied.owed[row, 1] = funds, medicare
            total[int(is_paid_by_di(drawn.kind[row, age] + 0))] += drawn.weight[row] * funds
            total[TO_MEDICARE] += drawn.weight[row] * medicare


@compilable
def _list_beneficiaries(drawn: Drawn, cohort: Ints, age: int, desk: Desk) -> int:
    """Children's benefits are too small to be taxed."""
    if age < ADULT:
        return 0
    first, end = cohort[1], cohort[2]
    for member in range(end - first):
        desk.marks[member] = drawn.paid[unsigned(first + member), age] > 0
    return list_marked(desk, first, end, 1)


@compilable
def _renew_filers(world: World, drawn: Drawn, cohort: Ints, year: int, levied: Levied, desk: Desk) -> None:
    """Of the cohort's beneficiaries whose record has run out. A change in coverage can move anyone's pay."""
    age, first, end = index(year - cohort[0]), cohort[1], cohort[2]
    if age < ADULT:
        return
    is_changeable = world.law[year].changes_coverage > 0
    for member in range(end - first):
        row = unsigned(first + member)
        desk.marks[member] = (drawn.paid[row, age] > 0) & (is_changeable | (year > levied.until[row]))
    due = list_marked(desk, first, end, 1)
    for place in range(due):
        later = desk.rows[min(place + 2 * ROWS_AHEAD, due - 1)]
        prefetch(world.people, later)
        prefetch(world.means, later)
        prefetch(levied.filers, later)
        soon = world.people[index(desk.rows[min(place + ROWS_AHEAD, due - 1)])]
        prefetch(world.people, soon.spouse[index(soon.marriages - 1)])
        prefetch(world.means, soon.spouse[index(soon.marriages - 1)])
        row = index(desk.rows[place])
        levied.until[row] = read_lives(world, row, year, levied.filers[row])
        levied.spouse[row] = levied.filers[row].spouse


@subroutine
def _fill_rates(law: IncomeYear, joint: int, figures: Floats, first: int, end: int) -> None:
    for place in range(end - first):
        at = unsigned(first + place)
        unit = TaxUnit(
            joint, figures[_AGED, at], figures[_GROSS, at], figures[_PREFERRED, at], figures[_BENEFITS, at]
        )
        figures[_FUNDS, at], figures[_MEDICARE, at] = tax_rates(law, unit)


@compiled
def add_to_lifetimes(
    cohorts: Ints, year: int, drawn: Drawn, levied: Levied, worth: Floats, lifetimes: Floats, desk: Desk
) -> None:
    """Add the funds' part of the year's tax, halved within couples, to `lifetimes[row, basis]`.

    `worth[basis, fund]` is the present value of a dollar that is owed.
    """
    for cohort in range(len(cohorts)):
        age = index(year - cohorts[cohort, 0])
        due = _list_beneficiaries(drawn, cohorts[cohort], age, desk)
        for place in range(due):
            soon = index(desk.rows[min(place + QUIET_ROWS_AHEAD, due - 1)])
            prefetch(lifetimes, 2 * widened(levied.spouse[soon]))
            row = unsigned(desk.rows[place])
            fund, spouse = int(is_paid_by_di(drawn.kind[row, age] + 0)), unsigned(levied.spouse[row])
            for basis in range(2):
                half = levied.owed[row, 0] * worth[basis, fund] / 2
                lifetimes[row, basis] += half
                lifetimes[spouse, basis] += half
