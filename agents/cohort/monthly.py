"""A person's whole benefit for a month: their own, and what the best other record adds to it."""

from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.claiming import (
    benefit_scale,
    reduced,
    taken_as_lump_sum,
    widow_full_retirement_month,
    widow_reduced,
)
from ...institutions.benefits.family import spouses_excess, widow_limit
from ...institutions.benefits.kinds import Kind
from ...institutions.law.rounding import dollar_below
from ..lives.people import NOBODY
from ..lives.uncovered import public_pension
from .claims import WIDOW_AGE
from .entitlement import (
    CARING_SPOUSE,
    CARING_WIDOW,
    CHILD,
    SPOUSE,
    WIDOW,
    Entitlement,
    as_child,
    by_marriage,
    is_former_spouse,
)
from .family_maximum import within_maximum
from .own_benefit import as_if_claimed, entitled_since, is_disabled, own_benefit
from .schedule import may_be_child
from .sheet import Sheet, reached
from .state import Record, World, index, is_converted, is_stated, last_month, paid_in, tie_of, widened


@subroutine
def work_out(world: World, row: int, month: int, sheet: Sheet) -> None:
    """Fill the sheet for a month of the year that the records stand in."""
    person, record, year = world.people[row], world.records[row], index(paid_in(month))
    sheet.month, sheet.until, sheet.next_event, sheet.rival = month, last_month(year) + 1, NEVER, 0.0
    sheet.own_pia, sheet.own_benefit, sheet.months_early, sheet.months_delayed = 0.0, 0.0, 0, 0
    sheet.worker, sheet.excess, sheet.benefit = NOBODY, 0.0, 0.0
    sheet.kind = sheet.family_kind = Kind.NONE.value
    if reached(sheet, person.gone):
        return
    if entitled_since(record, sheet) != NEVER:
        sheet.own_pia, sheet.own_benefit, sheet.months_early, sheet.months_delayed = own_benefit(
            world, row, sheet
        )
        sheet.own_benefit -= taken_as_lump_sum(
            world.law[person.birth_year + 62], sheet.own_pia, sheet.months_delayed
        )
        sheet.kind = Kind.DISABLED_WORKER.value if is_disabled(record, sheet) else Kind.RETIRED_WORKER.value
    if may_be_child(person, year):
        for sex in range(2):
            _consider(world, row, NOBODY, as_child(world, row, sex, sheet), sheet)
    for marriage in range(person.marriages):
        if _may_add(world, row, marriage, sheet):
            _consider(world, row, marriage, by_marriage(world, row, widened(marriage), sheet), sheet)
    if sheet.excess > 0:
        sheet.family_kind = _kind_of_excess(world, sheet)
        sheet.kind = _kind_with_excess(world, row, sheet)

    law = world.law[year]
    if law.older_change != 0:
        reached(sheet, person.born + law.older_age_months)
    benefit = (sheet.own_benefit + sheet.excess) * benefit_scale(law, month - person.born)
    if law.adjusts_people and benefit > 0:
        adjustment = world.adjustments[row]
        benefit = min(benefit * (1 + adjustment.change) + adjustment.monthly, law.benefit_cap / 12)
    sheet.benefit = dollar_below(benefit)


@compilable
def _may_add(world: World, row: int, marriage: int, sheet: Sheet) -> bool:
    """A quick test that spares most people reading their spouse's record."""
    person, tie = world.people[row], tie_of(world, row, marriage)
    if min(world.records[row].spouse_claim, tie.widow_start) == NEVER and sheet.month >= tie.care_until:
        return False
    highest = float(world.highest_pia[person.spouse[marriage]])
    if highest == 0 or sheet.own_pia == 0 or sheet.kind == Kind.DISABLED_WORKER.value:
        return highest > 0
    if reached(sheet, tie.spouse_death) or sheet.month < tie.care_until or is_stated(world):
        return True
    as_spouse = highest * world.law[person.birth_year + 62].spouse_share
    sheet.rival = max(sheet.rival, as_spouse)
    return as_spouse > sheet.own_pia


@compilable
def _consider(world: World, row: int, marriage: int, entitlement: Entitlement, sheet: Sheet) -> None:
    if entitlement.worker != NOBODY:
        _keep_if_best(world, row, widened(marriage), entitlement, sheet)


@subroutine
def _keep_if_best(world: World, row: int, marriage: int, entitlement: Entitlement, sheet: Sheet) -> None:
    person, relation, share, early = world.people[row], entitlement.relation, entitlement.original, 0
    # A widow(er)'s benefit is set against one's own after any reduction, and a spouse's against the PIA.
    sheet.rival = max(
        sheet.rival, share * (sheet.own_pia / max(sheet.own_benefit, 1.0) if relation == WIDOW else 1.0)
    )
    if not is_former_spouse(person, marriage, relation, sheet):
        share = within_maximum(world, row, entitlement, sheet)
    if relation == WIDOW:
        benefit, early = _widows_benefit(world, row, marriage, entitlement, share, sheet)
        excess = max(benefit - sheet.own_benefit, 0.0)
    elif relation in (SPOUSE, CARING_SPOUSE):
        if relation == SPOUSE:
            full = world.records[row].full_retirement
            withheld = tie_of(world, row, marriage).spouse_months_withheld
            early = max(full - entitlement.start - (withheld if reached(sheet, full) else 0), 0)
        excess = spouses_excess(
            world.law[person.birth_year + 62], sheet.own_benefit, sheet.own_pia, share, early
        )
    else:
        excess = max(share - sheet.own_benefit, 0.0)
    now = world.law[paid_in(sheet.month)]
    if now.pension_offset > 0 and marriage != NOBODY:
        excess = max(
            excess - now.pension_offset * public_pension(person, paid_in(sheet.month)) * now.awi / 12, 0.0
        )
    if sheet.worker == NOBODY or excess > sheet.excess:
        sheet.worker, sheet.relation, sheet.marriage = entitlement.worker, relation, marriage
        sheet.original, sheet.within_maximum = entitlement.original, share
        sheet.family_months_early, sheet.excess = early, excess


