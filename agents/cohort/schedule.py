"""Opens everyone's records, and notes the years in which each may need attention under any law.

Most people, in most years, only work. The schedule lets the phases pass them by.
"""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import NEVER
from ..lives.people import NOBODY, Person
from .claims import WIDOW_AGE, first_widows_month
from .state import World, is_stated, paid_in, tie_of, widened

CARED_FOR_UNTIL_AGE = 16
OLDEST_CHILD_AGE = 26  # the top of the range of the rule `child_age_limit`
NOT_YET, FOR_PIA, FOR_INSURED_STATUS = range(3)


class Schedule(NamedTuple):
    """By person. Each span of years includes both its ends."""

    next_review: Ints  # the next year with a dated event
    review_until: Ints
    earnings_count: Ints  # NOT_YET, FOR_PIA or FOR_INSURED_STATUS
    is_unsettled: Ints  # 1 if last year left earnings to count, a new PIA or benefits withheld
    steady_until: Ints
    child_from: Ints
    child_until: Ints
    adult_from: Ints
    adult_until: Ints
    rival_limit: Floats  # the highest that a spouse's PIA can be raised to without ending a steady spell


def new_schedule(count: int) -> Schedule:
    years = np.zeros((len(Schedule._fields) - 1, count), np.int16)
    return Schedule._make([*years, np.zeros(count, np.float32)])


@compilable
def may_draw(schedule: Schedule, row: int, year: int) -> bool:
    as_adult = (schedule.adult_from[row] <= year) & (year <= schedule.adult_until[row])
    return as_adult | ((schedule.child_from[row] <= year) & (year <= schedule.child_until[row]))


@compilable
def may_be_child(person: Person, year: int) -> bool:
    return person.disabled_child or year <= person.birth_year + OLDEST_CHILD_AGE + 1


@compiled
def enrol(world: World, cohorts: Ints, first_ties: Ints, schedule: Schedule) -> None:
    for place in range(len(cohorts)):
        for row in range(cohorts[place, 1], cohorts[place, 2]):
            _open_record(world, row, first_ties[row])
            _schedule_review(world, row, schedule)
            _schedule_payments(world, row, schedule)


@compilable
def _childhood_end(child: Person) -> int:
    return min(child.gone, child.recovery if child.disabled_child else child.born + 12 * OLDEST_CHILD_AGE)


@compilable
def _first_own_event(person: Person) -> int:
    """The first month in which anything could be paid on a person's record."""
    return min(person.onset, person.death, 12 * (person.birth_year + 62))


@compilable
def _open_record(world: World, row: int, first_tie: int) -> None:
    person, record = world.people[row], world.records[row]
    record.disability_start = record.disability_end = record.full_retirement = record.claim = NEVER
    record.insured_from = record.eligible_from = record.retirement_start = record.spouse_claim = NEVER
    record.onset, record.award = person.onset, person.award
    record.first_tie, record.paying_record = first_tie, NOBODY
    for marriage in range(person.marriages):
        tie = tie_of(world, row, marriage)
        tie.spouse_death = world.people[person.spouse[marriage]].death
        tie.widow_start = NEVER
        tie.care_from = NEVER
    child, other_sex = widened(person.youngest_child), 1 - person.sex
    while child != NOBODY:
        each = world.people[child]
        if each.files_on[person.sex]:
            record.children_until = max(record.children_until, _childhood_end(each))
        for marriage in range(person.marriages):
            if (
                each.parent[other_sex] == person.spouse[marriage]
                and each.files_on[other_sex]
                and each.payable
            ):
                tie = tie_of(world, row, marriage)
                care_from, care_until = widened(each.arrival), each.born + 12 * CARED_FOR_UNTIL_AGE
                if is_stated(world):  # a real parent's `arrival` is the claim as a carer
                    care_from = max(care_from, person.arrival)
                    if each.disabled_child and world.stated[row].cares_for_disabled:  # section 202(s)(1)
                        care_until = max(care_until, each.recovery)
                tie.care_from = min(tie.care_from, care_from)
                tie.care_until = max(tie.care_until, min(care_until, each.gone))
        child = widened(each.older_sibling[person.sex])


@compilable
def _schedule_review(world: World, row: int, schedule: Schedule) -> None:
    """A dead worker's record gets its COLAs while anyone who could draw on it lives."""
    person = world.people[row]
    last = widened(NEVER if is_stated(world) else person.gone)
    if person.death != NEVER:
        last = max(last, world.records[row].children_until)
        for marriage in range(person.marriages):
            last = max(last, world.people[person.spouse[marriage]].gone)
    schedule.next_review[row] = paid_in(min(_first_own_event(person), first_widows_month(world, row)))
    schedule.review_until[row] = paid_in(last)


@compilable
def _schedule_payments(world: World, row: int, schedule: Schedule) -> None:
    person = world.people[row]
    as_child, as_adult = widened(NEVER), min(person.onset, 12 * (person.birth_year + 62))
    for sex in range(2):
        if person.parent[sex] != NOBODY and person.files_on[sex]:
            as_child = min(as_child, max(person.arrival, _first_own_event(world.people[person.parent[sex]])))
    for marriage in range(person.marriages):
        tie = tie_of(world, row, marriage)
        as_adult = min(as_adult, max(tie.spouse_death, 12 * (person.birth_year + WIDOW_AGE)))
        as_carer = max(tie.care_from, _first_own_event(world.people[person.spouse[marriage]]))
        as_adult = min(as_adult, as_carer if as_carer < tie.care_until else NEVER)
    schedule.child_from[row], schedule.adult_from[row] = as_child // 12, as_adult // 12
    if person.payable:  # section 202(y). A child's extra year clears the last one's payments.
        schedule.child_until[row] = paid_in(_childhood_end(person)) + 1
        schedule.adult_until[row] = paid_in(person.gone)
