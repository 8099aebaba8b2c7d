"""The calculator's benefits for a worker's family, none of whom has a record of their own."""

from typing import Any, NamedTuple

from ...calibration.arrays import Floats
from ...calibration.errors import InputError
from ..law import Law
from . import claiming, pia
from .cases import (
    LIVING_RELATIONS,
    SURVIVOR_RELATIONS,
    Award,
    Case,
    Relative,
    RelativeBenefit,
    attainment_month,
    month_of,
)
from .family import within_family_maximum
from .rounding import dime_below, dollar_below

WIDOWS = ("widow", "divorced_widow", "disabled_widow")
AGED_SPOUSES = ("spouse", "divorced_spouse")


def colas_until(month: int) -> int:
    """The first year whose COLA is not in a month's benefit. COLAs came in June until 1982, then December."""
    year = month // 12
    return year + (month % 12 >= (5 if year < 1983 else 11))


class Record(NamedTuple):
    """A worker's earnings, and the basis on which the PIA is computed."""

    earnings: Floats
    born: int
    basis: pia.Basis
    fully_insured: bool

    def pia_year(self, law: Law, month: int) -> Any:
        year = self._last_computed(month)
        history = pia.new_pia_history()
        pia.fill_pia_history(law, self.earnings, self.born, self.basis, year, history)
        return history[year - self.born // 12]

    def formula_pia(self, law: Law, month: int) -> float:
        amount = self.pia_year(law, month).formula_pia
        return pia.with_colas(
            law, amount, self._last_computed(month), colas_until(month), self.basis.disabled
        )

    def _last_computed(self, month: int) -> int:
        return self.basis.eligibility_year if self.basis.death_year else month // 12


def relatives_benefits(law: Law, case: Case, award: Award, record: Record) -> list[RelativeBenefit]:
    relations = SURVIVOR_RELATIONS if case.death_date else LIVING_RELATIONS
    for relative in case.family:
        if relative.relation not in relations:
            worker = "dead" if case.death_date else "living"
            raise InputError(
                f"a {worker} worker has no {relative.relation!r}; use one of {', '.join(relations)}"
            )

    reindexed = [_reindexed_pia(law, case, award, record, relative) for relative in case.family]
    originals = [
        dime_below(
            _share(law, case, relative)
            * (amount or _with_inherited_credits(law, case, award, record, relative))
        )
        for relative, amount in zip(case.family, reindexed, strict=True)
    ]
    inside = [not relative.relation.startswith("divorced") for relative in case.family]
    total = sum(original for original, counted in zip(originals, inside, strict=True) if counted)
    room = award.family_maximum - (0 if case.death_date else award.pia)

    benefits = []
    for relative, amount, original, counted in zip(case.family, reindexed, originals, inside, strict=True):
        share = within_family_maximum(original, float(total), room) if counted else original
        early, benefit = _reduced(law, relative, share)
        payable = award.insured and (record.fully_insured or relative.relation not in WIDOWS)
        age_months = case.benefit_month - attainment_month(relative.birth_date)
        benefit *= payable * claiming.benefit_scale(law[(case.benefit_month + 1) // 12], age_months)
        benefits.append(
            RelativeBenefit(relative.relation, amount, original, share, early, int(dollar_below(benefit)))
        )
    return benefits


def _share(law: Law, case: Case, relative: Relative) -> float:
    birth_year, start_year = attainment_month(relative.birth_date) // 12, relative.entitlement_month // 12
    if relative.relation in WIDOWS and case.death_date:
        return law[max(min(birth_year + 60, start_year), case.death_date.year)].survivor_share
    if case.death_date:
        return law[start_year].surviving_child_share
    return (
        law[start_year].child_share
        if relative.relation == "child"
        else law[min(birth_year + 62, start_year)].spouse_share
    )


def _with_inherited_credits(law: Law, case: Case, award: Award, record: Record, relative: Relative) -> float:
    """The PIA, and for a widow(er) the credits that the worker earned by not claiming before death."""
    if relative.relation not in WIDOWS or not case.death_date:
        return award.pia
    death = month_of(case.death_date)
    delayed = claiming.delayed_credit_months(law, record.born, 0, death, death + 12)
    formula = record.formula_pia(law, case.benefit_month)
    return max(claiming.retirement_benefit(law[record.born // 12 + 62], formula, 0, delayed), award.pia)


def _reindexed_pia(law: Law, case: Case, award: Award, record: Record, relative: Relative) -> float | None:
    """A widow(er)'s PIA from earnings indexed to her or his own eligibility, where that is more."""
    if relative.relation not in WIDOWS or record.basis.death_year >= record.born // 12 + 62:
        return None
    birth_year = attainment_month(relative.birth_date) // 12
    eligible = birth_year + 60
    if relative.relation == "disabled_widow":
        eligible = min(eligible, max(birth_year + 50, relative.onset_date.year if relative.onset_date else 0))
    year = pia.reindexed_eligibility_year(record.born, record.basis.death_year, eligible)
    amount = record._replace(basis=record.basis._replace(eligibility_year=year)).formula_pia(
        law, case.benefit_month
    )
    return amount if amount > award.pia else None


def _reduced(law: Law, relative: Relative, share: float) -> tuple[int, float]:
    born = attainment_month(relative.birth_date)
    if relative.relation in AGED_SPOUSES:
        early = max(claiming.full_retirement_month(law, born) - relative.entitlement_month, 0)
        return early, claiming.reduced(law[born // 12 + 62], share, early, True)
    if relative.relation in WIDOWS:
        start = max(relative.entitlement_month, born + 12 * 60)
        early = max(claiming.widow_full_retirement_month(law, born) - start, 0)
        return early, claiming.widow_reduced(law, born, share, early)
    return 0, share
