"""Decides entitlements at events, and keeps them in between.

The calendar says whose may change in a year. For each of those people, every record that they could draw on
is gone through spell by spell, and each spell of entitlement becomes a row. Everyone else's rows stand.
"""

from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import FIRST_COHORT, NEVER, NO_YEAR
from ...institutions.benefits.claiming import (
    has_converted_early,
)
from ...institutions.benefits.entitlement import (
    CHILD,
    SPOUSE,
    UNRELATED,
    WIDOW,
    WORKER,
    Finding,
    former_spouses_share,
    is_divorced,
    is_spared_workers_test,
    is_spent,
    share_of_pia,
)
from ...institutions.benefits.kinds import kind_of
from ...institutions.benefits.months import (
    Spell,
    first_month,
    last_month,
    new_spell,
    paid_in,
    reached,
)
from ...institutions.benefits.pia import with_colas
from ...institutions.benefits.record import (
    entitled_since,
    is_disabled,
    is_suspended,
)
from ..lives.people import NOBODY
from ..sample.sample import OLDEST_CHILD_AGE
from .fetching import fetch_for_assessment, fetch_for_keeping
from .reductions import factor_of_worker, reduce_spouse, reduce_widow
from .relatives import on_parents_record, on_spouses_record
from .world import (
    NO_PIA,
    CohortRoll,
    Entitlement,
    World,
    entitlements_of,
    has_pia,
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
        age = factor_of_worker(world, row, spell)
        entitlement.factor, entitlement.months_early, entitlement.months_delayed = age[:3]
        entitlement.credits_before = NEVER * age.is_adjusted
        entitlement.awaits_award = is_disabled(record, spell) and not reached(spell, record.award - 1)
        return True
    entitlement.shares_with_children = not reached(spell, theirs.children_until)
    if found.relation == SPOUSE:
        reduce_spouse(world, record, world.marriages[number], spell, entitlement)
    elif found.relation == WIDOW:
        reduce_widow(world, row, world.marriages[number], spell, entitlement)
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
