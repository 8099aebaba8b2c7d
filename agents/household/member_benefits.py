"""What each member of a stepped household gets for a month, and why some get nothing.

The amounts are the engine's. A reason puts into words the condition that the engine found to be unmet.
"""

from collections.abc import Sequence
from itertools import pairwise

from ...calibration.support.timeline import NEVER
from ...institutions.benefits.amounts import in_month, pia_in
from ...institutions.benefits.cases import MemberBenefit, Relative, RelativeBenefit, Workings, month_text
from ...institutions.benefits.claiming import WIDOW_AGE
from ...institutions.benefits.entitlement import WIDOW, Finding, Reason, bars_widow, last_onset_for_widow
from ...institutions.benefits.kinds import KIND_NAMES, Kind
from ...institutions.benefits.months import paid_in, spell_from
from ...institutions.benefits.record import is_suspended
from ...institutions.law.rounding import dollar_below
from ..cohort.benefits import Benefit, reformed
from ..cohort.claims import earliest_claim, planned_claim, waiting_months, waiting_period_start
from ..cohort.relatives import on_parents_record, on_spouses_record
from ..cohort.world import World, amounts_in
from ..lives.people import NOBODY
from .case_household import DISABLED_CHILD_AGE, is_disabled_in_time
from .households import Households

_CHANGES = (  # the causes of each of `Reformed`
    "a change in all benefits, or in those from an age",
    "COLAs that are capped, or that go by income or age",
    "a means test, or the price of a joint and survivor benefit",
    "an addition or supplement",
    "the cap on benefits",
)
_SAID = {
    Reason.NONE: "the worker's record pays them nothing",
    Reason.NEWLY_MARRIED: "married for under a year (section 216(b))",
    Reason.SUSPENDED: "their own benefits are suspended until {}, and with them all others (section 202(z))",
    Reason.WORKER_SUSPENDED: "the worker has suspended benefits until {} (section 202(z))",
    Reason.RECOVERED: "the disability ended in {}, before 60 (section 202(e)(1))",
    Reason.WORKER_UNINSURED: "the worker died uninsured",
    Reason.WORKER_NOT_FULLY_INSURED: (
        "the worker had too few credits for any survivors but children and their carer"
    ),
}


def benefits_in(
    stepped: Households, month: int, family: Sequence[Relative]
) -> tuple[list[MemberBenefit], list[Workings]]:
    """For a case's household: everyone's totals, and what leads to them."""
    world, (worker, *_) = stepped.rolls.world, stepped.rows[0].tolist()
    members, workings = [], []
    for relative, row in zip([None, *family], stepped.rows[0].tolist(), strict=False):
        benefit = stepped.benefit(row, month)
        if relative is None:
            reason = "" if benefit.total else _own_reason(world, worker, month)
        else:
            reason = "" if benefit.excess else _family_reason(world, row, worker, relative, benefit, month)
        entitled_to = benefit.own_benefit + benefit.excess
        stages = reformed(world, row, entitled_to, paid_in(month), month)
        members.append(_totals(stepped, row, benefit, stages.capped / (entitled_to or 1), month, reason))
        steps = _family_steps(
            world, benefit, month, relative.relation if relative else "", members[-1].family_benefit
        )
        changes = [
            (cause, float(after - before))
            for cause, (before, after) in zip(_CHANGES, pairwise([entitled_to, *stages]), strict=True)
            if abs(after - before) >= 0.01
        ]
        workings.append(Workings(steps, _other_rule(world, benefit), float(entitled_to), changes))
    return members, workings


def _totals(
    stepped: Households, row: int, benefit: Benefit, scale: float, month: int, reason: str
) -> MemberBenefit:
    """A reform's changes to the whole benefit fall on its two parts in proportion."""
    world, paid = stepped.rolls.world, round(stepped.paid_for(row, month), 2)
    own, family = (int(dollar_below(scale * part)) for part in (benefit.own_benefit, benefit.excess))
    family_kind = world.entitlements[benefit.other].kind if benefit.excess else Kind.NONE
    kinds, total = (KIND_NAMES[benefit.kind], KIND_NAMES[family_kind]), int(benefit.total)
    return MemberBenefit(*kinds, benefit.own_pia, own, family, total, paid, reason)


def _other_rule(world: World, benefit: Benefit) -> str:
    if not benefit.excess or (entitlement := world.entitlements[benefit.other]).relation != WIDOW:
        return ""
    whole = benefit.own_benefit + benefit.excess
    if benefit.is_raised:
        return f"raised to a mother's or father's ${whole:,.2f} (section 202(q)(5))"
    if abs(more := whole - benefit.within_maximum * entitlement.factor) < 1:
        return ""
    if more < 0:
        return f"held to ${whole:,.2f} by an early claim (section 202(e)(2)(D) or 202(q)(3))"
    cause = "the disability" if entitlement.spared else "the reform's share of the couple's benefits"
    return f"raised to ${whole:,.2f} by {cause}"


