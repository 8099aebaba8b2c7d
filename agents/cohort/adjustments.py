"""Sets each beneficiary's `Adjustment` for the year, from last year's income and benefits."""

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import AGES, NEVER
from ...institutions.benefits.additions import addition_unit
from ..lives.people import NOBODY
from .other_income import late_spouse, other_income, spouse_in, unearned
from .schedule import Schedule, may_draw
from .state import World, index, widened

TAXABLE_BENEFITS = 0.85  # the share that counts as income, where a limit is on adjusted gross income


@compiled
def adjust(world: World, cohorts: Ints, year: int, schedule: Schedule, paid: Floats) -> None:
    for cohort in range(len(cohorts)):
        for row in range(index(cohorts[cohort, 1]), cohorts[cohort, 2]):
            if may_draw(schedule, row, year):
                _adjust_person(world, row, year, paid)


@compilable
def _paid(world: World, paid: Floats, row: int, year: int) -> float:
    age = year - world.people[row].birth_year
    return float(paid[row, age]) if 0 <= age < AGES else 0.0


@compilable
def _adjust_person(world: World, row: int, year: int, paid: Floats) -> None:
    law, person, adjustment = world.law[year], world.people[row], world.adjustments[row]
    spouse, other, benefits = spouse_in(person, year - 1), 0.0, 0.0
    for each in (row, spouse):
        if each != NOBODY and year > world.people[each].birth_year:
            income = other_income(world, each, year - 1)
            other = other + income.earnings + unearned(income)
            benefits = benefits + _paid(world, paid, each, year - 1)
    joint, gross, at_62 = int(spouse != NOBODY), other + TAXABLE_BENEFITS * benefits, person.birth_year + 62
    is_disabled = world.records[row].disability_start != NEVER
    eligible = min(world.records[row].onset // 12, at_62) if is_disabled else at_62

    own = _paid(world, paid, row, year - 1)
    if own > 0:
        last_year = world.law[year - 1]
        cola = last_year.cola * min(last_year.cola_cap / own, 1.0)
        cola *= last_year.cola_share_above_limit if gross > last_year.cola_income_limit[joint] else 1.0
        cola += last_year.older_cola_change * (person.birth_year < last_year.older_cola_born_before)
        adjustment.from_colas = (1 + adjustment.from_colas) * (1 + cola) / (1 + last_year.cola) - 1
    kept = 1 + adjustment.from_colas
    if eligible <= year:
        over = other - law.means_test_from[joint]
        span = max(law.means_test_to[joint] - law.means_test_from[joint], 1.0)
        kept *= 1 - world.law[eligible].means_test_cut * min(max(over / span, 0.0), 1.0)
    if at_62 <= year and not is_disabled and (joint or late_spouse(world, row, year - 1) != NOBODY):
        kept *= 1 - world.law[at_62].joint_survivor_reduction
    adjustment.change, supplement = kept - 1, _supplement(world, row, spouse, year, paid, benefits, gross)
    adjustment.monthly = supplement
    if gross <= law.addition_income_limit[joint] and eligible <= year:
        adjustment.monthly += law.benefit_addition * addition_unit(
            world.law, year, widened(person.birth_year), eligible
        )


@compilable
def _supplement(
    world: World, row: int, spouse: int, year: int, paid: Floats, benefits: float, gross: float
) -> float:
    """For those past the full age who, with any spouse, had a whole year's benefits to measure it by."""
    law, joint = world.law[year], int(spouse != NOBODY)
    is_settled = _paid(world, paid, row, year - 2) > 0 and (
        not joint or _paid(world, paid, spouse, year - 2) > 0
    )
    if law.supplement[0] == 0 or not is_settled or 12 * year < world.records[row].full_retirement:
        return 0.0
    shares_paid = 1 + (joint > 0 and world.records[spouse].full_retirement <= 12 * (year - 1))
    earned = (benefits / 12 - shares_paid * world.adjustments[row].monthly) * (1 + world.law[year - 1].cola)
    taken_back = max(gross - law.supplement_income_limit[joint], 0.0) / 12
    return max(law.supplement[joint] - law.supplement_offset * earned - taken_back, 0.0) / (1 + joint)
