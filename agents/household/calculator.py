"""A real family's case, answered by stepping its household through the cohorts' own code."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import (
    AGES,
    FIRST_COHORT,
    FIRST_PROJECTED_YEAR,
    LAST_PROJECTED_YEAR,
    LATEST_HORIZON,
    NEVER,
    YEARS,
)
from ...institutions.benefits import claiming
from ...institutions.benefits.cases import (
    LIVING_RELATIONS,
    SURVIVOR_RELATIONS,
    Award,
    Case,
    Relative,
    attainment_month,
    disability_start,
    month_of,
    month_text,
)
from ...institutions.benefits.months import spell_from
from ...institutions.benefits.pia import pia_at_eligibility, with_colas
from ...institutions.benefits.record import UNINSURED
from ...institutions.law import economy_of, law_table
from ...institutions.law.rounding import dime_below, dime_of_year
from ...institutions.rules import Change, Rules, current_law
from ..cohort.benefits import Benefit
from ..lives.people import NOBODY
from .awards import award_of
from .case_household import household_of
from .households import CLAIM, SURVIVOR_CLAIM, Household, Households, Member
from .member_benefits import benefits_in

STEADY_WAGES_FROM = 2041
FIRST_FORMULA_YEAR = FIRST_COHORT + 62
FIRST_SUSPENSION = 12 * 2000  # Senior Citizens' Freedom to Work Act of 2000
_MOST_CENTS = 10**7  # of AIME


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

    def earliest_month(self, birth_date: date, relief: float = 0.0) -> int:
        """The first month of retirement benefits: one must have the age throughout it."""
        born = _born(birth_date)
        return (
            born + int(claiming.retirement_ages(self.law[born // 12 + 62], relief)[0]) + (birth_date.day != 2)
        )

    def full_retirement_month(self, birth_date: date, relief: float = 0.0) -> int:
        born = _born(birth_date)
        return born + int(claiming.retirement_ages(self.law[born // 12 + 62], relief)[1])

    def gives_relief(self, birth_date: date) -> bool:
        return bool(self.law[_born(birth_date) // 12 + 62].hardship_years)

    def relief(self, birth_date: date, earnings: Mapping[int, float], aime: float | None) -> float:
        """The share of any rise in the ages that hardship spares, as the engine finds it at 62."""
        stepped = Households(
            self.law, Household([Member(birth_date, earnings, aime=aime)]), earnings_test=False
        )
        stepped.step_to(_born(birth_date) // 12 + 62)
        return float(stepped.rolls.records[0].relief)

    def last_credit_month(self, birth_date: date) -> int:
        born = _born(birth_date)
        return born + int(self.law[born // 12 + 62].last_credit_age_months)

    def aime_for(self, pia: float, birth_date: date, first_event: date | None = None) -> float:
        """The `Details.aime` that gives a PIA of 2026: with the COLAs so far, or else at this year's wages.

        `first_event` is an onset of disability or a death, which may bring eligibility forward.
        """
        law, now = self.law, FIRST_PROJECTED_YEAR
        year = min(_born(birth_date) // 12 + 62, first_event.year if first_event else now, now)

        def pia_now(cents: int) -> float:
            exact = pia_at_eligibility(law[year], (cents + 0.5) / 100, 0.0, 0, False)
            return with_colas(law, dime_of_year(exact, year), year, now, False)

        cents = bisect_left(range(_MOST_CENTS), dime_below(pia) - 0.01, key=pia_now)
        return (cents + 0.5) / 100 * float(law.awi[now - 2] / law.awi[year - 2])

    def household(self, case: Case) -> Household:
        self._check(case)
        return household_of(self.law, case)

    def calculate(self, case: Case, earnings_test: bool = False) -> Award:
        """An uninsured worker's formula is shown, and nothing is paid on that record.

        With the `earnings_test`, months that it withheld earlier are credited in every amount, and what it
        takes from this month shows in `after_earnings_test`.
        """
        household = self.household(case)
        stepped = Households(self.law, household, earnings_test=earnings_test)
        members, workings = benefits_in(stepped, case.benefit_month, case.family)
        family = [each.on_other_record for each in workings[1:]]
        month = max(case.benefit_month, case.entitlement_month)
        own = stepped.benefit(stepped.rows[0, 0], month).own
        record = stepped.rolls.records[stepped.rows[0, 0]]
        start = min(record.disability_start, record.retirement_start)
        insured = record.insured_at_death != UNINSURED if case.kind == "survivor" else start <= month
        if not insured:
            stepped = Households(self.law, _with_worker(household, insured=True), earnings_test=False)
            own = stepped.benefit(stepped.rows[0, 0], month).own
        died = month_of(case.death_date) if case.death_date else NEVER
        award = award_of(stepped.rolls.world, stepped.rows[0, 0], month, min(died, case.entitlement_month))
        award = replace(award, insured=bool(insured), family=family, members=members, workings=workings)
        if case.kind == "survivor":
            return award
        entitlement = stepped.rolls.world.entitlements[own]
        early, delayed = (
            (0, 0) if own == NOBODY else (int(entitlement.months_early), int(entitlement.months_delayed))
        )
        cohort = self.law[record.birth_year + 62]
        was_disabled = record.disability_start < record.retirement_start and record.disability_end >= min(
            month, record.full_retirement
        )
        return replace(
            award,
            taken_as_lump_sum=float(claiming.taken_as_lump_sum(cohort, award.pia, delayed)),
            is_converted_early=bool(
                was_disabled and claiming.has_converted_early(cohort, record, spell_from(month))
            ),
            first_month=int(start) if insured else None,
            reduction_months=early,
            delayed_credit_months=delayed if insured else 0,
            benefit=members[0].benefit,
        )

    def first_benefits(self, case: Case, months: Sequence[int]) -> list[tuple[float, int]]:
        """The worker's PIA and first monthly benefit for a claim in each of these months, in order."""
        household = self.household(case)
        dates = household.dates(len(months))
        dates[:, 0, CLAIM] = months
        if case.details.survivor_claim_month is None and household.members[0].survivor_claim_month:
            dates[:, 0, SURVIVOR_CLAIM] = months

        def benefits(household: Household) -> list[Benefit]:
            stepped = Households(self.law, household, dates, earnings_test=False)
            return [
                stepped.benefit(row, month) for row, month in zip(stepped.rows[:, 0], months, strict=True)
            ]

        paid = benefits(household)
        insured = (
            paid if all(each.own_pia for each in paid) else benefits(_with_worker(household, insured=True))
        )
        return [(one.own_pia, int(other.total)) for one, other in zip(insured, paid, strict=True)]

    def withholding(self, case: Case) -> tuple[int, int]:
        """The worker's months withheld by the earnings test, and the benefit at the full age after them."""
        stepped = Households(self.law, self.household(case))
        benefit = stepped.benefit(
            stepped.rows[0, 0], self.full_retirement_month(case.birth_date, case.details.relief)
        )
        return int(stepped.rolls.records[stepped.rows[0, 0]].months_withheld), int(benefit.total)

    def _check_suspension(self, person: Case | Relative, claim: int | None) -> None:
        start, end = person.details.suspend_month, person.details.resume_month
        if start == end == NEVER:
            return
        first = max(
            self.full_retirement_month(person.birth_date, person.details.relief), claim or 0, FIRST_SUSPENSION
        )
        last = self.last_credit_month(person.birth_date) - 1
        if start == NEVER or end <= start:
            raise InputError(
                f"benefits resume in {month_text(end)}, which follows no suspension; give an earlier suspend"
            )
        if not first <= start <= last:
            months = (
                f"use {month_text(first)} to {month_text(last)}" if first <= last else "the claim is too late"
            )
            raise InputError(
                f"benefits cannot be suspended in {month_text(start)}: that is open after the claim, "
                f"from the full retirement age until credits stop; {months}"
            )

    def _check(self, case: Case) -> None:
        _check_months(case, _born(case.birth_date))
        claim = case.entitlement_month if case.kind == "retirement" else case.details.claim_month
        self._check_suspension(case, claim)
        if claim is not None:
            _check_entitlement(
                claim, self.earliest_month(case.birth_date, case.details.relief), "retirement benefits"
            )
        if case.death_date and case.kind == "survivor":
            _check_entitlement(case.entitlement_month, month_of(case.death_date), "survivor benefits")
        elif case.onset_date and case.kind == "disability":
            start = disability_start(case.onset_date)
            _check_entitlement(case.entitlement_month, start, "disability benefits")
            if start >= self.full_retirement_month(case.birth_date, case.details.relief):
                raise InputError(
                    "the waiting period ends after full retirement age; make it a retirement case"
                )
        relations = LIVING_RELATIONS + SURVIVOR_RELATIONS * bool(case.death_date)
        for relative in case.family:
            _born(relative.birth_date)
            self._check_suspension(relative, relative.details.claim_month)
            if relative.relation not in relations:
                raise InputError(
                    f"a living worker has no {relative.relation!r}; "
                    f"give the worker's death, or use one of {', '.join(relations)}"
                )
            has_record = bool(relative.earnings) or relative.details.aime is not None
            _check_events(relative, FIRST_FORMULA_YEAR if has_record else 0)


