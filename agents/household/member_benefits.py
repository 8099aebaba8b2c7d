"""What each member of a stepped household gets for a month, and why some get nothing.

The amounts are the engine's. A reason only names the condition that the engine's records show to be unmet.
"""

from collections.abc import Sequence

from ...calibration.support.timeline import NEVER
from ...institutions.benefits.cases import MemberBenefit, Relative, RelativeBenefit, month_text
from ...institutions.benefits.claiming import benefit_scale
from ...institutions.benefits.kinds import KIND_NAMES
from ...institutions.law.rounding import dollar_below
from ..cohort.amounts import amounts_in, in_month, pia_in
from ..cohort.claims import (
    SPOUSE_AFTER_MONTHS,
    WIDOW_AFTER_MONTHS,
    WIDOW_AGE,
    bars_widow,
    earliest_claim,
    last_onset_for_widow,
    lasted_long_enough,
    planned_claim,
    waiting_months,
    waiting_period_start,
)
from ..cohort.entitlement import WIDOW, child_benefit_end
from ..cohort.own_benefit import entitled_since
from ..cohort.sheet import Sheet
from ..cohort.state import FULLY_INSURED, UNINSURED, World, paid_in, tie_of
from ..lives.people import NOBODY
from .case_household import DISABLED_CHILD_AGE, is_disabled_in_time
from .households import Households


def benefits_in(
    stepped: Households, month: int, family: Sequence[Relative]
) -> tuple[list[RelativeBenefit], list[MemberBenefit]]:
    """For a case's household: the steps of each relative's family benefit, and everyone's totals."""
    world, (worker, *rows) = stepped.rolls.world, stepped.rows[0].tolist()
    sheet = stepped.sheet(worker, month)
    relatives = []
    members = [_totals(world, worker, sheet, "" if sheet.benefit else _own_reason(world, worker, month))]
    for relative, row in zip(family, rows, strict=False):
        sheet = stepped.sheet(row, month)
        reason = "" if sheet.excess else _family_reason(world, row, worker, relative, sheet)
        members.append(_totals(world, row, sheet, reason))
        relatives.append(_family_steps(world, row, sheet, relative.relation, members[-1].family_benefit))
    return relatives, members


def _totals(world: World, row: int, sheet: Sheet, reason: str) -> MemberBenefit:
    scale = benefit_scale(world.law[paid_in(sheet.month)], sheet.month - world.people[row].born)
    own, family = (int(dollar_below(scale * part)) for part in (sheet.own_benefit, sheet.excess))
    kinds, total = (KIND_NAMES[sheet.kind], KIND_NAMES[sheet.family_kind]), int(sheet.benefit)
    return MemberBenefit(*kinds, float(sheet.own_pia), own, family, total, total, reason)


def _family_steps(world: World, row: int, sheet: Sheet, relation: str, benefit: int) -> RelativeBenefit:
    if sheet.worker == NOBODY:
        return RelativeBenefit(relation, None, 0.0, 0.0, 0, 0)
    reindexed = None
    if sheet.relation == WIDOW:
        pia = float(in_month(world.law, tie_of(world, row, sheet.marriage).reindexed_pia, False, sheet))
        reindexed = pia if pia > pia_in(world.law, amounts_in(world, sheet.worker, sheet), sheet) else None
    shares = float(sheet.original), float(sheet.within_maximum)
    return RelativeBenefit(relation, reindexed, *shares, int(sheet.family_months_early), benefit)


def _text(month: int) -> str:
    return month_text(int(month))


def _own_reason(world: World, row: int, month: int) -> str:
    person, claim = world.people[row], planned_claim(world, row)
    if month >= person.gone:
        return f"died in {_text(person.gone)}"
    if person.onset <= month < claim:
        if month >= person.recovery:
            return f"the disability ended in {_text(person.recovery)}, and retirement has not begun"
        if month < (start := waiting_period_start(world, row) + waiting_months(world, row)):
            return f"disability benefits cannot start until {_text(start)}, after the waiting period"
        return "not insured for disability benefits"
    if month < claim:
        return "no claim is given" if claim == NEVER else f"benefits are not claimed until {_text(claim)}"
    return "not insured: too few credits"