@compilable
def _widows_benefit(
    world: World, row: int, marriage: int, entitlement: Entitlement, share: float, sheet: Sheet
) -> tuple[float, int]:
    """The benefit and its months of reduction. The worker's own early claim sets a limit."""
    law, person, tie = world.law, world.people[row], tie_of(world, row, marriage)
    born, workers = widened(person.born), own_benefit(world, entitlement.worker, sheet)
    full = widow_full_retirement_month(law, born)
    early = max(full - entitlement.start - (tie.widow_months_withheld if reached(sheet, full) else 0), 0)
    spared = _spared_by_disability(world.records[row], entitlement.start, share, sheet)
    benefit = spared + widow_reduced(law, born, share - spared, early)
    if spared > 0 and sheet.kind == Kind.DISABLED_WORKER.value:
        benefit -= sheet.own_pia - sheet.own_benefit  # any reduction of the disability benefit itself
    if workers.benefit < workers.pia:
        raised_by_reform = max(entitlement.original / workers.pia, 1.0)
        benefit = min(benefit, raised_by_reform * widow_limit(workers.pia, workers.benefit))

    now = law[paid_in(sheet.month)]
    joint_terms = law[min(person.birth_year + 62, paid_in(sheet.month))]  # a widow(er) may be under 62
    joint_share = joint_terms.joint_survivor_share * (not person.divorced[marriage])
    if now.couple_share > 0 or joint_share > 0:  # reforms that look at what the couple would have had
        terms = law[min(person.birth_year + 62, entitlement.start // 12)]
        own = max(sheet.own_benefit, reduced(terms, now.spouse_share * workers.pia, early, True))
        couples = workers.benefit + own
        if now.couple_counts_own:
            couples = as_if_claimed(world, entitlement.worker, workers) + sheet.own_benefit
        # The cap is an average earner's of the late worker's own cohort, with the COLAs since.
        late = world.people[entitlement.worker]
        then = law[min(late.birth_year + 62, late.death // 12)]
        cap = now.couple_cap * then.average_earners_pia * now.cola_index / then.cola_index
        benefit = max(benefit, min(now.couple_share * couples, cap))
        benefit = max(benefit, (joint_share > 0) * own + joint_share * workers.benefit)
    return benefit, min(early, full - born - 12 * WIDOW_AGE) * (spared < share)


@compilable
def _spared_by_disability(record: Record, start: int, share: float, sheet: Sheet) -> float:
    """The part of a widow(er)'s share that bears no reduction for age, for one who was disabled at its start.

    It is one's own PIA while disabled, and all once that benefit is converted (section 202(q)(3)).
    """
    if not record.disability_start <= start < record.disability_end:
        return 0.0
    if is_disabled(record, sheet):
        return min(sheet.own_pia, share)
    return share * is_converted(record)


@compilable
def _kind_of_excess(world: World, sheet: Sheet) -> int:
    of_disabled = is_disabled(world.records[sheet.worker], sheet)
    if sheet.relation == SPOUSE or sheet.relation == CARING_SPOUSE:
        return Kind.SPOUSE_OF_DISABLED.value if of_disabled else Kind.SPOUSE_OF_RETIRED.value
    if sheet.relation == CHILD:
        return Kind.CHILD_OF_DISABLED.value if of_disabled else Kind.CHILD_OF_RETIRED.value
    if sheet.relation == WIDOW:
        return Kind.WIDOW.value
    return Kind.WIDOWED_PARENT.value if sheet.relation == CARING_WIDOW else Kind.SURVIVING_CHILD.value


@compilable
def _kind_with_excess(world: World, row: int, sheet: Sheet) -> int:
    """What a person is counted as, when the sheet's kind is so far that of their own benefit."""
    record, retired = world.records[row], sheet.kind == Kind.RETIRED_WORKER.value
    if sheet.kind == Kind.DISABLED_WORKER.value:
        return Kind.DISABLED_WORKER.value
    if retired and (sheet.relation == SPOUSE or sheet.relation == CARING_SPOUSE):
        return Kind.RETIRED_WORKER_AND_SPOUSE.value
    if retired and sheet.relation == WIDOW:
        # Once the survivor benefit is the larger, filing on one's own record changes only the label.
        filed_first = record.retirement_start < tie_of(world, row, sheet.marriage).widow_start
        if filed_first or is_converted(record) or world.people[row].files_own_as_widow:
            return Kind.RETIRED_WORKER_AND_WIDOW.value
    return sheet.family_kind
