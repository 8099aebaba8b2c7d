"""Retirement ages, the adjustments for claiming before or after them, and the earnings test."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import YEARS
from ...rules import Rules, current_law
from ...rules.indexing import lagged, statutory_amount
from ..longevity import life_expectancy
from ..table import Law

WORKING_YEARS_COUNTED_FROM = 20  # the age in the ratio of years retired to years of potential work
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
    ages = np.arange(WORKING_YEARS_COUNTED_FROM + 1, years_left.shape[1])
    for year in range(int((rules.retirement_age_longevity > 0).argmax()), YEARS):
        rise[year] = rise[year - 1]
        measure = rules.choice("retirement_age_longevity", year)
        if measure != "none":
            before, now = years_left[year - 1 : year + 1, ages] / (
                ages - WORKING_YEARS_COUNTED_FROM if measure == "ratio" else 1
            )
            age = rules.full_retirement_age[year - 1] + rise[year - 1]
            rise[year] += np.interp(-np.interp(age, ages, before), -now, ages) - age
    return rise


def hardship_relief(law: Law, rules: Rules, economy: Economy) -> None:
    law.hardship_years = rules.hardship_years
    multiples = np.column_stack([rules.hardship_full_below, rules.hardship_none_above])
    law.hardship_aimes = np.maximum.accumulate(multiples, axis=1) * lagged(economy.awi)[:, None] / 12


def age_adjustments(law: Law, rules: Rules, economy: Economy) -> None:
    law.early_reduction = rules.early_reduction / 12
    law.spouse_reduction = rules.early_reduction_spouse / 12
    law.further_reduction = rules.early_reduction_further / 12
    law.delayed_credit = rules.delayed_credit / 12
    law.conversion_reduction, law.waiting_months = rules.conversion_reduction, rules.disability_waiting_months
    law.widow_reduction = rules.widow_reduction


def earnings_test(law: Law, rules: Rules, economy: Economy) -> None:
    """Section 203(f): the earnings that are exempt, and the share of the rest that is withheld."""
    law.current_law_exempt_amount = statutory_amount("earnings_test_exempt", economy)
    law.exempt_amount = rules.in_force("earnings_test_exempt", economy)
    law.final_year_exempt_amount = rules.in_force("earnings_test_exempt_final_year", economy)
    law.withholding_rate = rules.earnings_test_rate
    law.final_year_withholding_rate = np.where(
        rules.earnings_test_rate > 0, rules.earnings_test_rate_final_year, 0
    )