def _family_steps(world: World, benefit: Benefit, month: int, relation: str, paid: int) -> RelativeBenefit:
    if benefit.other == NOBODY:
        return RelativeBenefit(relation, None, 0.0, 0.0, 0, 0)
    entitlement, spell, reindexed = world.entitlements[benefit.other], spell_from(month), None
    if entitlement.relation == WIDOW:
        pia = in_month(world.law, entitlement.reindexed_pia, False, paid_in(month), spell)
        reindexed = (
            float(pia)
            if pia > pia_in(world.law, amounts_in(world, entitlement.worker, spell), spell)
            else None
        )
    shares, early = (
        (benefit.original, benefit.within_maximum),
        int(entitlement.months_early) * (not benefit.is_raised),
    )
    return RelativeBenefit(relation, reindexed, *shares, early, paid)


def _text(month: int) -> str:
    return month_text(int(month))


def _own_reason(world: World, row: int, month: int) -> str:
    person, claim = world.people[row], planned_claim(world, row)
    if month >= person.gone:
        return f"died in {_text(person.gone)}"
    if is_suspended(world.records[row], spell_from(month)):
        return f"benefits are suspended until {_text(world.records[row].suspended_until)}"
    if person.onset <= month < claim:
        if month >= person.recovery:
            return f"the disability ended in {_text(person.recovery)}, and retirement has not begun"
        if month < (start := waiting_period_start(world, row) + waiting_months(world, row, paid_in(month))):
            return f"disability benefits cannot start until {_text(start)}, after the waiting period"
        return "not insured for disability benefits"
    if month < claim:
        return "no claim is given" if claim == NEVER else f"benefits are not claimed until {_text(claim)}"
    return "not insured: too few credits"


def _family_reason(
    world: World, row: int, worker: int, relative: Relative, benefit: Benefit, month: int
) -> str:
    record, year, spell = world.records[row], paid_in(month), spell_from(month)
    if not record.born <= month < record.gone:
        return "not yet born" if month < record.born else f"died in {_text(record.gone)}"
    if benefit.other != NOBODY:
        if benefit.within_maximum == 0 < benefit.original:
            return "the family maximum leaves nothing after the worker's own benefit"
        return "the benefit on their own record is the larger (section 202(k)(3))"
    if relative.relation == "child":
        found = on_parents_record(world, row, world.people[worker].sex, year, spell)
    else:  # the marriage to the worker is the spouse's first
        found = on_spouses_record(world, row, record.first_marriage, year, spell)
    if found.reason == Reason.WORKER_NOT_ENTITLED:
        reason = f"the worker is not entitled ({_own_reason(world, worker, month)})"
        return reason + ", nor eligible two years after the divorce" * relative.is_former_spouse
    if found.reason in _SAID:
        return _SAID[Reason(found.reason)].format(_text(found.month))
    if relative.relation == "child":
        return _childs_reason(world, row, relative, found)
    return _spouses_reason(world, row, relative, found, month)


def _childs_reason(world: World, row: int, child: Relative, found: Finding) -> str:
    if found.reason == Reason.NOT_CLAIMED:
        return f"not claimed until {_text(found.month)}"
    if world.people[row].disabled_child:
        return f"the disability ended in {_text(found.month)}"
    if child.onset_date and not is_disabled_in_time(child):
        return f"the disability began after turning {DISABLED_CHILD_AGE} (section 202(d)(1))"
    return (
        f"too old from {_text(found.month)}: a child must be under 18, at school until just past 19, "
        f"or disabled before {DISABLED_CHILD_AGE} (section 202(d)(1))"
    )


def _spouses_reason(world: World, row: int, spouse: Relative, found: Finding, month: int) -> str:
    record = world.records[row]
    marriage = world.marriages[record.first_marriage]
    if found.reason == Reason.NOT_YET_MARRIED:
        return f"not married until {_text(found.month)}"
    if found.reason == Reason.SHORT_MARRIAGE:
        return (
            f"the marriage lasted under {'ten years' if marriage.is_divorce else 'nine months'} (section 216)"
        )
    is_widowed = month >= marriage.spouse_death
    wedding = world.marriages[record.first_marriage + 1].wedding if record.marriages > 1 else NEVER
    if found.reason == Reason.MARRIED_AGAIN or (
        wedding <= month and bars_widow(record, record.onset, wedding)
    ):
        return f"married again in {_text(wedding)}" + f", before {WIDOW_AGE}" * bool(is_widowed)
    if spouse.relation.endswith("with_child") and month < record.arrival:
        return f"not claimed until {_text(record.arrival)}"
    return _why_not_claimed(world, row, bool(is_widowed), month)


def _why_not_claimed(world: World, row: int, is_widowed: bool, month: int) -> str:
    record = world.records[row]
    widow_age = record.born + world.law[record.birth_year + WIDOW_AGE].widow_age_months
    first = widow_age if is_widowed else earliest_claim(world, row)
    if month >= first:
        claim = world.stated[row].survivor_claim if is_widowed else planned_claim(world, row)
        return "never claimed" if claim == NEVER else f"not claimed until {_text(claim)}"
    if is_widowed and last_onset_for_widow(world.marriages[record.first_marriage]) < record.onset <= month:
        return (
            "the disability began over seven years after the death, and after any listed child "
            "turned 16 (section 202(e)(4))"
        )
    if is_widowed and record.onset <= month:
        return "a disabled widow(er) must be 50, have claimed and have waited five months (section 202(e))"
    section = "202(e) and (g)" if is_widowed else "202(b)(1)"
    return f"too young until {_text(first)}, with no child under 16 listed in care (section {section})"
