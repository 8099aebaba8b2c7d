"""How simulated people change their retirement when the law changes. docs/responses.md gives the sources."""

import numpy as np

from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import WAITING_MONTHS, current_law_reduction, reduction
from ...institutions.law.table import LawYear
from .state import World, fixed_draw, widened

EARLIER_CLAIM, LONGER_WORK, DISABILITY = 53, 59, 61  # the primes of each response's draws
FIRST_CLAIM_AGE_MONTHS = 12 * 62 + 1


@compilable
def ages_in_force(world: World, row: int) -> tuple[int, int]:
    """The earliest and full ages in months, after any relief for hardship."""
    cohort, kept = world.law[world.people[row].birth_year + 62], 1 - world.records[row].relief
    usual = widened(cohort.current_law_full_age_months)
    earliest = 12 * 62 + int(np.rint(kept * (cohort.earliest_age_months - 12 * 62)))
    return earliest, min(
        usual + int(np.rint(kept * (cohort.full_age_months - usual))), cohort.full_age_months
    )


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
    cohort, pay = world.law[person.birth_year + 62], world.drawn_earnings[row, _last_full_age(world, row)]
    is_tested = person.claim_age_months <= cohort.current_law_full_age_months
    return is_tested and pay * cohort.wage_level > cohort.current_law_exempt_amount


@compilable
def claim_age(world: World, row: int) -> int:
    """In months. Without the earnings test, some who would have met it claim a year sooner."""
    cohort, age = world.law[world.people[row].birth_year + 62], claim_age_following_law(world, row)
    if fixed_draw(row, EARLIER_CLAIM) < cohort.earlier_claim_share and _would_meet_test(world, row):
        return max(age - 12, ages_in_force(world, row)[0] + 1)
    return age


@subroutine
def induced_onset(world: World, row: int) -> int:
    """Some who cannot claim as planned, or only for less, are found disabled then instead. Or NEVER."""
    person, (earliest, full) = world.people[row], ages_in_force(world, row)
    cohort, planned = world.law[person.birth_year + 62], widened(person.claim_age_months)
    onset = max(person.born + planned - WAITING_MONTHS, 12 * (person.birth_year + 62))
    if not cohort.moves_retirement or person.onset <= onset or planned >= full or onset >= person.gone:
        return NEVER
    before = current_law_reduction(max(cohort.current_law_full_age_months - planned, 0))
    cut, barred = reduction(cohort, full - planned, False) - before, max(earliest + 1 - planned, 0) / 12
    chance = cohort.disability_per_cut * max(cut, 0.0) + cohort.disability_per_year_barred * barred
    return onset if fixed_draw(row, DISABILITY) < chance else NEVER


@compilable
def most_years_longer(cohort: LawYear) -> int:
    """The furthest back that `late_earnings` looks for the pay to repeat."""
    later = cohort.full_age_months - cohort.current_law_full_age_months
    delayed = max(later, cohort.earliest_age_months + 1 - FIRST_CLAIM_AGE_MONTHS, 0) / 12
    years = max(cohort.work_per_year_delayed * delayed, cohort.work_years) + cohort.work_without_test_years
    return int(np.ceil(years))


@subroutine
def late_earnings(world: World, row: int, age: int) -> float:
    """From 62, as a multiple of the wage level. One who works longer repeats the last full year's pay."""
    person, drawn = world.people[row], float(world.drawn_earnings[row, age])
    cohort = world.law[person.birth_year + 62]
    last_full = _last_full_age(world, row)
    january = 12 * (person.birth_year + age)
    onset = induced_onset(world, row)
    if onset < january + 12:
        return drawn * max(onset - january, 0) / 12
    if age <= last_full or person.gone < january + 12 or person.onset < january + 12 < person.recovery:
        return drawn
    delayed = (claim_age_following_law(world, row) - person.claim_age_months) / 12
    years = max(cohort.work_per_year_delayed * delayed, cohort.work_years)
    if person.claim_age_months < cohort.current_law_full_age_months and _would_meet_test(world, row):
        years += cohort.work_without_test_years
    return max(
        drawn, world.drawn_earnings[row, max(age - int(years + fixed_draw(row, LONGER_WORK)), last_full)]
    )
