"""Opens everyone's record, and notes the first year in which it may need attention under any law."""

from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import NEVER, NO_YEAR
from ...institutions.benefits.entitlement import CARED_FOR_UNTIL_AGE
from ...institutions.benefits.months import paid_in
from ...institutions.benefits.record import Marriage, marriages_of
from ..lives.people import NOBODY, Person
from .claims import first_widows_month
from .world import World, children_of, is_stated, take_cohorts


@compiled
def open_records(world: World, marriage_starts: Ints) -> None:
    for _, first, end in take_cohorts(world):
        for row in range(first, end):
            person = world.people[row]
            _open_record(world, row, marriage_starts[row])
            for number in range(person.marriages):
                marriage, spouse = world.marriages[marriage_starts[row] + number], person.spouse[number]
                marriage.spouse, marriage.spouse_death = spouse, world.people[spouse].death
                marriage.other_side = marriage_starts[spouse] + person.spouses_marriage[number]
                _open_marriage(person, number, marriage)
            _note_children(world, row)
            _put_on_calendar(world, row)


@compilable
def _open_record(world: World, row: int, first_marriage: int) -> None:
    person, record = world.people[row], world.records[row]
    record.birth_year, record.born, record.arrival = person.birth_year, person.born, person.arrival
    record.death, record.gone, record.recovery = person.death, person.gone, min(person.recovery, NEVER)
    record.onset, record.award = person.onset, min(person.award, NEVER)
    record.first_marriage, record.marriages = first_marriage, person.marriages
    record.authorized = person.authorized
    record.disability_start = record.disability_end = record.full_retirement = record.claim = NEVER
    record.insured_from = record.eligible_from = record.retirement_start = record.spouse_claim = NEVER
    record.suspended_from = record.suspended_until = NEVER
    world.paying_record[row] = NOBODY


@compilable
def _open_marriage(person: Person, number: int, marriage: Marriage) -> None:
    marriage.wedding, marriage.ended = person.married[number], person.ended[number]
    marriage.is_divorce, marriage.is_claimed = person.divorced[number] > 0, person.files_as_spouse
    marriage.is_claimed_after_divorce = person.files_as_divorced
    marriage.care_from = marriage.spouse_start = marriage.widow_start = NEVER


@compilable
def _note_children(world: World, row: int) -> None:
    person, record = world.people[row], world.records[row]
    for each in children_of(world, row):
        child, other_sex = world.people[world.children[each].row], 1 - person.sex
        record.children_until = max(record.children_until, world.children[each].draws_until)
        for number in marriages_of(record):
            marriage = world.marriages[number]
            if child.parent[other_sex] == marriage.spouse and child.files_on[other_sex] and child.authorized:
                care_from, care_until = child.arrival, child.born + 12 * CARED_FOR_UNTIL_AGE
                if is_stated(world):  # a real parent's `arrival` is the claim as a carer
                    care_from = max(care_from, person.arrival)
                    if child.disabled_child and world.stated[row].cares_for_disabled:  # section 202(s)(1)
                        care_until = max(care_until, child.recovery)
                marriage.care_from = min(marriage.care_from, care_from)
                marriage.care_until = max(marriage.care_until, min(care_until, child.gone))


@compilable
def _put_on_calendar(world: World, row: int) -> None:
    """A dead worker's record gets its COLAs while anyone who could draw on it lives."""
    record = world.records[row]
    first_own = min(record.onset, record.death, 12 * (record.birth_year + 62))
    world.next_review[row] = paid_in(min(first_own, first_widows_month(world, row, record.birth_year)))
    last = NEVER if is_stated(world) else record.gone
    if record.death != NEVER:
        last = max(last, record.children_until)
        for number in marriages_of(record):
            last = max(last, world.vitals[world.marriages[number].spouse].gone)
    world.kept_until[row], world.next_assessment[row] = paid_in(last), NO_YEAR
