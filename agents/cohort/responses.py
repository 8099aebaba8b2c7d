"""How simulated people change their retirement when the law changes. docs/responses.md gives the sources."""

import numpy as np

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import AGES, NEVER
from ...institutions.benefits.claiming import (
    WAITING_MONTHS,
    current_law_reduction,
    reduction,
    retirement_ages,
)
from .world import World, fixed_draw

EARLIER_CLAIM, LONGER_WORK, DISABILITY = 53, 59, 61  # the primes of each response's draws
FIRST_CLAIM_AGE_MONTHS = 12 * 62 + 1


@compilable
def ages_in_force(world: World, row: int) -> tuple[int, int]:
    """The earliest and full ages in months, after any relief for hardship."""
    return retirement_ages(world.law[world.records[row].birth_year + 62], world.records[row].relief)


@compilable
def claim_age_following_law(world: World, row: int) -> int:
    """Claims at or after the full age move with it, those at 62 stay, and those between move in proportion.

    Nobody claims before the earliest age, or after credits stop.
    """
    person, (earliest, full) = world.people[row], ages_in_force(world, row)
    cohort, planned = world.law[person.birth_year + 62], person.claim_age_months
    usual = cohort.current_law_full_age_months
    moved = min((planned - FIRST_CLAIM_AGE_MONTHS) / (usual - FIRST_CLAIM_AGE_MONTHS), 1.0)
    return min(
        max(planned + int(np.rint((full - usual) * moved)), earliest + 1), cohort.last_credit_age_months
    )


@compilable
def _last_full_age(world: World, row: int) -> int:
    """That of the last year before the claim that is planned under current law."""
    person = world.people[row]
    return (person.born + person.claim_age_months) // 12 - person.birth_year - 1


@compilable
def _would_meet_test(world: World, row: int) -> bool:
    """Whether the earnings test would cost something to one who claimed a year before the plan."""
    person = world.people[row]
    cohort, pay = world.law[person.birth_year + 62], world.drawn_earnings[_last_full_age(world, row), row]
    is_tested = person.claim_age_months <= cohort.current_law_full_age_months
    return is_tested and pay * cohort.wage_level > cohort.current_law_exempt_amount


@compilable
def claim_age(world: World, row: int) -> int:
    """In months. Without the earnings test, some who would have met it claim a year sooner."""
    cohort, age = world.law[world.people[row].birth_year + 62], claim_age_following_law(world, row)
    if fixed_draw(row, EARLIER_CLAIM) < cohort.earlier_claim_share and _would_meet_test(world, row):
        return max(age - 12, ages_in_force(world, row)[0] + 1)
    return age


@compilable
def induced_onset(world: World, row: int) -> int:
    """Some who cannot claim as planned, or only for less, are found disabled then instead. Or NEVER."""
    person, (earliest, full) = world.people[row], ages_in_force(world, row)
    cohort, planned = world.law[person.birth_year + 62], person.claim_age_months
    onset = max(person.born + planned - WAITING_MONTHS, 12 * (person.birth_year + 62))
    if not cohort.moves_retirement or person.onset <= onset or planned >= full or onset >= person.gone:
        return NEVER
    before = current_law_reduction(max(cohort.current_law_full_age_months - planned, 0))
    cut, barred = reduction(cohort, full - planned, False) - before, max(earliest + 1 - planned, 0) / 12
    chance = cohort.disability_per_cut * max(cut, 0.0) + cohort.disability_per_year_barred * barred
    return onset if fixed_draw(row, DISABILITY) < chance else NEVER


@compilable
def plan_work(world: World, row: int) -> None:
    """Set a person's `WorkPlan`, at 62."""
    person, plan = world.people[row], world.work_plans[row]
    cohort = world.law[person.birth_year + 62]
    delayed = (claim_age_following_law(world, row) - person.claim_age_months) / 12
    years = max(cohort.work_per_year_delayed * delayed, cohort.work_years)
    if person.claim_age_months < cohort.current_law_full_age_months and _would_meet_test(world, row):
        years += cohort.work_without_test_years
    plan.onset, plan.last_full_age = induced_onset(world, row), _last_full_age(world, row)
    plan.years_longer = min(int(years + fixed_draw(row, LONGER_WORK)), AGES)


@compilable
def late_earnings(world: World, row: int, age: int) -> float:
    """From 62, as a multiple of the wage level. One who works longer repeats the last full year's pay."""
    plan, drawn = world.work_plans[row], float(world.drawn_earnings[age, row])
    january = 12 * (world.vitals[row].birth_year + age)
    if plan.onset < january + 12:
        return drawn * max(plan.onset - january, 0) / 12
    if plan.years_longer == 0 or age <= plan.last_full_age or world.vitals[row].gone < january + 12:
        return drawn
    repeated = float(world.drawn_earnings[max(age - plan.years_longer, plan.last_full_age), row])
    if repeated <= drawn or world.people[row].onset < january + 12 < world.people[row].recovery:
        return drawn
    return repeated
