"""Charges each beneficiary's excess earnings against the family's benefits, month by month."""

import numpy as np

from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import AGES, NEVER
from ...institutions.benefits.earnings_test import IN_FULL, excess_earnings, level_for, takes_anything
from ...institutions.benefits.entitlement import is_spent
from ...institutions.benefits.kinds import Kind
from ...institutions.benefits.months import Spell, first_month, last_month, new_spell, reached
from ...institutions.benefits.record import marriages_of
from .benefits import Benefit, after_workers_test, family_part, monthly_benefit, unreduced
from .work import dollars_earned
from .world import World, children_of, entitlements_of, is_stated, payees_of, take_cohorts


@compiled
def charge_earnings(world: World, year: int, of_dependants: bool) -> None:
    """A worker's earnings are charged first, and a dependant's own against what they leave (20 CFR 404.441).

    So a second pass, `of_dependants`, charges again those whose workers turned out to be charged too.
    """
    exempt = min(world.law[year].exempt_amount, world.law[year].final_year_exempt_amount)
    for birth_year, first, _ in take_cohorts(world):
        years_past_full_age = year - birth_year - world.law[birth_year + 62].full_age_months / 12
        if years_past_full_age > 3:  # by when the last charge has been taken, and then cleared
            continue
        for payee in payees_of(world, birth_year, first):
            row = world.payees[payee]
            is_due = world.is_charged[row]
            if of_dependants:
                is_due = is_due and _has_charged_worker(world, row)
            elif years_past_full_age <= 2:  # the first month of one who is new may be last December
                is_due = is_due or world.holdings[row].assessed == year or world.wages[row] > exempt
            if is_due:
                world.is_charged[row] = _charge_person(world, row, year, of_dependants)


@compilable
def _has_charged_worker(world: World, row: int) -> bool:
    for each in entitlements_of(world, row):
        entitlement = world.entitlements[each]
        if (
            entitlement.worker != row
            and entitlement.bears_workers_test
            and world.is_charged[entitlement.worker]
        ):
            return True
    return False


@compilable
def _charge_person(world: World, row: int, year: int, after_workers: bool) -> bool:
    record, withholding, spell = world.records[row], world.withholdings[row], new_spell()
    stop, month = _stated_stop(world, row), first_month(year)
    end = min(last_month(year) + 1, record.full_retirement, record.gone, stop)
    if withholding.year == year - 1:
        withholding.charge_brought = withholding.charge_left
    elif withholding.year != year:  # nothing was paid last year, so all of its charge is left
        last_years = _charge_for(world, row, year - 1, dollars_earned(world, row, year - 1))
        withholding.charge_brought = last_years * (not _has_grace_year(world, row, year - 1))
    charge, left = _charge_for(world, row, year, world.wages[row]), withholding.charge_brought
    withholding.year, withholding.until, withholding.months = year, 0, 0
    withholding.december_level = withholding.last_level = IN_FULL
    while month < end and (left > 0 or (month < 12 * year and charge > 0)):
        spell.month, spell.until = month, end
        own = monthly_benefit(world, row, year, False, spell)
        own_due = after_workers_test(world, own, year, spell) if after_workers else own.total
        due, count = _chargeable(world, row, own, own_due, year, spell)
        months = 1 if month < 12 * year else spell.until - month
        taken = min(left / due, months) if due > 0 else 0.0  # in months
        left = left - months * due if taken == months or due == 0 else 0.0
        if own.own_benefit > 0:
            withholding.months += int(np.ceil(taken))
        level = IN_FULL  # of the month in which the charge runs out
        if taken % 1 > 0:
            level = level_for(due * (1 - taken % 1), world.by_age[0], world.by_age[1], count)
        if month < 12 * year:
            withholding.december_level = 0.0 if taken == 1 else level
            left = 0.0 if own.total == 0 and _has_grace_year(world, row, year) else charge
        elif taken > 0:
            withholding.until, withholding.last_level = month + int(taken), level
        month += months
    withholding.charge_left = left if month > last_month(year) else 0.0
    return withholding.charge_left > 0 or takes_anything(withholding)


@compilable
def _charge_for(world: World, row: int, year: int, earnings: float) -> float:
    stop, full = _stated_stop(world, row), world.records[row].full_retirement
    if stop // 12 == year == full // 12:  # the pay lies in the months before the stop, and not in all twelve
        earnings *= 12 / max(stop % 12, full % 12, 1)
    return excess_earnings(world.law[year], earnings, year, full)


@compilable
def _stated_stop(world: World, row: int) -> int:
    """The first month without pay, if stated. No month from then on is charged (section 203(f)(1)(E))."""
    return world.stated[row].work_stops if is_stated(world) else NEVER


@compilable
def _has_grace_year(world: World, row: int, year: int) -> bool:
    """Section 203(f)(1)(E): one who claims on stopping work is taken to have had the year's pay before."""
    law, age = world.law[year], year + 1 - world.vitals[row].birth_year
    if _stated_stop(world, row) != NEVER:
        return False
    if age >= AGES:
        return True
    if is_stated(world):  # at this year's wages, like the exempt amount
        return (
            world.stated[row].dollars[age] * law.awi / world.law[year + 1].awi
            <= law.current_law_exempt_amount
        )
    return world.drawn_earnings[age, row] * law.awi <= law.current_law_exempt_amount


@compilable
def _chargeable(
    world: World, row: int, own: Benefit, own_due: float, year: int, spell: Spell
) -> tuple[float, int]:
    """What is due to the person for a month, `own_due`, and to the family on a retired worker's record.

    Also counts those people. Each one's benefit is left in `by_age[0]`, and its original in `by_age[1]`.
    """
    if own.kind == Kind.DISABLED_WORKER.value:
        return 0.0, 0
    record, count, due = world.records[row], 1, 0.0
    world.by_age[0, 0], world.by_age[1, 0] = own_due, unreduced(own)
    if own.own_pia > 0:
        for number in marriages_of(record):
            marriage = world.marriages[number]
            if not is_spent(world.law[year], marriage, spell.month):
                count = _list_if_drawing(world, marriage.spouse, row, count, year, spell)
        for each in children_of(world, row):
            if not reached(spell, world.children[each].draws_until):
                count = _list_if_drawing(world, world.children[each].row, row, count, year, spell)
    for each in range(count):
        due += world.by_age[0, each]
    return due, count


@compilable
def _list_if_drawing(world: World, row: int, worker: int, count: int, year: int, spell: Spell) -> int:
    benefit = monthly_benefit(world, row, year, False, spell)
    if family_part(world, benefit) == 0 or world.entitlements[benefit.other].worker != worker:
        return count
    if count == len(world.by_age[0]):
        raise OverflowError("a record has more dependants than there is room for")
    world.by_age[0, count], world.by_age[1, count] = family_part(world, benefit), benefit.original
    return count + 1
