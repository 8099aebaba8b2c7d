"""The earnings test (section 203(b) and (f)): which months' benefits a year's earnings take away.

A year's charge is taken from January on, so its December is settled with the next year's payments.
"""

import numpy as np

from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.compiled import compilable, compiled, unsigned
from ...calibration.support.structs import Table
from ...calibration.support.timeline import AGES, NEVER
from ...institutions.benefits.claiming import earnings_test_charge
from ...institutions.benefits.kinds import Kind
from ..lives.people import NOBODY
from .desk import Desk, list_marked, next_row
from .entitlement import is_former_spouse
from .monthly import work_out
from .schedule import Schedule, may_draw
from .sheet import Sheet, during, reached
from .state import World, first_month, index, is_stated, last_month, widened
from .withholding import is_withheld_from


@compiled
def charge_earnings(
    world: World, cohorts: Ints, year: int, schedule: Schedule, earnings: Floats, charged: Flags, desk: Desk
) -> None:
    """`charged` marks the records that hold something of last year's test."""
    law = world.law[year]
    exempt = min(law.exempt_amount, law.final_year_exempt_amount)
    desk.sheets[0].tested = desk.sheets[1].tested = False
    for cohort in range(len(cohorts)):
        birth_year, first, end = cohorts[cohort, 0], cohorts[cohort, 1], cohorts[cohort, 2]
        years_past_full_age = year - birth_year - world.law[birth_year + 62].full_age_months / 12
        if years_past_full_age > 3:  # by when the last charge has been taken, and then cleared
            continue
        least = exempt if years_past_full_age <= 1 else np.inf
        for member in range(end - first):
            row = unsigned(first + member)
            desk.marks[member] = charged[row] | (may_draw(schedule, row, year) & (earnings[row] > least))
        due = list_marked(desk, first, end, 1)
        for place in range(due):
            row = next_row(world, desk.rows, place, due, True, year)
            charged[row] = _charge_person(world, row, index(year), earnings[row], desk.sheets)
            if is_withheld_from(world.records[row]):
                schedule.steady_until[row] = 0


@compilable
def _charge_person(world: World, row: int, year: int, earnings: float, sheets: Table[Sheet]) -> bool:
    record, sheet = world.records[row], sheets[0]
    stop, full = _stated_stop(world, row), widened(record.full_retirement)
    if stop // 12 == year == full // 12:  # the pay lies in the months before the stop, and not in all twelve
        earnings *= 12 / max(stop % 12, full % 12, 1)
    charge = earnings_test_charge(world.law[year], earnings, year, full)
    left, month = record.charge_left, first_month(year)
    record.december_share_withheld, record.withheld_until, record.last_share_withheld = 0.0, 0, 0.0
    end = min(last_month(year) + 1, full, world.people[row].gone, stop)
    while month < end and (left > 0 or (month < 12 * year and charge > 0)):
        due = _chargeable(world, row, month, sheets)
        months = 1 if month < 12 * year else min(sheet.until, end) - month
        taken = min(left / due, months) if due > 0 else 0.0  # in months
        left = left - months * due if taken == months or due == 0 else 0.0
        if sheet.own_benefit > 0:
            record.months_withheld_now += int(np.ceil(taken))
        if month < 12 * year:
            record.december_share_withheld = taken
            left = 0.0 if sheet.benefit == 0 and stop == NEVER and _stops_work(world, row, year) else charge
        elif taken > 0:
            record.withheld_until, record.last_share_withheld = month + int(taken), taken % 1
        month += months
    record.charge_left = left if month > last_month(year) else 0.0
    return record.charge_left > 0 or is_withheld_from(record)


@compilable
def _stated_stop(world: World, row: int) -> int:
    """The first month without pay, if stated. No month from then on is charged (section 203(f)(1)(E))."""
    return widened(world.stated[row].work_stops) if is_stated(world) else NEVER


@compilable
def _stops_work(world: World, row: int, year: int) -> bool:
    """The grace year (section 203(f)(1)(E)): one who claims on stopping work had the year's pay before."""
    law, age = world.law[year], year + 1 - world.people[row].birth_year
    if age >= AGES:
        return True
    if is_stated(world):  # at this year's wages, like the exempt amount
        return (
            world.stated[row].dollars[age] * law.awi / world.law[year + 1].awi
            <= law.current_law_exempt_amount
        )
    return world.earnings[row, age] * law.awi <= law.current_law_exempt_amount


@compilable
def _chargeable(world: World, row: int, month: int, sheets: Table[Sheet]) -> float:
    """The person's own benefits for a month, and those of the family on a retired worker's record.

    One loop takes the person and each relative, because every call of `work_out` adds seconds of compiling.
    """
    own, theirs, each, due = sheets[0], sheets[1], row, 0.0
    while each != NOBODY:
        work_out(world, each, month, sheets[int(each != row)])
        if each != row:
            reached(own, theirs.until)
            due += family_part(world, each, theirs) if theirs.worker == row else 0.0
        elif own.kind == Kind.DISABLED_WORKER.value:
            return 0.0
        elif own.own_pia == 0:
            return own.benefit
        each = _next_relative(world, row, each, own)
    return due + own.benefit


@compilable
def _next_relative(world: World, row: int, last: int, sheet: Sheet) -> int:
    """The spouse comes after the person, and then the children."""
    person = world.people[row]
    if last == row:
        for marriage in range(person.marriages):
            if during(sheet, person.married[marriage], person.ended[marriage]):
                return widened(person.spouse[marriage])
    elif world.people[last].parent[person.sex] == row:
        return widened(world.people[last].older_sibling[person.sex])
    return NOBODY if reached(sheet, world.records[row].children_until) else widened(person.youngest_child)


@compilable
def family_part(world: World, row: int, sheet: Sheet) -> float:
    """The part of a sheet's benefit that the other record's worker loses by working."""
    if sheet.excess == 0 or is_former_spouse(world.people[row], sheet.marriage, sheet.relation, sheet):
        return 0.0
    return sheet.benefit * sheet.excess / (sheet.own_benefit + sheet.excess)
