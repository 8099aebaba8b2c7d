"""What an answer assumed or left out, and why anyone gets nothing."""

from collections import Counter
from collections.abc import Iterator

from ...calibration.files.formats.series import spans
from ...calibration.files.records import EarningsRecord
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, NEVER
from ...institutions.benefits.cases import (
    Award,
    Case,
    MemberBenefit,
    Relative,
    attainment_month,
    month_of,
    month_text,
)
from ..engine.plans import Plan, plans_under
from .claims import Question, own_record

_YOUNGEST_EARNER = 10  # pay before this age more likely shows a wrong date
_DEEMED_AT_ANY_AGE = 12 * 1954  # for those born from then on (Bipartisan Budget Act of 2015, section 831)
_WINDFALL_REPEALED = 12 * 2024  # by the Social Security Fairness Act of 2023
_WINDFALL = "leaves out windfall elimination, by which the non-covered pension cut benefits through 2023"


def people_of(record: EarningsRecord) -> list[EarningsRecord]:
    return [record, *map(own_record, record.family)]


def member_names(record: EarningsRecord) -> list[str]:
    """The worker, and then each relative's id, or else the relation, numbered if it comes more than once."""
    counts, seen = Counter(member.relation for member in record.family), Counter[str]()
    names = ["worker"]
    for member in record.family:
        seen[member.relation] += 1
        usual = member.relation.replace("_", " ") + f" {seen[member.relation]}" * (
            counts[member.relation] > 1
        )
        names.append(usual if (given := own_record(member).id) is None else str(given))
    return names


def is_approximate(record: EarningsRecord, month: int) -> bool:
    return any(
        one.approximate or "salary" in one.work or _has_windfall(one, month) for one in people_of(record)
    )


def notes_of(question: Question, scenario: str, case: Case, award: Award, detailed: bool) -> list[str]:
    record, month = question.record, month_text(case.benefit_month)
    notes = [*record.notes, *_scenario_notes(question, scenario, case)]
    notes += question.pay(record, case.details.claim_month).notes()
    notes += _own_notes(question, record, case, case.benefit_month, award.members[0])
    if record.survivor_claim and all(member.relation == "child" for member in record.family):
        notes.append("The survivor's claim changes nothing, since no spouse is given.")
    first_cut = max(question.claiming_months()[0], _pension_month(record))
    if detailed and _has_windfall(record, first_cut) and not _has_windfall(record, case.benefit_month):
        notes.append(f"An amount for a month before 2024 {_WINDFALL}.")
    if award.members[0].reason and case.kind != "survivor":
        notes.append(f"The worker gets $0 for {month}: {award.members[0].reason}.")
    if award.first_month is not None and award.first_month > case.entitlement_month:
        notes.append(
            f"The worker is not insured for a benefit from {month_text(case.entitlement_month)}. "
            f"This is the retirement benefit from {month_text(award.first_month)}."
        )
    if detailed and case.kind == "retirement" and award.insured:
        notes += _earnings_test_notes(question, case)
    relatives = zip(member_names(record)[1:], record.family, case.family, award.members[1:], strict=True)
    for name, member, relative, amounts in relatives:
        own = own_record(member)
        theirs = [*own.notes, *question.relatives_pay(member).notes()]
        theirs += _own_notes(question, own, relative, case.benefit_month, amounts)
        theirs += _claim_notes(question, relative)
        theirs += _relatives_notes(case, relative, amounts)
        notes += [f"{name[:1].upper()}{name[1:]}: {note}" for note in theirs]
    return notes


def _scenario_notes(question: Question, scenario: str, case: Case) -> Iterator[str]:
    calculator, born = question.calculator, case.birth_date
    asked = question.own_claim(question.record) or question.baseline.full_retirement_month(born)
    if (claim := case.details.claim_month) is not None and claim > asked:
        yield f"Under {scenario} benefits cannot start before {month_text(claim)}, which is shown."
    if any(plan.deal is not Plan.deal for plan in plans_under(calculator.rules)):
        yield f"Under {scenario} this is the formula's benefit, before any account, annuity or offset."
    if calculator is not question.baseline and any(one.pia for one in people_of(question.record)):
        yield (
            f"Under {scenario} a known PIA follows the formula, but not a change in which earnings count; "
            "that needs the earnings record."
        )


