"""What the age of claiming does to a benefit (sections 202(q), 202(w) and 203(f))."""

from ...calibration.support.compiled import compilable
from ..law.rounding import dime_below
from ..law.table import Law, LawYear

WAITING_MONTHS = 5  # before a disability benefit, under current law


@compilable
def full_retirement_month(law: Law, born: int) -> int:
    return born + law[born // 12 + 62].full_age_months


@compilable
def widow_full_retirement_month(law: Law, born: int) -> int:
    return born + law[born // 12 + 60].full_age_months


@compilable
def reduction(law: LawYear, months_early: int, is_spouse: bool) -> float:
    rate = law.spouse_reduction if is_spouse else law.early_reduction
    return rate * min(months_early, 36) + law.further_reduction * max(months_early - 36, 0)


@compilable
def current_law_reduction(months_early: int) -> float:
    return (5 / 9 * min(months_early, 36) + 5 / 12 * max(months_early - 36, 0)) / 100


@compilable
def reduced(law: LawYear, amount: float, months_early: int, is_spouse: bool) -> float:
    return dime_below(amount * max(1 - reduction(law, months_early, is_spouse), 0.0))


@compilable
def widow_reduced(law: Law, born: int, amount: float, months_early: int) -> float:
    """The whole reduction at 60, falling evenly to none at the widow(er)'s full retirement age."""
    full_age = law[born // 12 + 60].full_age_months
    at_60 = law[min(born + 720, born + full_age - months_early) // 12].widow_reduction
    return dime_below(amount * (1 - at_60 * min(months_early / (full_age - 720), 1.0)))


@compilable
def delayed_credit_months(law: Law, born: int, earned_from: int, entitlement: int, all_count: bool) -> int:
    """The months of credit for claiming in `entitlement`. At first, those of that year do not count."""
    last_credit = born + law[born // 12 + 62].last_credit_age_months
    until = min(entitlement, last_credit) if all_count else entitlement - entitlement % 12
    return max(until - earned_from, 0)


@compilable
def retirement_benefit(law: LawYear, pia: float, months_early: int, months_delayed: int) -> float:
    if months_early > 0:
        return reduced(law, pia, months_early, False)
    return dime_below(pia * (1 + law.delayed_credit * months_delayed))


@compilable
def taken_as_lump_sum(law: LawYear, pia: float, months_delayed: int) -> float:
    """The monthly delayed credits that a reform pays at once instead."""
    return law.lump_sum_share * pia * law.delayed_credit * months_delayed


@compilable
def earnings_test_charge(law: LawYear, earnings: float, year: int, full_retirement: int) -> float:
    """The benefits to withhold for a year's earnings, taken as evenly spread over its months."""
    if year < full_retirement // 12:
        return law.withholding_rate * max(earnings - law.exempt_amount, 0.0)
    months_tested = max(full_retirement - 12 * year, 0)
    return law.final_year_withholding_rate * max(
        earnings * months_tested / 12 - law.final_year_exempt_amount, 0.0
    )


@compilable
def benefit_scale(law: LawYear, age_months: int) -> float:
    """A reform's flat changes to the benefits of a year."""
    return (1 + law.benefit_change) * (1 + law.older_change * (age_months >= law.older_age_months))
