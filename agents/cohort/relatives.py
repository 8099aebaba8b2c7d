"""Whether a person is entitled on a spouse's or a parent's record in a spell, and if not, why."""

from ...calibration.people.assumed import LEAVES_EDUCATION
from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.entitlement import (
    Finding,
    Reason,
    as_child,
    as_divorced_spouse,
    as_spouse,
    as_surviving_spouse,
    childs_last_age,
    denied,
    is_divorced,
)
from ...institutions.benefits.months import (
    Spell,
    reached,
)
from ...institutions.benefits.record import (
    Record,
    is_disabled,
    is_wholly_suspended,
)
from ..lives.people import NOBODY
from .world import (
    World,
    is_stated,
)


@compilable
def on_spouses_record(world: World, row: int, number: int, year: int, spell: Spell) -> Finding:
    record, marriage = world.records[row], world.marriages[number]
    if is_wholly_suspended(record, spell):
        return denied(Reason.SUSPENDED, record.suspended_until)
    if not reached(spell, marriage.wedding):
        return denied(Reason.NOT_YET_MARRIED, marriage.wedding)
    has_divorced = is_divorced(marriage, spell)
    if not marriage.is_claimed or (has_divorced and not marriage.is_claimed_after_divorce):
        return denied(Reason.NOT_CLAIMED, NEVER)
    law, worker = world.law[year], world.records[marriage.spouse]
    if reached(spell, worker.gone):
        unmarried = _unmarried_since(world, record, number, spell)
        return as_surviving_spouse(law, record, marriage, unmarried, worker.insured_at_death, spell)
    if has_divorced:
        unmarried = _unmarried_since(world, record, number, spell)
        return as_divorced_spouse(law, marriage, record.spouse_claim, unmarried, worker, spell)
    return as_spouse(marriage, record.spouse_claim, worker, spell)


@compilable
def _unmarried_since(world: World, record: Record, number: int, spell: Spell) -> int:
    """The end of the last marriage begun after this one: 0 if there is none, and NEVER while it lasts."""
    since = 0
    for later in range(number + 1, record.first_marriage + record.marriages):
        marriage = world.marriages[later]
        if reached(spell, marriage.wedding):
            since = marriage.ended if reached(spell, marriage.ended) else NEVER
    return since


@compilable
def on_parents_record(world: World, row: int, parents_sex: int, year: int, spell: Spell) -> Finding:
    child = world.people[row]
    if child.parent[parents_sex] == NOBODY or not child.files_on[parents_sex]:
        return denied(Reason.NOT_CLAIMED, NEVER)
    parent, law, end = (
        world.records[child.parent[parents_sex]],
        world.law[year],
        _childhood_end(world, row, year),
    )
    studies_end = _end_of_studies(world, row)
    # Under a reform that pays students, a real child must have said when the studies end.
    is_student = law.student_age_months > 0 and studies_end != NEVER
    if is_student and (law.students_of_retired or reached(spell, parent.gone) or is_disabled(parent, spell)):
        end = max(end, min(studies_end, child.born + law.student_age_months))
    return as_child(child.arrival, end, parent, spell)


@compilable
def _childhood_end(world: World, row: int, year: int) -> int:
    """Unless it is stated, school ends in the June after turning 17 by September."""
    child = world.people[row]
    if child.disabled_child:
        return child.recovery
    leaves_school = 12 * ((child.born + 4) // 12 + 18) + 6
    if is_stated(world) and world.stated[row].leaves_school != NEVER:
        leaves_school = world.stated[row].leaves_school
    end, school_from = (
        childs_last_age(world.law, child.born, leaves_school),
        world.law[year].school_from_age_months,
    )
    if school_from < 12 * 18:
        return min(end, max(child.born + school_from, _end_of_studies(world, row)))
    return end


@compilable
def _end_of_studies(world: World, row: int) -> int:
    if is_stated(world):
        return world.stated[row].leaves_school
    return world.people[row].born + int(12 * LEAVES_EDUCATION[world.people[row].education])
