"""The year's work: what each person earns under the law, and the payroll tax on it."""

from typing import NamedTuple

import numpy as np

from ...calibration.people.assumed import (
    CAFETERIA_PAY,
    FAMILY_PLANS,
    HEALTH_PLAN_CHANCE,
    HEALTH_PLAN_PAY,
    SINGLE_PREMIUM,
)
from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, compiled, inlined, summing
from ...calibration.support.timeline import AGES, FIRST_COHORT
from ...institutions.benefits.insured import credits
from ...institutions.law.payroll_tax import main_tax, pay_lost, payroll_tax
from ...institutions.law.table import LawYear
from ..lives.uncovered import uncovered_pay
from .responses import late_earnings, plan_work
from .world import World, fixed_draw, is_stated, take_cohorts

REHIRED, HEALTH_PLAN, FAMILY_PLAN = 67, 71, 73  # the primes of their draws


class Wages(NamedTuple):
    """A year's dollars."""

    cash: float  # in any job
    covered: float


@compiled
def work(world: World, year: int, has_moved_pay: bool) -> None:
    """`has_moved_pay` says that `earnings` is no longer the array that was drawn, and is to be filled."""
    for birth_year, first, end in take_cohorts(world):
        age = year - birth_year
        if is_stated(world):
            for row in range(first, end):
                world.wages[row] = world.stated[row].dollars[age]
        elif world.working_ages[0] <= age <= world.working_ages[1] + 1:  # the last clears the year before's
            _earn(world, first, end, year, age, has_moved_pay)


@compilable
def _earn(world: World, first: int, end: int, year: int, age: int, has_moved_pay: bool) -> None:
    law, totals, wage = (
        world.law[year],
        world.totals[year - age - FIRST_COHORT, age],
        world.law[year].wage_level,
    )
    for row in range(first, end):
        world.wages[row] = world.drawn_earnings[age, row] * wage
    totals.taxable_payroll = _taxable_payroll(world, first, end, law.baseline_maximum)
    if law.moves_pay and age <= world.working_ages[1]:
        _move_pay(world, first, end, year, age)
    elif has_moved_pay:
        for row in range(first, end):
            world.earnings[age, row] = world.drawn_earnings[age, row]
    totals.workers, totals.earnings, totals.payroll_tax = _totals(world, first, end, law)


@compilable
def _move_pay(world: World, first: int, end: int, year: int, age: int) -> None:
    law, retires_otherwise = world.law[year], age >= 62 and world.law[year - age + 62].moves_retirement > 0
    for row in range(first, end):
        if retires_otherwise and age == 62:
            plan_work(world, row)
        usual = world.wages[row]
        if retires_otherwise or law.changes_coverage:
            world.wages[row] = wages_in(world, row, year).covered
        elif usual > 0:
            world.wages[row] = usual - pay_lost(law, usual, usual)
        world.earnings[age, row] = world.wages[row] / law.awi


@summing
def _taxable_payroll(world: World, first: int, end: int, maximum: float) -> float:
    total = 0.0
    for row in range(first, end):
        total += world.weight[row] * min(world.wages[row], maximum)
    return total


@summing
def _totals(world: World, first: int, end: int, law: LawYear) -> tuple[float, float, float]:
    """Workers, earnings and the payroll tax."""
    workers = earnings = taxes = 0.0
    for row in range(first, end):
        weight, wages = world.weight[row], world.wages[row]
        workers += weight * (wages > 0)
        earnings += weight * wages
        taxes += weight * main_tax(law, wages)
    for row in range(first, end if law.extra_bands else first):
        taxes += world.weight[row] * (payroll_tax(law, world.wages[row]) - main_tax(law, world.wages[row]))
    return workers, earnings, taxes


@compilable
def dollars_earned(world: World, row: int, year: int) -> float:
    """The covered earnings on a person's record, for a year that has been stepped."""
    age = year - world.vitals[row].birth_year
    if not 0 <= age < AGES:
        return 0.0
    return (
        world.stated[row].dollars[age] if is_stated(world) else world.earnings[age, row] * world.law[year].awi
    )


