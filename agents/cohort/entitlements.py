"""Decides entitlements at events, and keeps them in between.

The calendar says whose may change in a year. For each of those people, every record that they could draw on
is gone through spell by spell, and each spell of entitlement becomes a row. Everyone else's rows stand.
"""

from ...calibration.people.assumed import LEAVES_EDUCATION
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import FIRST_COHORT, NEVER, NO_YEAR
from ...institutions.benefits.claiming import (
    WIDOW_AGE,
    AgeFactor,
    early_factor,
    has_converted_early,
    widow_full_retirement_month,
    widows_factor,
    widows_months_early,
    workers_factor,
)
from ...institutions.benefits.entitlement import (
    CHILD,
    SPOUSE,
    UNRELATED,
    WIDOW,
    WORKER,
    Finding,
    Reason,
    as_child,
    as_divorced_spouse,
    as_spouse,
    as_surviving_spouse,
    childs_last_age,
    denied,
    former_spouses_share,
    is_divorced,
    is_spared_workers_test,
    is_spent,
    share_of_pia,
)
from ...institutions.benefits.kinds import kind_of
from ...institutions.benefits.months import (
    Spell,
    during,
    first_month,
    last_month,
    new_spell,
    paid_in,
    reached,
)
from ...institutions.benefits.pia import with_colas
from ...institutions.benefits.record import (
    Marriage,
    Record,
    entitled_since,
    is_converted,
    is_disabled,
    is_suspended,
    is_wholly_suspended,
)
from ..lives.people import NOBODY
from ..sample.sample import OLDEST_CHILD_AGE
from .fetching import fetch_for_assessment, fetch_for_keeping
from .world import (
    NO_PIA,
    NOT_SPARED,
    SPARED_OWN_PIA,
    SPARED_WHOLE,
    CohortRoll,
    Entitlement,
    World,
    amounts_in,
    entitlements_of,
    has_pia,
    is_stated,
    take_cohorts,
)

# The records that a person may draw on are numbered: their own, each parent's, and then each spouse's.
OWN_RECORD, FIRST_PARENT, FIRST_SPOUSE = 0, 1, 3
MOST_SPELLS = 64  # of one person in a year


@compiled
def reassess(world: World, year: int) -> None:
    for birth_year, first, end in take_cohorts(world):
        count = 0
        for row in range(first, end):
            if world.next_assessment[row] <= year:
                world.members[count], count = row, count + 1
        roll = world.cohort_rolls[birth_year - FIRST_COHORT]
        _rewrite(world, roll, first, count, year)


@compilable
def _rewrite(world: World, roll: CohortRoll, first_row: int, due: int, year: int) -> None:
    """Merge a cohort's payees of last year with the `due` members who are to be reassessed, in order."""
    payee, payees_end, member, count, listed = first_row, first_row + roll.payees, 0, 0, 0
    while payee < payees_end or member < due:
        is_due = member < due and (payee == payees_end or world.members[member] <= world.payees[payee])
        row, before = int(world.members[member] if is_due else world.payees[payee]), count
        member, payee = member + is_due, payee + (payee < payees_end and world.payees[payee] == row)
        holding = world.holdings[row]
        if count + MOST_SPELLS > roll.room:
            raise OverflowError("a cohort has more entitlements than there is room for")
        if is_due:
            fetch_for_assessment(world, world.members, member, due)
            count, holding.assessed = _reassess_person(world, row, year, count), year
        else:
            fetch_for_keeping(world, world.payees, payee, payees_end)
            count = _keep_entitlements(world, row, year, count)
        if holding.count > 0 or count > before or world.back_pay[row] > 0:  # a last year clears the amounts
            world.new_payees[listed], listed = row, listed + 1
        holding.first, holding.count = roll.first_entitlement + before, count - before
    roll.payees = listed
    for each in range(listed):
        world.payees[first_row + each] = world.new_payees[each]
    for each in range(count):
        world.entitlements[roll.first_entitlement + each] = world.new_entitlements[each]


