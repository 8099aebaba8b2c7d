"""One worker's benefits, step by step, from the functions that the simulation runs on everyone."""

from dataclasses import replace
from datetime import date

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.errors import InputError
from ...calibration.timeline import AGES, FIRST_COHORT, FIRST_TAX_YEAR, LAST_VALUATION_YEAR, LATEST_HORIZON
from ..law import economy_of, law_table
from ..rules import Change, Rules, current_law
from . import claiming, insured, pia
from .cases import Award, Case, EarningsYear, attainment_month, month_of, month_text
from .covered import credited_earnings
from .family import family_maximum
from .relatives import Record, colas_until, relatives_benefits
from .rounding import dollar_below

STEADY_WAGES_FROM = 2041


class Calculator:
    """With `steady_wages`, the wage index grows from 2041 at its long-run mean rate, to a tenth of a percent.

    That is how SSA's own calculator reads the Trustees' assumptions. Without, it follows them year by year.
    """

    def __init__(
        self, rules: Rules | None = None, steady_wages: bool = True, economy: Economy | None = None
    ) -> None:
        rules = rules or current_law()
        self.rules = _with_steady_wages(rules) if steady_wages else rules
        self.economy = economy or economy_of(self.rules)
        self.law = law_table(self.rules, self.economy)

    def earliest_month(self, birth_date: date) -> int:
        """The first month of retirement benefits: one must have the age throughout it."""
        born = _born(birth_date)
        return born + int(self.law[born // 12 + 62].earliest_age_months) + (birth_date.day != 2)

    def full_retirement_month(self, birth_date: date) -> int:
        return claiming.full_retirement_month(self.law, _born(birth_date))

    def last_credit_month(self, birth_date: date) -> int:
        born = _born(birth_date)
        return born + int(self.law[born // 12 + 62].last_credit_age_months)

    def calculate(self, case: Case) -> Award:
        born = _born(case.birth_date)
        _check_months(case, born)
        earnings = _by_age(case, born)
        if case.death_date:
            award, record = self._survivors(case, earnings, born, month_of(case.death_date))
        elif case.onset_date:
            award, record = self._disability(case, earnings, born, case.onset_date)
        else:
            award, record = self._retirement(case, earnings, born)
        return replace(award, family=relatives_benefits(self.law, case, award, record))

    def _retirement(self, case: Case, earnings: Floats, born: int) -> tuple[Award, Record]:
        law, start, month, year = self.law, case.entitlement_month, case.benefit_month, born // 12 + 62
        _check_entitlement(start, self.earliest_month(case.birth_date), "retirement benefits")
        elapsed = insured.elapsed_years(born, year)
        insured_from = insured.fully_insured_from(law, earnings, born, elapsed)
        record = Record(earnings, born, pia.old_age_basis(law, year, elapsed, 0), insured_from <= start)
        award = self.primary(record, month, record.fully_insured, start)

        early = max(claiming.full_retirement_month(law, born) - start, 0)
        delayed = claiming.delayed_credit_months(law, born, insured_from, start, month)
        # Delayed credits do not raise the special minimum.
        amount = max(
            claiming.retirement_benefit(law[year], record.formula_pia(law, month), early, delayed),
            claiming.retirement_benefit(law[year], award.pia, early, 0),
        )
        return self._with_own_benefit(award, amount, early, delayed, born, month), record

    def _disability(self, case: Case, earnings: Floats, born: int, onset_date: date) -> tuple[Award, Record]:
        law, onset, month = self.law, month_of(onset_date), case.benefit_month
        waiting = onset + (onset_date.day > 1)
        _check_entitlement(case.entitlement_month, waiting + claiming.WAITING_MONTHS, "disability benefits")
        if waiting + claiming.WAITING_MONTHS >= claiming.full_retirement_month(law, born):
            raise InputError("the waiting period ends after full retirement age; make it a retirement case")
        is_insured = any(insured.disability_insured(law, earnings, born, each) for each in (onset, waiting))

        def computation(year: int) -> tuple[Award, Record]:
            year = min(year, born // 12 + 62)
            basis = pia.disability_basis(law, year, insured.elapsed_years(born, year))
            record = Record(earnings, born, basis, is_insured)
            return self.primary(record, month, is_insured, case.entitlement_month), record

        (award, record), (later, later_record) = computation(onset // 12), computation(waiting // 12)
        if later.pia > award.pia:  # without the freeze, the waiting period's year is that of eligibility
            maximum = (later if later.aime > award.aime else award).family_maximum
            award, record = (
                replace(later, method="wage_indexed_non_freeze", family_maximum=maximum),
                later_record,
            )
        award = replace(award, family_maximum=max(award.family_maximum, award.pia))
        return self._with_own_benefit(award, award.pia, 0, 0, born, month), record

    def _survivors(self, case: Case, earnings: Floats, born: int, death: int) -> tuple[Award, Record]:
        _check_entitlement(case.entitlement_month, death, "survivor benefits")
        law, year = self.law, min(death // 12, born // 12 + 62)
        elapsed = insured.elapsed_years(born, year)
        fully = insured.fully_insured_from(law, earnings, born, elapsed) <= death
        record = Record(earnings, born, pia.old_age_basis(law, year, elapsed, death // 12), fully)
        is_insured = fully or insured.currently_insured(law, earnings, born, death)
        return self.primary(record, case.benefit_month, is_insured, death), record

    def primary(self, record: Record, month: int, is_insured: bool, counted_to: int) -> Award:
        """The steps up to the PIA and family maximum of `month`, with credits counted to `counted_to`."""
        law, basis, year = self.law, record.basis, colas_until(month)
        row, formula = record.pia_year(law, month), record.formula_pia(law, month)
        step = pia.special_minimum_step(row.coverage_years)
        special = float(law[year].special_minimum[step])
        maximum = family_maximum(
            law, basis.eligibility_year, row.aime, row.pia_at_eligibility, basis.disabled
        )
        maximum = pia.with_colas(law, maximum, basis.eligibility_year, year, basis.disabled)
        if special > formula and not basis.disabled:
            maximum = float(law[year].special_minimum_family[step])
        cohort = law[basis.eligibility_year]
        factors = cohort.disability_factors if basis.disabled else cohort.factors
        brackets = int(np.isfinite(cohort.bends).sum()) + 1
        return Award(
            insured=bool(is_insured),
            quarters_of_coverage=insured.credits_between(
                law, record.earnings, record.born, 0, counted_to // 3
            ),
            eligibility_year=basis.eligibility_year,
            computation_years=basis.computation_years,
            years=self._indexed_years(record, max(month // 12 - 1, basis.death_year)),
            aime=int(row.aime),
            brackets=list(zip(cohort.bends.tolist(), factors.tolist(), strict=True))[:brackets],
            pia_at_eligibility=float(row.pia_at_eligibility),
            years_of_coverage=int(row.coverage_years),
            special_minimum_pia=special,
            method="special_minimum" if special > formula else "wage_indexed",
            pia=max(formula, special),
            family_maximum=maximum,
        )

    def _indexed_years(self, record: Record, last_year: int) -> list[EarningsYear]:
        rows = []
        for year, dollars in enumerate(record.earnings.tolist(), start=record.born // 12):
            if dollars > 0 and insured.FIRST_COUNTED_YEAR <= year <= last_year:
                credited, _ = credited_earnings(self.law[year], dollars)
                indexed = pia.indexed_cents(self.law, credited, year, record.basis.eligibility_year) / 100
                rows.append(EarningsYear(year, dollars, credited, indexed, False))
        highest = sorted(rows, key=lambda row: -row.indexed)[: record.basis.computation_years]
        return [row._replace(counted=row in highest) for row in rows]

    def _with_own_benefit(
        self, award: Award, amount: float, early: int, delayed: int, born: int, month: int
    ) -> Award:
        scale = claiming.benefit_scale(self.law[(month + 1) // 12], month - born)
        benefit = int(dollar_below(amount * scale)) if award.insured else 0
        return replace(award, reduction_months=early, delayed_credit_months=delayed, benefit=benefit)


def _with_steady_wages(rules: Rules) -> Rules:
    prices = 1 + rules.inflation[STEADY_WAGES_FROM : LATEST_HORIZON + 1]
    growth = prices * (1 + rules.real_wage_growth[STEADY_WAGES_FROM : LATEST_HORIZON + 1])
    real = round(float(growth[: LAST_VALUATION_YEAR - STEADY_WAGES_FROM + 1].mean()), 3) / prices - 1
    steps = np.flatnonzero(np.diff(real, prepend=np.nan))
    return rules.changed(
        *(Change("real_wage_growth", STEADY_WAGES_FROM + int(n), float(real[n])) for n in steps)
    )


def _born(birth_date: date) -> int:
    if not date(FIRST_COHORT, 1, 2) <= birth_date <= date(LAST_VALUATION_YEAR, 12, 31):
        raise InputError(
            f"the birth date {birth_date} is outside {FIRST_COHORT}-01-02 to {LAST_VALUATION_YEAR}; "
            "earlier births come under formulas from before 1979"
        )
    return attainment_month(birth_date)


def _check_entitlement(entitlement: int, earliest: int, benefits: str) -> None:
    if entitlement < earliest:
        raise InputError(
            f"{benefits} cannot start in {month_text(entitlement)}; "
            f"the earliest month is {month_text(earliest)}"
        )


def _check_months(case: Case, born: int) -> None:
    if case.benefit_month < case.entitlement_month:
        raise InputError(
            f"the benefit month {month_text(case.benefit_month)} is before entitlement; "
            f"use {month_text(case.entitlement_month)} or later"
        )
    if case.benefit_month // 12 - born // 12 >= (2 * AGES if case.death_date else AGES):
        raise InputError(
            f"the benefit month {month_text(case.benefit_month)} is beyond any lifetime; check the dates"
        )
    for event in filter(None, (case.onset_date, case.death_date)):
        if not max(case.birth_date.year, 1979) <= event.year < born // 12 + AGES:
            raise InputError(f"the date {event} is outside the worker's life, or before the formula of 1979")


def _by_age(case: Case, born: int) -> Floats:
    earnings = np.zeros(AGES)
    for year, dollars in case.earnings.items():
        if not (np.isfinite(dollars) and dollars >= 0):
            raise InputError(f"the earnings of {year} are {dollars}; use 0 or more")
        if dollars and not max(born // 12, FIRST_TAX_YEAR) <= year < born // 12 + AGES:
            raise InputError(f"there are earnings in {year}, for a worker born {case.birth_date}; check both")
        if dollars:
            earnings[year - born // 12] = dollars
    return earnings
