"""A simulated worker's pay under a reform: what is earned, what is covered, and what taxes take of it."""

from typing import NamedTuple

import numpy as np

from ...calibration.people.assumed import (
    CAFETERIA_PAY,
    FAMILY_PLANS,
    HEALTH_PLAN_CHANCE,
    HEALTH_PLAN_PAY,
    SINGLE_PREMIUM,
)
from ...calibration.support.compiled import compilable, subroutine
from ...institutions.benefits.insured import credits
from ...institutions.law.payroll_tax import pay_lost
from ...institutions.law.table import LawYear
from ..lives.uncovered import uncovered_pay
from .responses import late_earnings
from .state import World, fixed_draw

REHIRED, HEALTH_PLAN, FAMILY_PLAN = 67, 71, 73  # the primes of their draws


class Pay(NamedTuple):
    """A year's dollars."""

    cash: float  # in any job
    covered: float


@compilable
def is_plain(world: World, year: int, age: int) -> bool:
    """Whether a change in the tax is all that can move pay at this age, so that no person need be read."""
    return not (
        world.law[year].changes_coverage or (age >= 62 and world.law[year - age + 62].moves_retirement)
    )


@subroutine
def pay_in(world: World, row: int, year: int) -> Pay:
    person, law = world.people[row], world.law[year]
    age = year - person.birth_year
    relative = float(world.drawn_earnings[row, age])
    if age >= 62 and world.law[person.birth_year + 62].moves_retirement:
        relative = late_earnings(world, row, age)
    usual, outside = law.wage_level * relative, law.wage_level * uncovered_pay(person, age, relative)
    if not law.moves_pay or usual + outside == 0:
        return Pay(usual + outside, usual)
    covered = usual
    if outside > 0 and _is_new_hire(law, row, person.birth_year + person.uncovered_from):
        covered += outside
    if covered > 0 and law.changes_coverage:
        covered = 0.0 if _is_exempt(world, row, year) else covered + _covered_benefits(law, row, covered)
    lost = pay_lost(law, covered, usual)
    return Pay(usual + outside - lost, max(covered - lost, 0.0) * (covered > 0))


@compilable
def _is_new_hire(law: LawYear, row: int, career_start: int) -> bool:
    is_covered = career_start >= law.public_hires_from or fixed_draw(row, REHIRED) < law.public_rehired_share
    return law.public_hires_from > 0 and is_covered


@compilable
def _covered_benefits(law: LawYear, row: int, pay: float) -> float:
    """An employer's health plan, which better-paid jobs more often have, and the pay set aside under it."""
    if fixed_draw(row, HEALTH_PLAN) > HEALTH_PLAN_CHANCE * (
        1 - np.exp(-((pay / law.wage_level / HEALTH_PLAN_PAY) ** 2))
    ):
        return 0.0
    premium = law.family_premium * (1.0 if fixed_draw(row, FAMILY_PLAN) < FAMILY_PLANS else SINGLE_PREMIUM)
    from_premium = law.premiums_covered * max(premium - law.premium_excluded, 0.0)
    # Most of that pay buys the plan.
    return max(from_premium, law.cafeteria_covered * CAFETERIA_PAY * premium)


@compilable
def _is_exempt(world: World, row: int, year: int) -> bool:
    birth_year, limit, earned = world.people[row].birth_year, world.law[year].exempt_after_credits, 0
    if limit == 0 or 4 * (year - birth_year) <= limit:
        return False
    for each in range(birth_year, year):
        earned += credits(world.law[each], world.earnings[row, each - birth_year] * world.law[each].awi)
    return earned >= limit
