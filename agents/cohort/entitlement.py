"""Who is entitled on another person's record in a month, and to what share of it (section 202(b) to (g))."""

from typing import NamedTuple

from ...calibration.people.assumed import LEAVES_EDUCATION
from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.family import share_under_cap
from ...institutions.law.rounding import dime_below
from ..lives.people import NOBODY, Person
from .amounts import amounts_in, in_month, pia_in
from .claims import SPOUSE_AFTER_MONTHS, WIDOW_AGE, former_spouses_share, lasted_long_enough
from .own_benefit import entitled_since, is_disabled, own_benefit
from .sheet import Sheet, during, reached
from .state import FULLY_INSURED, UNINSURED, World, is_stated, tie_of, widened

UNRELATED, SPOUSE, CARING_SPOUSE, CHILD, WIDOW, CARING_WIDOW, SURVIVING_CHILD = range(7)
STUDENT_UNTIL_AGE = 19
INDEPENDENT_AFTER_MONTHS = 24  # of divorce; the worker need then only be eligible (section 202(b)(4))


class Entitlement(NamedTuple):
    relation: int
    worker: int
    start: int
    original: float  # the share of the PIA, before the family maximum and any reduction for age


@compilable
def _none() -> Entitlement:
    return _entitlement(UNRELATED, NOBODY, NEVER, 0.0)


@compilable
def _entitlement(relation: int, worker: int, start: int, original: float) -> Entitlement:
    return Entitlement(widened(relation), widened(worker), widened(start), dime_below(original))


