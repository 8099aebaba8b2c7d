"""Retirement ages, the adjustments for claiming before or after them, and the earnings test."""

import numpy as np

from ....calibration.arrays import Floats
from ....calibration.economy import Economy
from ....calibration.timeline import YEARS
from ...rules import Rules, current_law
from ..indexing import automatic_amount, reset_amount
from ..longevity import life_expectancy
from ..table import Law

FIRST_WORKING_AGE = 20
LATEST_FULL_AGE = 85


def _months(years: Floats) -> Floats:
    return np.floor(12 * years + 0.01)  # the margin keeps 66.1667 and 66.3333 on their months


def retirement_ages(law: Law, rules: Rules, economy: Economy) -> None:
    full_age = np.minimum(rules.full_retirement_age + _longevity_rise(rules), LATEST_FULL_AGE)
    following = rules.earliest_age_follows * np.maximum(full_age - current_law().full_retirement_age, 0)
    law.full_age_months = _months(full_age)
    law.current_law_full_age_months = _months(current_law().full_retirement_age)
    law.earliest_age_months = _months(np.minimum(rules.earliest_retirement_age + following, full_age))
    law.widow_age_months = _months(np.minimum(rules.earliest_widow_age + following, full_age))
    law.last_credit_age_months = _months(np.maximum(rules.last_credit_age, full_age))


def _longevity_rise(rules: Rules) -> Floats:
    """Years added to the full age, to hold the chosen measure of retirement where it was the year before."""
    rise = np.zeros(YEARS)
    if not rules.retirement_age_longevity.any():
        return rise
    years_left = life_expectancy(rules)
    ages = np.arange(FIRST_WORKING_AGE + 1, years_left.shape[1])
    for year in range(int((rules.retirement_age_longevity > 0).argmax()), YEARS):
        rise[year] = rise[year - 1]
        measure = rules.choice("retirement_age_longevity", year)
        if measure != "none":
            before, now = years_left[year - 1 : year + 1, ages] / (
                ages - FIRST_WORKING_AGE if measure == "ratio" else 1
            )
            age = rules.full_retirement_age[year - 1] + rise[year - 1]
            rise[year] += np.interp(-np.interp(age, ages, before), -now, ages) - age
    return rise


def age_adjustments(law: Law, rules: Rules, economy: Economy) -> None:
    law.early_reduction = rules.early_reduction / 12
    law.spouse_reduction = rules.early_reduction_spouse / 12
    law.further_reduction = rules.early_reduction_further / 12
    law.delayed_credit = rules.delayed_credit / 12
    law.widow_reduction = rules.widow_reduction


def earnings_test(law: Law, rules: Rules, economy: Economy) -> None:
    """Section 203(f)(8): $670 a month in 1994, and $2,500 in 2002 for the year of the full age."""
    lower = automatic_amount(economy, "exempt_amount", 12 * 670, 1992, step=120)
    higher = automatic_amount(economy, "final_year_exempt_amount", 12 * 2500, 2000, step=120)
    law.current_law_exempt_amount = lower
    law.exempt_amount = reset_amount(rules, economy, "earnings_test_exempt", "earnings_test_indexing", lower)
    law.final_year_exempt_amount = reset_amount(
        rules, economy, "earnings_test_exempt_final_year", "earnings_test_indexing", higher
    )
    law.withholding_rate = rules.earnings_test_rate
    law.final_year_withholding_rate = np.where(
        rules.earnings_test_rate > 0, rules.earnings_test_rate_final_year, 0
    )