def _own_notes(
    question: Question, record: EarningsRecord, person: Case | Relative, month: int, amounts: MemberBenefit
) -> Iterator[str]:
    if record.pia:
        yield (
            f"The PIA of ${record.pia:,.2f} is read as of January to November {FIRST_PROJECTED_YEAR}, before "
            "that December's COLA. It moves with the average wage until eligibility, and then with each COLA."
        )
    last = person.death_date.year + 1 if person.death_date else NEVER  # the last pay may come late
    lived = range(person.birth_date.year + _YOUNGEST_EARNER, last + 1)
    if odd := [year for year, pay in record.earnings.items() if pay and year not in lived]:
        yield f"Pay for {spans(odd)} falls before age {_YOUNGEST_EARNER} or after the death; check the dates."
    if _has_windfall(record, month):
        yield f"An approximation: it {_WINDFALL}."
    has_claim = person.details.claim_month is not None
    if isinstance(person, Relative) and person.relation.endswith("spouse") and person.entitlement_month:
        has_claim = True
    if person.death_date and not (has_claim or person.onset_date) and (person.earnings or record.pia):
        if month_of(person.death_date) > question.baseline.earliest_month(person.birth_date):
            yield "Taken to have died without claiming; a `claim` would change a widow(er)'s benefit."
    elif (
        isinstance(person, Relative)
        and not (has_claim or person.onset_date)
        and (person.earnings or record.pia)
    ):
        yield "Their own retirement benefit is taken to start at the full age; `claim` gives another month."
    if amounts.after_earnings_test < amounts.benefit:
        yield f"The earnings test leaves ${amounts.after_earnings_test:,.0f} for {month_text(month)}."
    elif amounts.after_earnings_test > amounts.benefit:
        yield (
            f"Months that the earnings test withheld raise this to ${amounts.after_earnings_test:,.0f}. "
            "To have that in every amount, give the worker's claim in place of entitlement_month."
        )


def _earnings_test_notes(question: Question, case: Case) -> Iterator[str]:
    calculator, year = question.calculator, case.entitlement_month // 12
    full = calculator.full_retirement_month(case.birth_date, case.details.relief)
    if case.entitlement_month >= full or not any(pay for each, pay in case.earnings.items() if each >= year):
        return
    months, benefit = calculator.withholding(case)
    if months:
        noun, leave = ("month's", "It leaves") if months == 1 else ("months'", "They leave")
        yield (
            f"The earnings test withholds all or part of {months} {noun} benefits. {leave} the reduction "
            f"for age in {month_text(full)}, which makes the benefit ${benefit:,}."
        )
    elif (
        case.details.work_stops_month == NEVER
        and case.earnings.get(year, 0) > calculator.law[year].exempt_amount
    ):
        yield f"Work in {year} is taken to stop by the claim; give --stop-work for the earnings test."


def _claim_notes(question: Question, relative: Relative) -> Iterator[str]:
    """Where a relative's own claim is moved, whether or not the worker's record adds anything."""
    start, claim, born = relative.entitlement_month, relative.details.claim_month, relative.birth_date
    if claim is None:
        return
    has_record = bool(relative.earnings) or relative.details.aime is not None
    if claim < (earliest := question.calculator.earliest_month(born, relative.details.relief)):
        if has_record or relative.relation.endswith("spouse"):
            yield f"A claim for age as a worker or a spouse cannot start before {month_text(earliest)}."
    elif relative.relation.endswith("spouse") and start and start != claim:
        yield f"A claim as a worker or a spouse is a claim as both, from {month_text(min(start, claim))}."
        is_exempt = attainment_month(born) < _DEEMED_AT_ANY_AGE
        if is_exempt and question.baseline.full_retirement_month(born) <= start < claim:
            yield "Born before 1954, they could claim as a spouse alone and get more. That is left out."


def _relatives_notes(case: Case, relative: Relative, amounts: MemberBenefit) -> Iterator[str]:
    start = relative.entitlement_month
    if amounts.reason:
        yield f"$0 as a family member for {month_text(case.benefit_month)}: {amounts.reason}."
        return
    if relative.relation == "spouse" and start and case.kind != "survivor" and start < case.entitlement_month:
        yield f"A spouse's benefit starts with the worker's, in {month_text(case.entitlement_month)}."
    if relative.is_former_spouse and relative.wedding_month is None:
        yield "The marriage is taken to have lasted ten years; wedding_month and divorce_month date it."
    is_adult = case.benefit_month >= attainment_month(relative.birth_date) + 12 * 18
    if (
        relative.relation == "child"
        and is_adult
        and not relative.onset_date
        and relative.leaves_school_month == NEVER
    ):
        yield "Taken to be still in school; leaves_school_month gives the first month out of it."


def _pension_month(record: EarningsRecord) -> int:
    return month_of(record.noncovered_pension_from) if record.noncovered_pension_from else NEVER


def _has_windfall(record: EarningsRecord, month: int) -> bool:
    """Whether windfall elimination (former section 215(a)(7)) could apply. It never did to survivors."""
    return record.kind != "survivor" and _pension_month(record) <= month < _WINDFALL_REPEALED