@compilable
def fill_dollars(world: World, row: int, last_year: int, dollars: Floats) -> None:
    """A person's earnings by age, as far as they are known in `last_year`."""
    birth_year = world.vitals[row].birth_year
    for age in range(AGES):
        dollars[age] = 0.0
    if is_stated(world):
        for age in range(min(last_year - birth_year + 1, AGES)):
            dollars[age] = world.stated[row].dollars[age]
        return
    for age in range(world.working_ages[0], min(last_year - birth_year, world.working_ages[1]) + 1):
        dollars[age] = world.earnings[age, row] * world.law[birth_year + age].awi


@inlined
def cash_pay(world: World, row: int, year: int) -> float:
    """From any job, covered or not."""
    if is_stated(world):
        return dollars_earned(world, row, year)
    vitals = world.vitals[row]
    is_all_covered = (
        year - vitals.birth_year >= vitals.uncovered_until and not world.law[year].changes_coverage
    )
    is_known = is_all_covered and year == world.worked_year[0]
    return world.wages[row] if is_known else wages_in(world, row, year).cash


@compilable
def wages_in(world: World, row: int, year: int) -> Wages:
    """A simulated worker's, after any response to a reform and any change in what is covered."""
    vitals, law = world.vitals[row], world.law[year]
    age = year - vitals.birth_year
    if not world.working_ages[0] <= age <= world.working_ages[1]:
        return Wages(0.0, 0.0)
    relative = float(world.drawn_earnings[age, row])
    if age >= 62 and world.law[vitals.birth_year + 62].moves_retirement:
        relative = late_earnings(world, row, age)
    usual, outside = law.wage_level * relative, 0.0
    if age < vitals.uncovered_until:
        outside = law.wage_level * uncovered_pay(world.people[row], age, relative)
    if not law.moves_pay or usual + outside == 0:
        return Wages(usual + outside, usual)
    covered = _covered(world, row, year, usual, outside) if law.changes_coverage else usual
    lost = pay_lost(law, covered, usual)
    return Wages(usual + outside - lost, max(covered - lost, 0.0) * (covered > 0))


@compilable
def _covered(world: World, row: int, year: int, usual: float, outside: float) -> float:
    person, law, covered = world.people[row], world.law[year], usual
    is_new_hire = (
        person.birth_year + person.uncovered_from >= law.public_hires_from
        or fixed_draw(row, REHIRED) < law.public_rehired_share
    )
    if law.public_hires_from > 0 and is_new_hire:
        covered += outside
    if covered == 0 or _is_exempt(world, row, year):
        return 0.0
    return covered + _covered_benefits(law, row, covered)


@compilable
def _covered_benefits(law: LawYear, row: int, pay: float) -> float:
    """An employer's health plan, which better-paid jobs more often have, and the pay set aside under it."""
    chance = HEALTH_PLAN_CHANCE * (1 - np.exp(-((pay / law.wage_level / HEALTH_PLAN_PAY) ** 2)))
    if fixed_draw(row, HEALTH_PLAN) > chance:
        return 0.0
    premium = law.family_premium * (1.0 if fixed_draw(row, FAMILY_PLAN) < FAMILY_PLANS else SINGLE_PREMIUM)
    from_premium = law.premiums_covered * max(premium - law.premium_excluded, 0.0)
    return max(
        from_premium, law.cafeteria_covered * CAFETERIA_PAY * premium
    )  # most of that pay buys the plan


@compilable
def _is_exempt(world: World, row: int, year: int) -> bool:
    birth_year, limit, earned = world.vitals[row].birth_year, world.law[year].exempt_after_credits, 0
    if limit == 0 or 4 * (year - birth_year) <= limit:
        return False
    for each in range(birth_year, year):
        earned += credits(world.law[each], dollars_earned(world, row, each))
    return earned >= limit
