"""When people file. A real person states it; a simulated one follows a plan that responds to the law."""

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import widow_full_retirement_month
from ..lives.people import Person
from .earnings import dollars_earned
from .responses import ages_in_force, claim_age
from .sheet import Sheet
from .state import Tie, World, first_month, is_stated, last_month, tie_of, widened

DISABLED_WIDOW_AGE, WIDOW_AGE = 50, 60
DIVORCE_AFTER_MONTHS, SPOUSE_AFTER_MONTHS, WIDOW_AFTER_MONTHS = 120, 12, 9  # of marriage (section 216)
PRESCRIBED_MONTHS = 84


@compilable
def earliest_claim(world: World, row: int) -> int:
    """One must have the earliest age throughout the month."""
    whole_month = is_stated(world) and world.stated[row].born_on_2nd
    return world.people[row].born + ages_in_force(world, row)[0] + (0 if whole_month else 1)


@compilable
def planned_claim(world: World, row: int) -> int:
    if is_stated(world):
        return max(world.stated[row].claim, earliest_claim(world, row))
    return world.people[row].born + claim_age(world, row)


@compilable
def waiting_period_start(world: World, row: int) -> int:
    return world.records[row].onset + (is_stated(world) and world.stated[row].onset_after_1st)


@compilable
def waiting_months(world: World, row: int) -> int:
    """An onset that is still to come may yet be under another law, so it is taken to have no wait."""
    year = world.records[row].onset // 12
    return widened(world.law[year].waiting_months) if year <= world.present[0] else 0


@compilable
def lasted_long_enough(world: World, row: int, marriage: int, months: int) -> bool:
    """A marriage that ends in divorce must have lasted longer: under current law, ten years."""
    person = world.people[row]
    lasted = person.ended[marriage] - person.married[marriage]
    return lasted >= (world.law[world.present[0]].divorce_months if person.divorced[marriage] else months)


@compilable
def former_spouses_share(person: Person, marriage: int, sheet: Sheet) -> float:
    """Where a reform admits a marriage of under ten years, each whole year gives a tenth of the benefit."""
    if not (person.divorced[marriage] and sheet.month >= person.ended[marriage]):
        return 1.0
    return min((person.ended[marriage] - person.married[marriage]) // 12 * 12 / DIVORCE_AFTER_MONTHS, 1.0)


@compilable
def _awaits_widows_claim(world: World, row: int, marriage: int) -> bool:
    is_open = tie_of(world, row, marriage).widow_start == NEVER
    return is_open and lasted_long_enough(world, row, marriage, WIDOW_AFTER_MONTHS)


@compilable
def first_widows_month(world: World, row: int) -> int:
    """No widow(er)'s claim that is still to be made can start before it."""
    person, death = world.people[row], widened(NEVER)
    for marriage in range(person.marriages):
        if _awaits_widows_claim(world, row, marriage):
            death = min(death, tie_of(world, row, marriage).spouse_death)
    as_disabled = max(person.onset, 12 * (person.birth_year + DISABLED_WIDOW_AGE))
    return max(death, min(as_disabled, 12 * (person.birth_year + WIDOW_AGE)))


@compilable
def file_as_widow(world: World, row: int, year: int) -> None:
    """Start a widow(er)'s claim on each dead spouse's record, if it falls in this year."""
    person = world.people[row]
    for marriage in range(person.marriages):
        tie = tie_of(world, row, marriage)
        if tie.spouse_death > last_month(year) or not _awaits_widows_claim(world, row, marriage):
            continue
        month = max(tie.spouse_death, first_month(year))
        for later in range(marriage + 1, person.marriages):
            if bars_widow(person, widened(person.married[later])):
                month = max(month, person.ended[later])
        if is_stated(world):
            month = max(month, world.stated[row].survivor_claim)
        start = _as_aged_widow(world, row, month, year)
        if person.onset <= last_onset_for_widow(tie):
            start = min(start, _as_disabled_widow(world, row, month))
        if start <= last_month(year):
            tie.widow_start = start


@compilable
def bars_widow(person: Person, wedding: int) -> bool:
    """A marriage bars the claim while it lasts, unless made at 60, or 50 and disabled (section 202(e)(3))."""
    is_disabled = person.onset <= wedding < person.recovery
    return wedding < person.born + 12 * (DISABLED_WIDOW_AGE if is_disabled else WIDOW_AGE)


@compilable
def last_onset_for_widow(tie: Tie) -> int:
    """A disability must start within seven years of the death, or of a child's care (section 202(e)(4))."""
    return max(tie.spouse_death, tie.care_until - 1) + PRESCRIBED_MONTHS


@compilable
def _as_disabled_widow(world: World, row: int, month: int) -> int:
    person = world.people[row]
    waited = waiting_period_start(world, row) + waiting_months(world, row)
    start = max(month, person.born + 12 * DISABLED_WIDOW_AGE, waited)
    return start if start < person.recovery else NEVER


@compilable
def _as_aged_widow(world: World, row: int, month: int, year: int) -> int:
    """A simulated widow(er) files once the earnings test would take nothing, or on claiming for oneself."""
    law, person = world.law, world.people[row]
    if year < person.birth_year + WIDOW_AGE:
        return NEVER
    month = max(month, person.born + law[person.birth_year + WIDOW_AGE].widow_age_months)
    if is_stated(world):
        return month
    latest = max(month, min(world.records[row].claim, widow_full_retirement_month(law, widened(person.born))))
    for each in range(month // 12, year + 1):
        if law[each].withholding_rate * (dollars_earned(world, row, each) - law[each].exempt_amount) <= 0:
            return min(max(month, 12 * each), latest)
    return latest