@compilable
def _keep_entitlements(world: World, row: int, year: int, count: int) -> int:
    for each in entitlements_of(world, row):
        entitlement = world.entitlements[each]
        if entitlement.reindexed_pia > 0:
            entitlement.reindexed_pia = with_colas(
                world.law, entitlement.reindexed_pia, year - 1, year, False
            )
        world.new_entitlements[count] = entitlement
        count += entitlement.end > first_month(year)
    return count


@compilable
def _reassess_person(world: World, row: int, year: int, count: int) -> int:
    """Add the person's rows for the year to the `count` that are written, and return the new count."""
    record, spell, next_event = world.records[row], new_spell(), NEVER
    for source in range(FIRST_SPOUSE + record.marriages if record.authorized else 0):
        if not _is_open(world, row, source, year):
            continue
        spell.month = first_month(year)
        while spell.month <= last_month(year):
            spell.until, entitlement = NEVER, world.new_entitlements[count]
            if not reached(spell, record.gone) and _is_entitled(world, row, source, year, spell, entitlement):
                entitlement.first, entitlement.end = spell.month, spell.until
                count += 1
            spell.month = spell.until
        next_event = min(next_event, spell.month)
    award_year = min(record.award, record.gone) // 12 if record.disability_start != NEVER else 0
    world.next_assessment[row] = min(paid_in(next_event), award_year if award_year > year else NO_YEAR)
    return count


@compilable
def _is_open(world: World, row: int, source: int, year: int) -> bool:
    """Whether a record may pay the person anything. The review that first gives it a PIA tells the family."""
    record, worker = world.records[row], row
    if source >= FIRST_SPOUSE:
        marriage = world.marriages[record.first_marriage + source - FIRST_SPOUSE]
        worker = NOBODY if is_spent(world.law[year], marriage, first_month(year)) else marriage.spouse
    elif source >= FIRST_PARENT:
        may_be_child = world.disabled_child[row] or year <= record.birth_year + OLDEST_CHILD_AGE + 1
        worker = world.people[row].parent[source - FIRST_PARENT] if may_be_child else NOBODY
    return worker != NOBODY and world.waits_for[worker] != NO_PIA


@compilable
def _is_entitled(
    world: World, row: int, source: int, year: int, spell: Spell, entitlement: Entitlement
) -> bool:
    """If so, it fills in the entitlement."""
    record, number = world.records[row], NOBODY
    if source == OWN_RECORD:
        start = entitled_since(record, spell)
        is_paid = start != NEVER and not is_suspended(record, spell)
        worker, found = row, Finding(WORKER if is_paid else UNRELATED, start, 0)
    elif source < FIRST_SPOUSE:
        worker = world.people[row].parent[source - FIRST_PARENT]
        found = on_parents_record(world, row, source - FIRST_PARENT, year, spell)
    else:
        number = record.first_marriage + source - FIRST_SPOUSE
        worker, found = world.marriages[number].spouse, on_spouses_record(world, row, number, year, spell)
    if found.relation == UNRELATED or not has_pia(world, worker):
        return False
    theirs = world.records[worker]
    entitlement.worker, entitlement.marriage = worker, number
    entitlement.relation, entitlement.start = found.relation, found.month
    is_from_di = is_disabled(theirs, spell) and not has_converted_early(
        world.law[theirs.birth_year + 62], theirs, spell
    )
    entitlement.kind = kind_of(found.relation, is_from_di)
    entitlement.months_early = entitlement.months_delayed = entitlement.credits_before = 0
    entitlement.share, entitlement.factor, entitlement.reindexed_pia = 1.0, 1.0, 0.0
    entitlement.is_former_spouse = entitlement.awaits_award = entitlement.has_child_in_care = False
    entitlement.bears_workers_test = found.relation <= CHILD
    if found.relation == WORKER:
        age = _workers_factor(world, row, spell)
        entitlement.factor, entitlement.months_early, entitlement.months_delayed = age[:3]
        entitlement.credits_before = NEVER * age.is_adjusted
        entitlement.awaits_award = is_disabled(record, spell) and not reached(spell, record.award - 1)
        return True
    entitlement.shares_with_children = not reached(spell, theirs.children_until)
    if found.relation == SPOUSE:
        _reduce_spouse(world, record, world.marriages[number], spell, entitlement)
    elif found.relation == WIDOW:
        _reduce_widow(world, row, world.marriages[number], spell, entitlement)
    entitlement.share = share_of_pia(
        world.law, found.relation, record.birth_year, entitlement.start, theirs.death
    )
    if number != NOBODY and is_divorced(world.marriages[number], spell):
        entitlement.is_former_spouse = found.relation == SPOUSE or found.relation == WIDOW
        if entitlement.is_former_spouse:
            entitlement.share *= former_spouses_share(world.marriages[number])
        if found.relation == SPOUSE:
            entitlement.bears_workers_test = not is_spared_workers_test(
                world.marriages[number], theirs, spell
            )
    return True


