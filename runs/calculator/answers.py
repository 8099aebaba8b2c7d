"""One worker's and family's benefits for a month under one scenario, as figures and lists of rows."""

from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from ...calibration.support.arrays import Floats
from ...institutions.benefits.cases import Award, MemberBenefit, attainment_month, month_text
from ...institutions.benefits.kinds import DISABILITY_KINDS, KIND_NAMES
from ...institutions.benefits.months import paid_in
from ...institutions.law.rounding import dollar_below
from .claims import Question, claiming_in
from .earnings import When, birth_date_of
from .notes import is_approximate, member_names, notes_of
from .steps import Step, age_text, award_steps

Row = dict[str, Any]
Answer = dict[str, Any]

DETAILS = (
    "family",
    "household",
    "claiming_ages",
    "claiming_months",
    "steps",
    "earnings",
    "lifetime",
    "income",
)
_AWARD_FIGURES = [
    *("insured", "aime", "pia", "family_maximum", "benefit", "quarters_of_coverage", "eligibility_year"),
    *("computation_years", "pia_at_eligibility", "method", "reduction_months", "delayed_credit_months"),
]
_PAID_BY_DI = [KIND_NAMES[kind] for kind in DISABILITY_KINDS]


def answer_of(
    question: Question, scenario: str, month: When | None, shares: Floats | None, detailed: bool
) -> Answer:
    """With `shares`, by fund and year, benefits are cut to what is payable."""
    record, case = question.record, question.case(month)
    scheduled = question.award(case)
    award = scheduled if shares is None else _payable(scheduled, shares[:, paid_in(case.benefit_month)])
    answer = {
        "id": record.id,
        "scenario": scenario,
        "benefit_month": month_text(case.benefit_month),
        **{name: getattr(award, name) for name in _AWARD_FIGURES},
        "basis": "scheduled" if shares is None else "payable",
        "after_earnings_test": None if award.benefit is None else award.members[0].after_earnings_test,
        "family": [
            vars(relative)
            | {"own_benefit": member.own_benefit, "total": member.benefit, "reason": member.reason}
            for relative, member in zip(award.family, award.members[1:], strict=True)
        ],
        "household": [
            {"member": name} | vars(one)
            for name, one in zip(member_names(record), award.members, strict=True)
        ],
        "figures": question.calculator.rules.choice("figures"),
        "approximate": is_approximate(record, case.benefit_month),
        "notes": notes_of(question, scenario, case, scheduled, detailed),
    }
    if record.pia:  # these would only be the calculator's own stand-ins
        answer |= dict.fromkeys(["aime", "quarters_of_coverage", "computation_years"])
    if not detailed:
        return _plain(answer)
    steps, months = award_steps(case, scheduled), _claiming_rows(question, shares)
    if shares is not None:
        steps = [one._replace(step="As scheduled") if one.step == "Monthly benefit" else one for one in steps]
        total, whole = (sum(member.benefit for member in each.members) for each in (award, scheduled))
        steps.append(
            Step("Payable in all", f"${total:,}", f"what the Trust Funds can pay of the ${whole:,} scheduled")
        )
    details = {
        "claiming_ages": [row for each, row in months.items() if question.is_round_age(each)],
        "claiming_months": list(months.values()),
        "steps": [step._asdict() for step in steps],
        "earnings": [year._asdict() for year in award.years if not record.pia],
    }
    return _plain(answer | details)


def _payable(award: Award, shares: Floats) -> Award:
    def cut(member: MemberBenefit) -> MemberBenefit:
        own, family = (shares[int(kind in _PAID_BY_DI)] for kind in (member.kind, member.family_kind))
        on_other_record = member.family_benefit / max(member.own_benefit + member.family_benefit, 1)
        both = own + (family - own) * on_other_record
        paid = {"own_benefit": own, "family_benefit": family, "benefit": both, "after_earnings_test": both}
        amounts = {name: int(dollar_below(share * getattr(member, name))) for name, share in paid.items()}
        return replace(member, **amounts)

    worker, *others = members = [cut(member) for member in award.members]
    family = [
        replace(one, benefit=other.family_benefit) for one, other in zip(award.family, others, strict=True)
    ]
    return replace(award, members=members, family=family, benefit=award.benefit and worker.benefit)


def _claiming_rows(question: Question, shares: Floats | None) -> dict[int, Row]:
    """By month. Assumed pay depends only on the claim's year, so each year's months are stepped together."""
    calculator, born, rows = question.calculator, attainment_month(birth_date_of(question.record)), {}
    if question.record.kind != "retirement":
        return rows
    for year, group in groupby(question.claiming_months(), key=lambda month: month // 12):
        months = list(group)
        case = claiming_in(question, month_text(months[0])).case()
        for month, (pia, benefit) in zip(months, calculator.first_benefits(case, months), strict=True):
            paid = benefit if shares is None else int(dollar_below(benefit * shares[0, paid_in(month)]))
            rows[month] = {
                "age": age_text(month - born),
                "month": month_text(month),
                "pia": pia,
                "benefit": paid,
                "benefit_2026_dollars": round(paid / float(calculator.economy.cpi[year])),
            }
    return rows


def _plain(value: Any) -> Any:
    """With Python's numbers in place of NumPy's, which JSON does not take."""
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_plain(part) for part in value]
    return value.item() if isinstance(value, np.generic) else value
