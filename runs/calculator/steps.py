"""An award as the steps that lead to it, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from ...institutions.benefits.cases import (
    Award,
    Case,
    MemberBenefit,
    RelativeBenefit,
    Workings,
    attainment_month,
    disability_start,
    month_text,
)


class Step(NamedTuple):
    step: str
    value: str
    how: str


def age_text(months: int) -> str:
    return f"{months // 12}y {months % 12}m" if months % 12 else str(months // 12)


def formula_steps(award: Award) -> list[Step]:
    """From earnings to the PIA at eligibility."""
    total = sum(year.indexed for year in award.years if year.counted)
    years = award.computation_years
    indexing = f"the highest {years} years, capped and indexed to {award.eligibility_year - 2} wages"
    return [
        Step("Indexed earnings", f"${total:,.0f}", indexing),
        Step("AIME", f"${award.aime:,}", f"averaged over {12 * years} months"),
        Step(f"PIA in {award.eligibility_year}", f"${award.pia_at_eligibility:,.2f}", _formula(award)),
    ]


def award_steps(case: Case, award: Award) -> list[Step]:
    month = month_text(max(case.benefit_month, case.entitlement_month))
    special = f"the special minimum for {award.years_of_coverage} years of coverage"
    colas = special if award.method == "special_minimum" else "with the cost-of-living adjustments since"
    steps = [
        Step("Insured", "yes" if award.insured else "no", f"{award.quarters_of_coverage} credits"),
        *formula_steps(award),
    ]
    if case.details.aime is not None:
        known = f"${award.pia_at_eligibility:,.2f}"
        steps = [Step(f"PIA in {award.eligibility_year}", known, "from the PIA that was given")]
    if award.pia_addition:
        colas += f", and ${award.pia_addition:,.2f} that the reform adds"
    steps += [
        Step(f"PIA in {month}", f"${award.pia:,.2f}", colas),
        Step("Family maximum", f"${award.family_maximum:,.2f}", "the most that this record pays a family"),
    ]
    if award.benefit is not None:
        steps += _workers_steps(case, award)
    for workings, member in zip(award.workings[1:], award.members[1:], strict=True):
        relative = workings.on_other_record
        how = [
            _on_other_record(workings, member),
            *(f"{_signed(n)} from {why}" for why, n in workings.changes),
        ]
        name = relative.relation.replace("_", " ").capitalize()
        steps += [
            *_reindexing(relative),
            Step(name, f"${relative.benefit:,}", member.reason or ", ".join(how)),
        ]
    return steps


def _workers_steps(case: Case, award: Award) -> Iterator[Step]:
    worker, workings, how = award.members[0], award.workings[0], _adjustment(case, award)
    if worker.family_benefit:
        yield from _reindexing(workings.on_other_record)
        yield Step("On a spouse's record", f"${worker.family_benefit:,}", _on_other_record(workings, worker))
    if workings.changes:
        yield Step("Before the reform's changes", f"${workings.entitled_to:,.2f}", how)
        yield from (Step("Change", _signed(dollars), f"from {cause}") for cause, dollars in workings.changes)
        how = "rounded down to the dollar"
    yield Step("Monthly benefit", f"${award.benefit:,}", how)


def _reindexing(relative: RelativeBenefit) -> Iterator[Step]:
    if relative.reindexed_pia:
        how = (
            "of one who died before 62, with wages to the widow(er)'s own eligibility (section 202(e)(2)(B))"
        )
        yield Step("Re-indexed PIA", f"${relative.reindexed_pia:,.2f}", how)


def _on_other_record(workings: Workings, member: MemberBenefit) -> str:
    relative = workings.on_other_record
    how = [f"a share of ${relative.original_benefit:,.2f}"]
    if relative.after_family_maximum < relative.original_benefit:
        how.append(f"cut to ${relative.after_family_maximum:,.2f} by the family maximum")
    if relative.reduction_months:
        how.append(f"reduced for {_months(relative.reduction_months)}")
    if workings.other_rule:
        how.append(workings.other_rule)
    if member.own_benefit:
        how.append(f"over their own ${member.own_benefit:,}")
    return ", ".join(how)


def _signed(dollars: float) -> str:
    return f"{'-' if dollars < 0 else '+'}${abs(dollars):,.2f}"


def _formula(award: Award) -> str:
    parts, bottom, total = [], 0.0, 0.0
    for top, factor in award.brackets:
        if (dollars := min(award.aime, top) - bottom) > 0:
            parts.append(f"{100 * factor:.4g}% of ${dollars:,.0f}")
            total += factor * dollars
        bottom = top
    formula = " + ".join(parts) or "no earnings"
    if abs(award.pia_at_eligibility - total) < 1:
        return formula
    if award.pia_at_eligibility < total:
        return f"{formula}, lowered by price indexing"
    return f"{formula}, raised by a minimum or by credit for newly taxed earnings"


def _adjustment(case: Case, award: Award) -> str:
    worker = award.members[0]
    if worker.family_benefit:
        return f"${worker.own_benefit:,} of their own, and ${worker.family_benefit:,} on a spouse's record"
    if not award.insured:
        return "nothing is payable without insured status"
    if worker.reason:
        return worker.reason
    if award.is_converted_early:
        return "the reform makes a disabled worker a retired one at the earliest age, with its reduction"
    if worker.kind == "disabled_worker":
        return "a disabled worker's benefit is not reduced for age"
    start = award.first_month or case.entitlement_month
    if case.onset_date and start == disability_start(case.onset_date):
        return "the disability benefit became a retirement benefit at the full age"
    claimed = f"claimed at {age_text(start - attainment_month(case.birth_date))}"
    changes = []
    if award.reduction_months:
        changes.append(f"reduced for {_months(award.reduction_months)} before full retirement age")
    if award.delayed_credit_months:
        changes.append(f"with {_months(award.delayed_credit_months)} of delayed credits")
    if award.taken_as_lump_sum:
        changes.append(f"less ${award.taken_as_lump_sum:,.2f} of them, which the reform pays as a lump sum")
    return f"{claimed}, {', and '.join(changes) or 'with no reduction or credit'}"


def _months(count: int) -> str:
    return f"{count} month{'s' * (count != 1)}"
