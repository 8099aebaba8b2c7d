"""A case as a household. The worker comes first, and then the family in its order."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from ...calibration.support.errors import InputError
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.cases import Case, Relative, attainment_month, month_of, month_text
from ...institutions.benefits.claiming import retirement_ages
from ...institutions.benefits.entitlement import DIVORCE_AFTER_MONTHS
from ...institutions.law import Law
from .households import Household, Marriage, Member

DISABLED_CHILD_AGE = 22  # the disability must begin before it (section 202(d)(1)(B))
_ADULT_AGE = 18


def household_of(law: Law, case: Case) -> Household:
    """Anyone whom a relative married later comes last, as a person with no record."""
    marriages = _marriages(case)
    members = [_worker(law, case)]
    for relative in case.family:
        is_child = relative.relation == "child"
        members.append(_child(law, case, relative) if is_child else _spouse(law, case, relative))
    for place, relative in enumerate(case.family, start=1):
        if relative.remarriage_month is not None:
            marriages.append(Marriage(place, len(members), relative.remarriage_month))
            members.append(Member(relative.birth_date))
    return Household(members, marriages)


def spouse_of(case: Case) -> int:
    """The place of the worker's last spouse who was not divorced, or 0 if there is none."""
    weddings = [
        (one.wedding_month or 0, one.relation.endswith("with_child"), place)
        for place, one in enumerate(case.family, start=1)
        if one.relation != "child" and not one.is_former_spouse
    ]
    return max(weddings)[-1] if weddings else 0


def _member(law: Law, person: Case | Relative, claim: int | None, is_widowed: bool) -> Member:
    """The living claim at the full age unless they say otherwise, and the dead never did.

    One claim serves for a survivor's benefit too. Where no death is known, that would be taken at once.
    """
    details = person.details
    if claim is None:
        born = attainment_month(person.birth_date)
        full = born + retirement_ages(law[born // 12 + 62], details.relief)[1]
        claim = NEVER if person.death_date else int(full)
    as_survivor = details.survivor_claim_month
    return Member(
        person.birth_date,
        person.earnings,
        claim_month=claim,
        survivor_claim_month=claim * is_widowed if as_survivor is None else as_survivor,
        suspend_month=details.suspend_month,
        resume_month=details.resume_month,
        onset_date=person.onset_date,
        recovery_month=details.recovery_month,
        death_month=_month(person.death_date),
        aime=details.aime,
        insured=details.aime is not None,
        work_stops_month=details.work_stops_month,
    )


def _worker(law: Law, case: Case) -> Member:
    claim = case.entitlement_month if case.kind == "retirement" else case.details.claim_month
    is_widowed = any(one.death_date for one in case.family if one.relation != "child")
    # A gap in the record may be uncovered work. That is likelier where another is named as the carer.
    has_carer = any(one.relation.endswith("with_child") for one in case.family)
    return replace(
        _member(law, case, claim, is_widowed), stays_home=not has_carer or 0 in case.earnings.values()
    )


def _spouse(law: Law, case: Case, spouse: Relative) -> Member:
    claim, start = spouse.details.claim_month, spouse.entitlement_month
    is_carer, is_widow = spouse.relation.endswith("with_child"), spouse.relation.endswith("widow")
    if start is not None and not (is_carer or is_widow):  # filing for either is filing for both
        claim = start if claim is None else min(claim, start)
    member = _member(law, spouse, claim, bool(case.death_date))
    member = replace(member, side=1, cares_for_disabled=is_carer, family_from_month=start or 0)
    if start is None or is_carer:
        return member
    if spouse.relation == "disabled_widow" and not spouse.onset_date:
        member = replace(member, onset_date=spouse.birth_date)
    return replace(member, survivor_claim_month=start) if is_widow else member


def _child(law: Law, case: Case, child: Relative) -> Member:
    other_parent = spouse_of(case) if child.other_parent is None else child.other_parent
    born, onset = attainment_month(child.birth_date), _month(child.onset_date)
    has_begun = onset <= max(case.benefit_month, born + 12 * _ADULT_AGE)
    return replace(
        _member(law, child, child.details.claim_month, False),
        parents=(0, other_parent) if other_parent else (0,),
        family_from_month=child.entitlement_month or 0,
        disabled_child=has_begun and is_disabled_in_time(child),
        leaves_school_month=child.leaves_school_month,
    )


def is_disabled_in_time(child: Relative) -> bool:
    return _month(child.onset_date) < attainment_month(child.birth_date) + 12 * DISABLED_CHILD_AGE


def _marriages(case: Case) -> list[Marriage]:
    """An undated marriage lasted long enough. If it did not end in divorce, it followed those that did."""
    spouses = [(place, one) for place, one in enumerate(case.family, start=1) if one.relation != "child"]
    last_divorce = max((one.divorce_month or 1 for _, one in spouses), default=1)
    marriages = []
    for place, one in spouses:
        wedding = (
            (0 if one.is_former_spouse else last_divorce) if one.wedding_month is None else one.wedding_month
        )
        divorce = one.divorce_month or (DIVORCE_AFTER_MONTHS if one.is_former_spouse else NEVER)
        end = min(divorce, _month(one.death_date), _month(case.death_date))
        if one.is_former_spouse and one.wedding_month and not one.divorce_month:
            raise InputError(f"family member {place} has a wedding but no divorce; add divorce_month")
        if wedding > end:
            raise InputError(
                f"family member {place}'s marriage ends in {month_text(end)}, before it begins; "
                "check wedding_month"
            )
        if one.remarriage_month is not None and one.remarriage_month < end:
            raise InputError(f"family member {place} marries again before a divorce or the worker's death")
        marriages.append(Marriage(0, place, wedding, divorce))
    _check_one_at_a_time(case, marriages)
    return marriages


def _check_one_at_a_time(case: Case, marriages: list[Marriage]) -> None:
    lasting = sorted((each.wedding_month, each.other) for each in marriages if each.divorce_month == NEVER)
    for (_, earlier), (wedding, later) in pairwise(lasting):
        if wedding < _month(case.family[earlier - 1].death_date):
            raise InputError(
                f"family members {earlier} and {later} are married to the worker at once; "
                "make one divorced, or give the first's death_date and the second's wedding_month"
            )


def _month(day: date | None) -> int:
    return month_of(day) if day else NEVER
