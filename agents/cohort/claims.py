"""When people file. A real person states it; a simulated one follows a plan that responds to the law."""

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import WIDOW_AGE, widow_full_retirement_month
from ...institutions.benefits.entitlement import (
    DISABLED_WIDOW_AGE,
    WIDOW_AFTER_MONTHS,
    bars_widow,
    last_onset_for_widow,
    lasted_long_enough,
)
from ...institutions.benefits.months import first_month, last_month
from ...institutions.benefits.record import Marriage, marriages_of
from ...institutions.law.table import LawYear
from .responses import ages_in_force, claim_age
from .work import dollars_earned
from .world import World, is_stated


@compilable
def earliest_claim(world: World, row: int) -> int:
    """One must have the earliest age throughout the month."""
    whole_month = is_stated(world) and world.stated[row].born_on_2nd
    return world.records[row].born + ages_in_force(world, row)[0] + (0 if whole_month else 1)


@compilable
def planned_claim(world: World, row: int) -> int:
    if is_stated(world):
        return max(world.stated[row].claim, earliest_claim(world, row))
    return world.records[row].born + claim_age(world, row)


@compilable
def waiting_period_start(world: World, row: int) -> int:
    return world.records[row].onset + (is_stated(world) and world.stated[row].onset_after_1st)


@compilable
def waiting_months(world: World, row: int, year: int) -> int:
    """An onset after `year` may yet be under another law, so it is taken to have no wait."""
    onset_year = world.records[row].onset // 12
    return world.law[onset_year].waiting_months if onset_year <= year else 0


@compilable
def _awaits_widows_claim(law: LawYear, marriage: Marriage) -> bool:
    return marriage.widow_start == NEVER and lasted_long_enough(law, marriage, WIDOW_AFTER_MONTHS)


@compilable
def first_widows_month(world: World, row: int, year: int) -> int:
    """Under the law of `year`, no widow(er)'s claim that is still to be made can start before it."""
    record, death = world.records[row], NEVER
    for number in marriages_of(record):
        if _awaits_widows_claim(world.law[year], world.marriages[number]):
            death = min(death, world.marriages[number].spouse_death)
    as_disabled = max(record.onset, 12 * (record.birth_year + DISABLED_WIDOW_AGE))
    return max(death, min(as_disabled, 12 * (record.birth_year + WIDOW_AGE)))


@compilable
def file_as_widow(world: World, row: int, year: int) -> bool:
    """Start a widow(er)'s claim on each dead spouse's record, if it falls in this year. Says if any did."""
    record, has_filed = world.records[row], False
    for number in marriages_of(record):
        marriage = world.marriages[number]
        if marriage.spouse_death > last_month(year) or not _awaits_widows_claim(world.law[year], marriage):
            continue
        month, onset = max(marriage.spouse_death, first_month(year)), world.people[row].onset
        for later in range(number + 1, record.first_marriage + record.marriages):
            if bars_widow(record, onset, world.marriages[later].wedding):
                month = max(month, world.marriages[later].ended)
        if is_stated(world):
            month = max(month, world.stated[row].survivor_claim)
        start = _as_aged_widow(world, row, month, year)
        if onset <= last_onset_for_widow(marriage):
            start = min(start, _as_disabled_widow(world, row, month, year))
        if start <= last_month(year):
            marriage.widow_start, has_filed = start, True
    return has_filed


@compilable
def _as_disabled_widow(world: World, row: int, month: int, year: int) -> int:
    record, waited = world.records[row], waiting_period_start(world, row) + waiting_months(world, row, year)
    start = max(month, record.born + 12 * DISABLED_WIDOW_AGE, waited)
    return start if start < record.recovery else NEVER


@compilable
def _as_aged_widow(world: World, row: int, month: int, year: int) -> int:
    """A simulated widow(er) files once the earnings test would take nothing, or on claiming for oneself."""
    law, record = world.law, world.records[row]
    if year < record.birth_year + WIDOW_AGE:
        return NEVER
    month = max(month, record.born + law[record.birth_year + WIDOW_AGE].widow_age_months)
    if is_stated(world):
        return month
    latest = max(month, min(record.claim, widow_full_retirement_month(law, record.born)))
    for each in range(month // 12, year + 1):
        if law[each].withholding_rate * (dollars_earned(world, row, each) - law[each].exempt_amount) <= 0:
            return min(max(month, 12 * each), latest)
    return latest