def _with_worker(household: Household, **changes: Any) -> Household:
    worker, *family = household.members
    return household._replace(members=[replace(worker, **changes), *family])


def _with_steady_wages(rules: Rules) -> Rules:
    prices = 1 + rules.inflation[STEADY_WAGES_FROM : LATEST_HORIZON + 1]
    growth = prices * (1 + rules.real_wage_growth[STEADY_WAGES_FROM : LATEST_HORIZON + 1])
    real = round(float(growth[: LAST_PROJECTED_YEAR - STEADY_WAGES_FROM + 1].mean()), 3) / prices - 1
    steps = np.flatnonzero(np.diff(real, prepend=np.nan))
    return rules.changed(
        *(Change("real_wage_growth", STEADY_WAGES_FROM + int(n), float(real[n])) for n in steps)
    )


def _born(birth_date: date) -> int:
    if not date(FIRST_COHORT, 1, 2) <= birth_date <= date(LAST_PROJECTED_YEAR, 12, 31):
        raise InputError(
            f"the birth date {birth_date} is outside {FIRST_COHORT}-01-02 to {LAST_PROJECTED_YEAR}; "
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
    for month in case.benefit_month, case.entitlement_month:
        if not 0 <= month // 12 - born // 12 < (2 * AGES if case.death_date else AGES):
            raise InputError(f"the benefit month {month_text(month)} is beyond any lifetime; check the dates")
    if case.benefit_month // 12 < FIRST_FORMULA_YEAR or case.benefit_month // 12 >= YEARS - 2:
        raise InputError(f"benefits are not worked out for {case.benefit_month // 12}; check the dates")
    _check_events(case, FIRST_FORMULA_YEAR)


def _check_events(person: Case | Relative, first_year: int) -> None:
    born = person.birth_date
    for event in filter(None, (person.onset_date, person.death_date)):
        if event < born or not first_year <= event.year < _born(born) // 12 + AGES:
            raise InputError(
                f"the date {event} is outside the life of one born {born}, or before the formula of 1979"
            )
    if person.onset_date and person.death_date and person.death_date < person.onset_date:
        raise InputError(f"the onset {person.onset_date} is after the death {person.death_date}; check both")
    recovery = person.details.recovery_month
    if recovery != NEVER and not (person.onset_date and month_of(person.onset_date) < recovery):
        raise InputError(
            f"the recovery in {month_text(recovery)} follows no onset; give an earlier onset_date"
        )