@compilable
def child_benefit_end(world: World, row: int) -> int:
    """At 18, or on leaving secondary school: unless stated, the June after turning 17 by September."""
    law, child = world.law, world.people[row]
    if child.disabled_child:
        return widened(min(child.recovery, child.gone))
    leaves_school = 12 * ((child.born + 4) // 12 + 18) + 6
    if is_stated(world) and world.stated[row].leaves_school != NEVER:
        leaves_school = min(widened(world.stated[row].leaves_school), child.born + 12 * STUDENT_UNTIL_AGE)
    end = max(child.born + law[child.birth_year + 18].child_age_months, leaves_school)
    school_from = law[world.present[0]].school_from_age_months
    if school_from < 12 * 18:
        end = min(end, max(child.born + school_from, _end_of_studies(world, row)))
    return min(end, child.gone)


@compilable
def _end_of_studies(world: World, row: int) -> int:
    child = world.people[row]
    if is_stated(world):
        return widened(world.stated[row].leaves_school)
    return child.born + int(12 * LEAVES_EDUCATION[child.education])


@compilable
def _student_until(world: World, row: int, worker: int, sheet: Sheet) -> int:
    """Under a reform that pays students. A real child must have said when the studies end."""
    law, end = world.law[world.present[0]], _end_of_studies(world, row)
    if law.student_age_months == 0 or end == NEVER:
        return 0
    is_covered = (
        law.students_of_retired
        or reached(sheet, world.people[worker].gone)
        or is_disabled(world.records[worker], sheet)
    )
    return (
        min(end, world.people[row].born + law.student_age_months, world.people[row].gone) if is_covered else 0
    )


@subroutine
def as_child(world: World, row: int, parents_sex: int, sheet: Sheet) -> Entitlement:
    law, child = world.law, world.people[row]
    worker = widened(child.parent[parents_sex])
    if (
        worker == NOBODY
        or not (child.files_on[parents_sex] and child.payable)
        or world.highest_pia[worker] == 0
    ):
        return _none()
    end = max(child_benefit_end(world, row), _student_until(world, row, worker, sheet))
    if not during(sheet, widened(child.arrival), end):
        return _none()
    parent, record = world.people[worker], world.records[worker]
    is_living = not reached(sheet, parent.gone)
    if is_living:
        start = max(child.arrival, entitled_since(record, sheet))
    else:
        start = max(child.arrival, parent.death) if record.insured_at_death != UNINSURED else NEVER
    if start == NEVER:
        return _none()
    share = law[start // 12].child_share if is_living else law[start // 12].surviving_child_share
    pia = (
        _dependants_pia(world, worker, False, sheet)
        if is_living
        else pia_in(law, amounts_in(world, worker, sheet), sheet)
    )
    return _entitlement(CHILD if is_living else SURVIVING_CHILD, worker, start, share * pia)


@subroutine
def by_marriage(world: World, row: int, marriage: int, sheet: Sheet) -> Entitlement:
    person = world.people[row]
    worker = widened(person.spouse[marriage])
    if not (
        person.payable and person.files_as_spouse and during(sheet, person.married[marriage], person.gone)
    ):
        return _none()
    if person.divorced[marriage] and not person.files_as_divorced and reached(sheet, person.ended[marriage]):
        return _none()
    if reached(sheet, world.people[worker].gone):
        return _as_survivor(world, row, marriage, sheet)
    relation, start = _as_spouse(world, row, marriage, sheet)
    if not reached(sheet, start):
        return _none()
    share = world.law[min(person.birth_year + 62, start // 12)].spouse_share
    share *= former_spouses_share(person, marriage, sheet)
    return _entitlement(relation, worker, start, share * _dependants_pia(world, worker, True, sheet))


@compilable
def _dependants_pia(world: World, worker: int, is_spouse: bool, sheet: Sheet) -> float:
    amounts = amounts_in(world, worker, sheet)
    under_cap = share_under_cap(
        world.law[amounts.eligibility_year], amounts.pia_at_eligibility, is_spouse and not amounts.disabled
    )
    return under_cap * pia_in(world.law, amounts, sheet)


@compilable
def _unmarried_since(person: Person, marriage: int, sheet: Sheet) -> int:
    """The end of the last marriage begun after this one: 0 if there is none, and NEVER while it lasts.

    A divorced spouse or a widowed parent is barred only while married (section 202(b)(1)(C), (g)(1)(A)).
    """
    since = 0
    for later in range(marriage + 1, person.marriages):
        if reached(sheet, person.married[later]):
            since = widened(person.ended[later]) if reached(sheet, person.ended[later]) else NEVER
    return since


@compilable
def _as_spouse(world: World, row: int, marriage: int, sheet: Sheet) -> tuple[int, int]:
    """The relation and its first month, on a living worker's record."""
    person, tie, claim = world.people[row], tie_of(world, row, marriage), world.records[row].spouse_claim
    married = person.married[marriage]
    ended = person.ended[marriage]
    theirs = world.records[person.spouse[marriage]]
    entitled = entitled_since(theirs, sheet)
    if not reached(sheet, ended):
        if during(sheet, tie.care_from, tie.care_until):
            return CARING_SPOUSE, max(entitled, married, tie.care_from)
        # The reduction for age counts only from the end of a child's care (section 202(q)(5)).
        after_care = tie.care_until if tie.care_from <= sheet.month else 0
        return SPOUSE, max(entitled, claim, married + SPOUSE_AFTER_MONTHS, after_care)
    if not lasted_long_enough(world, row, marriage, 0):
        return UNRELATED, NEVER
    opens = min(entitled, max(theirs.eligible_from, ended + INDEPENDENT_AFTER_MONTHS))
    return SPOUSE, max(claim, ended, opens, _unmarried_since(person, marriage, sheet))


@compilable
def _as_survivor(world: World, row: int, marriage: int, sheet: Sheet) -> Entitlement:
    law, person, tie = world.law, world.people[row], tie_of(world, row, marriage)
    worker = widened(person.spouse[marriage])
    insured = world.records[worker].insured_at_death
    if insured == FULLY_INSURED and reached(sheet, tie.widow_start):
        year = max(min(person.birth_year + WIDOW_AGE, tie.widow_start // 12), tie.spouse_death // 12)
        workers = own_benefit(world, worker, sheet)  # with delayed credits, which a widow(er) inherits
        base = max(workers.pia, workers.benefit, in_month(law, tie.reindexed_pia, False, sheet))
        return _entitlement(
            WIDOW,
            worker,
            tie.widow_start,
            law[year].survivor_share * base * former_spouses_share(person, marriage, sheet),
        )
    start = max(tie.care_from, tie.spouse_death, person.married[marriage])
    if insured == UNINSURED or not during(sheet, widened(start), widened(tie.care_until)):
        return _none()
    start = max(start, _unmarried_since(person, marriage, sheet))
    if start == NEVER:
        return _none()
    pia = pia_in(law, amounts_in(world, worker, sheet), sheet)
    return _entitlement(CARING_WIDOW, worker, start, law[start // 12].surviving_child_share * pia)


@compilable
def is_former_spouse(person: Person, marriage: int, relation: int, sheet: Sheet) -> bool:
    """Such a benefit is outside the family maximum and the worker's earnings test, unless it is a carer's."""
    is_aged = relation in (SPOUSE, WIDOW)
    return is_aged and person.divorced[marriage] != 0 and sheet.month >= person.ended[marriage]