@compilable
def _workers_factor(world: World, row: int, spell: Spell) -> AgeFactor:
    record, was_disabled = world.records[row], False
    cohort = world.law[record.birth_year + 62]
    if cohort.conversion_reduction > 0:
        amounts = amounts_in(world, row, spell)
        was_disabled = amounts.disabled or amounts.converted
    return workers_factor(cohort, record, was_disabled, spell)


@compilable
def _reduce_spouse(
    world: World, record: Record, marriage: Marriage, spell: Spell, entitlement: Entitlement
) -> None:
    """The reduction is set by the first month as a spouse, whatever happens later (section 202(q)(6)).

    At the full age it is adjusted for the months since without a reduced benefit (section 202(q)(7)).
    """
    full, has_full_age = record.full_retirement, reached(spell, record.full_retirement)
    if marriage.spouse_start == NEVER:
        marriage.spouse_start = marriage.spouse_end = entitlement.start
    marriage.spouse_months_credited += max(min(spell.month, full) - marriage.spouse_end, 0)
    marriage.spouse_end, entitlement.start = spell.until, marriage.spouse_start
    entitlement.credits_before = full * has_full_age
    early = max(full - marriage.spouse_start - marriage.spouse_months_credited * has_full_age, 0)
    entitlement.months_early, entitlement.factor = (
        early,
        early_factor(world.law[record.birth_year + 62], early, True),
    )


@compilable
def _reduce_widow(world: World, row: int, marriage: Marriage, spell: Spell, entitlement: Entitlement) -> None:
    record = world.records[row]
    full, at_62 = widow_full_retirement_month(world.law, record.born), record.born + 12 * 62
    early = widows_months_early(world.law, record.born, marriage.widow_start)
    # The reduction is adjusted twice (section 202(q)(7)).
    if early > 0 and reached(spell, full):
        entitlement.credits_before, early = full, max(early - marriage.widow_months_credited, 0)
    elif early > 0 and reached(spell, at_62):
        entitlement.credits_before, early = at_62, max(early - marriage.widow_months_credited_at_62, 0)
    entitlement.months_early = early
    entitlement.factor = widows_factor(world.law, record.born, marriage.widow_start, early)
    entitlement.has_child_in_care = during(spell, marriage.care_from, marriage.care_until)
    entitlement.workers_factor = _workers_factor(world, marriage.spouse, spell).factor
    if marriage.reindexed_in:
        year = paid_in(spell.month)
        entitlement.reindexed_pia = with_colas(
            world.law, marriage.reindexed_pia, marriage.reindexed_in, year, False
        )
    entitlement.has_filed_own = (
        record.retirement_start < marriage.widow_start
        or is_converted(record)
        or world.people[row].files_own_as_widow
    )
    # One who was disabled at the start is spared the reduction on their own PIA, and on all once retired.
    entitlement.spared = NOT_SPARED
    retired_first = record.retirement_start < record.disability_start  # and that claim then controls
    if record.disability_start <= marriage.widow_start < record.disability_end and not retired_first:
        is_unbroken = record.disability_end >= record.born + 12 * WIDOW_AGE  # a recovery before that ends it
        if is_disabled(record, spell):
            entitlement.spared = SPARED_OWN_PIA
        elif is_unbroken and reached(spell, record.retirement_start):
            entitlement.spared = SPARED_WHOLE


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
