"""What the age of claiming does to a benefit (sections 202(q) and 202(w))."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.compiled import compilable
from ..law.rounding import dime_below
from ..law.table import Law, LawYear
from .months import Spell, reached
from .record import Record

WAITING_MONTHS = 5  # before a disability benefit, under current law
WIDOW_AGE = 60


class AgeFactor(NamedTuple):
    """What a worker's PIA is multiplied by, and the months behind that."""

    factor: float
    months_early: int
    months_delayed: int
    is_adjusted: bool  # whether months that the earnings test withheld have left the reduction


@compilable
def retirement_ages(cohort: LawYear, relief: float) -> tuple[int, int]:
    """The earliest and full ages in months, for one whom hardship spares the share `relief` of any rise."""
    kept, usual = 1 - relief, cohort.current_law_full_age_months
    earliest = 12 * 62 + int(np.rint(kept * (cohort.earliest_age_months - 12 * 62)))
    full = usual + int(np.rint(kept * (cohort.full_age_months - usual)))
    return earliest, min(full, cohort.full_age_months)


@compilable
def full_retirement_month(law: Law, born: int) -> int:
    return born + law[born // 12 + 62].full_age_months


@compilable
def widow_full_retirement_month(law: Law, born: int) -> int:
    return born + law[born // 12 + WIDOW_AGE].full_age_months


@compilable
def reduction(law: LawYear, months_early: int, is_spouse: bool) -> float:
    rate = law.spouse_reduction if is_spouse else law.early_reduction
    return rate * min(months_early, 36) + law.further_reduction * max(months_early - 36, 0)


@compilable
def current_law_reduction(months_early: int) -> float:
    return (5 / 9 * min(months_early, 36) + 5 / 12 * max(months_early - 36, 0)) / 100


@compilable
def early_factor(law: LawYear, months_early: int, is_spouse: bool) -> float:
    """The share of a worker's or spouse's benefit that a reduction for age leaves."""
    return max(1 - reduction(law, max(months_early, 0), is_spouse), 0.0)


@compilable
def widows_months_early(law: Law, born: int, start: int) -> int:
    """One who is entitled before 60 is reduced as at 60 (section 202(q)(6)(A)(iii))."""
    return max(widow_full_retirement_month(law, born) - max(start, born + 12 * WIDOW_AGE), 0)


@compilable
def widows_factor(law: Law, born: int, start: int, months_early: int) -> float:
    """The whole reduction at 60, falling evenly to none at the widow(er)'s full retirement age."""
    full_age, first_age = law[born // 12 + WIDOW_AGE].full_age_months, 12 * WIDOW_AGE
    at_60 = law[min(born + first_age, start) // 12].widow_reduction
    return 1 - at_60 * months_early / (full_age - first_age)


@compilable
def delayed_credit_months(cohort: LawYear, record: Record, start: int, all_count: bool) -> int:
    """The months of credit for a benefit that starts in `start`. At first, that year's do not count."""
    until = min(start, record.born + cohort.last_credit_age_months) if all_count else start - start % 12
    return max(until - max(record.insured_from, record.full_retirement), 0)


@compilable
def workers_factor(cohort: LawYear, record: Record, was_disabled: bool, spell: Spell) -> AgeFactor:
    """For an entitled worker, or for a dead one had they lived.

    `cohort` is the law of the year of turning 62. `was_disabled` says
    whether the PIA is, or continues, a disabled worker's.
    """
    suspended = _months_suspended(cohort, record, spell)
    if record.retirement_start < record.full_retirement and reached(spell, record.retirement_start):
        early, is_adjusted = _months_early(record, spell)
        factor = early_factor(cohort, early, False) * (1 + cohort.delayed_credit * suspended)
        return AgeFactor(factor, early, suspended, is_adjusted)
    if was_disabled and has_converted_early(cohort, record, spell):
        most = reduction(cohort, cohort.full_age_months - cohort.earliest_age_months, False)
        return AgeFactor(
            (1 - cohort.conversion_reduction * most) * (1 + cohort.delayed_credit * suspended),
            0,
            suspended,
            False,
        )
    delayed = _months_delayed(cohort, record, spell) + suspended
    return AgeFactor(1 + cohort.delayed_credit * delayed, 0, delayed, False)


@compilable
def has_converted_early(cohort: LawYear, record: Record, spell: Spell) -> bool:
    """Whether a reform has made a disabled worker a retired one, whom OASI pays, at the earliest age."""
    earliest = record.born + cohort.earliest_age_months
    return cohort.conversion_reduction > 0 and earliest < record.gone and reached(spell, earliest)


@compilable
def _months_early(record: Record, spell: Spell) -> tuple[int, bool]:
    """Section 202(q)(2) and (7): months withheld, or spent on disability benefits, leave the reduction."""
    start, full, disabled_months = record.retirement_start, record.full_retirement, 0
    if start < record.disability_start and reached(spell, record.disability_start):
        if record.disability_end == record.gone or not reached(spell, record.disability_end):
            return record.disability_start - start - record.months_withheld, True
        disabled_months = record.disability_end - record.disability_start
    if reached(spell, full):
        return full - start - record.months_withheld - disabled_months, True
    return full - start, False


@compilable
def _months_delayed(cohort: LawYear, record: Record, spell: Spell) -> int:
    start = min(record.retirement_start, record.gone)
    if start <= record.full_retirement or not reached(spell, start):
        return 0
    return delayed_credit_months(cohort, record, start, _all_credits_count(cohort, record, start, spell))


@compilable
def _months_suspended(cohort: LawYear, record: Record, spell: Spell) -> int:
    start, end = max(record.suspended_from, record.retirement_start), min(record.suspended_until, record.gone)
    if start >= end or not reached(spell, end):
        return 0
    return max((end if _all_credits_count(cohort, record, end, spell) else end - end % 12) - start, 0)


@compilable
def _all_credits_count(cohort: LawYear, record: Record, paid_from: int, spell: Spell) -> bool:
    """Those of the year in which payment starts wait for the next January, the last age, or death."""
    january, last_credit = 12 * (paid_from // 12 + 1), record.born + cohort.last_credit_age_months
    return reached(spell, min(january, last_credit, record.gone))


@compilable
def workers_benefit(pia: float, formula_pia: float, factor: float) -> float:
    """Delayed credits raise the formula's PIA, and not the special minimum."""
    if factor < 1:
        return dime_below(pia * factor)
    return max(dime_below(formula_pia * factor), pia)


@compilable
def credits_in(cohort: LawYear, pia: float, benefit: float, months_early: int) -> float:
    """The dollars of a worker's benefit that are delayed credits, which may be on top of a reduction."""
    return max(benefit - workers_benefit(pia, pia, early_factor(cohort, months_early, False)), 0.0)


@compilable
def taken_as_lump_sum(cohort: LawYear, pia: float, months_delayed: int) -> float:
    """The monthly delayed credits that a reform pays at once instead."""
    return cohort.lump_sum_share * pia * cohort.delayed_credit * months_delayed


@compilable
def benefit_scale(law: LawYear, age_months: int) -> float:
    """A reform's flat changes to the benefits of a year."""
    return (1 + law.benefit_change) * (1 + law.older_change * (age_months >= law.older_age_months))