def _family_reason(world: World, row: int, worker: int, relative: Relative, sheet: Sheet) -> str:
    person, month = world.people[row], int(sheet.month)
    if not person.born <= month < person.gone:
        return "not yet born" if month < person.born else f"died in {_text(person.gone)}"
    if sheet.worker != NOBODY:
        if sheet.within_maximum == 0 < sheet.original:
            return "the family maximum leaves nothing after the worker's own benefit"
        return "the benefit on their own record is the larger (section 202(k)(3))"
    if relative.relation == "child":
        reason = _childs_reason(world, row, relative, month)
    else:
        reason = _spouses_reason(world, row, worker, relative, month)
    return reason or _workers_reason(world, worker, relative, sheet)


def _childs_reason(world: World, row: int, child: Relative, month: int) -> str:
    person, end = world.people[row], child_benefit_end(world, row)
    if month < end:
        return f"not claimed until {_text(person.arrival)}" if month < person.arrival else ""
    if person.disabled_child:
        return f"the disability ended in {_text(end)}"
    if child.onset_date and not is_disabled_in_time(child):
        return f"the disability began after turning {DISABLED_CHILD_AGE} (section 202(d)(1))"
    return (
        f"too old from {_text(end)}: a child must be under 18, in secondary school and under 19, "
        f"or disabled before {DISABLED_CHILD_AGE} (section 202(d)(1))"
    )


def _spouses_reason(world: World, row: int, worker: int, spouse: Relative, month: int) -> str:
    """The marriage to the worker is the spouse's first."""
    person, is_widowed = world.people[row], month >= world.people[worker].gone
    if month < person.married[0]:
        return f"not married until {_text(person.married[0])}"
    if month >= person.ended[0] and not lasted_long_enough(world, row, 0, WIDOW_AFTER_MONTHS):
        needed = "ten years" if person.divorced[0] else "nine months"
        return f"the marriage lasted under {needed} (section 216)"
    widow_age = person.born + world.law[person.birth_year + WIDOW_AGE].widow_age_months
    has_remarried = person.marriages > 1 and person.married[1] <= month
    if has_remarried and (not is_widowed or bars_widow(person, person.married[1])):
        return f"married again in {_text(person.married[1])}" + f", before {WIDOW_AGE}" * bool(is_widowed)
    if spouse.relation.endswith("with_child") and month < person.arrival:
        return f"not claimed until {_text(person.arrival)}"
    first = widow_age if is_widowed else earliest_claim(world, row)
    if month < first and not tie_of(world, row, 0).care_from <= month < tie_of(world, row, 0).care_until:
        if is_widowed and last_onset_for_widow(tie_of(world, row, 0)) < person.onset <= month:
            return (
                "the disability began over seven years after the death, and after any listed child "
                "turned 16 (section 202(e)(4))"
            )
        if is_widowed and person.onset <= month:
            return (
                "a disabled widow(er) must be 50, have claimed and have waited five months (section 202(e))"
            )
        section = "202(e) and (g)" if is_widowed else "202(b)(1)"
        return f"too young until {_text(first)}, with no child under 16 listed in care (section {section})"
    claim = world.stated[row].survivor_claim if is_widowed else planned_claim(world, row)
    if first <= month < claim:
        return "never claimed" if claim == NEVER else f"not claimed until {_text(claim)}"
    if not is_widowed and month < min(person.married[0] + SPOUSE_AFTER_MONTHS, person.ended[0]):
        return "married for under a year (section 216(b))"
    return ""


def _workers_reason(world: World, worker: int, relative: Relative, sheet: Sheet) -> str:
    record, month = world.records[worker], int(sheet.month)
    if month >= world.people[worker].gone:
        if UNINSURED < record.insured_at_death < FULLY_INSURED:
            return "the worker had too few credits for any survivors but children and their carer"
        return "the worker died uninsured"
    if entitled_since(record, sheet) != NEVER:
        return "the worker's record pays them nothing"
    reason = f"the worker is not entitled ({_own_reason(world, worker, month)})"
    return reason + ", nor eligible two years after the divorce" * relative.is_former_spouse
