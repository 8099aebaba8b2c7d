"""Which earnings are taxed, at what rate, and which earn credits."""

import numpy as np

from ....calibration.economy.projection import Economy
from ....calibration.people.assumed import (
    EMPLOYERS_PENSIONS,
    FAMILY_PLANS,
    FAMILY_PREMIUM,
    HEALTH_PLAN_CHANCE,
    HEALTH_PLAN_PAY,
    MOST_PLAN_PAY,
    PREMIUM_GROWTH,
    PUBLIC_TURNOVER,
    SINGLE_PREMIUM,
)
from ....calibration.support.arrays import Floats
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import LAST_PROJECTED_YEAR, YEARS
from ...rules import Rules
from ...rules.indexing import automatic_amount, first_year_of, statutory_amount, wage_indexed
from ..table import Law
from ..tax_table import EXTRA_BANDS, NAMED_BANDS


def coverage(law: Law, rules: Rules, economy: Economy) -> None:
    """Earnings for a quarter of coverage (section 213(d)) and a year of coverage (215(a)(1)(C))."""
    years = np.arange(YEARS)
    law.awi = economy.awi
    quarter = np.where(years < 1978, 50, wage_indexed(economy, 250, 1976, step=10))
    law.quarter_of_coverage = np.maximum.accumulate(quarter)
    old_law_maximum = automatic_amount(economy, "old_law_maximum", 45_000, 1992, step=300)
    law.year_of_coverage = np.where(years <= 1990, 0.25, 0.15) * old_law_maximum


def payroll_tax(law: Law, rules: Rules, economy: Economy) -> None:
    too_high = rules.payroll_tax_rate_di > rules.payroll_tax_rate
    if too_high.any():
        raise InputError(
            f"payroll_tax_rate_di is above payroll_tax_rate in {too_high.argmax()}; "
            "it is a part of that rate, so lower it as well"
        )
    law.tax_rate = rules.payroll_tax_rate + rules.employer_rate_change + rules.employee_rate_change
    employers_rate = rules.payroll_tax_rate / 2 + rules.employer_rate_change
    if (negative := np.minimum(employers_rate, law.tax_rate - employers_rate) < -1e-12).any():
        raise InputError(
            f"employer_rate_change or employee_rate_change takes that side's rate below zero "
            f"in {negative.argmax()}"
        )
    law.employer_share = np.divide(
        employers_rate, law.tax_rate, out=np.full(YEARS, 0.5), where=law.tax_rate > 0
    )
    law.current_law_maximum = statutory_amount("taxable_maximum", economy)
    law.taxable_maximum = rules.in_force("taxable_maximum", economy)
    law.maximum_removed = rules.taxable_maximum_removed
    law.new_earnings_credit = rules.new_earnings_credit


def second_band(law: Law, rules: Rules, economy: Economy) -> None:
    """A second rate, on earnings above both a threshold and the taxable maximum."""
    law.second_band_threshold = rules.in_force("second_band_threshold", economy)
    law.second_band_rate = rules.second_band_rate
    law.second_band_credit = rules.second_band_credit


def extra_bands(law: Law, rules: Rules, economy: Economy) -> None:
    """The numbered bands, and the employer's tax up to a ceiling of its own and on fringe benefits."""
    numbers = range(1, NAMED_BANDS + 1)
    starts = [rules.in_force(f"tax_band_start_{number}", economy) for number in numbers]
    rates = [rules.series[f"tax_band_rate_{number}"] for number in numbers]
    own_rate = law.tax_rate * law.employer_share * (1 - law.maximum_removed)
    ceiling, removed = rules.in_force("employer_maximum", economy), rules.employer_maximum_removed
    has_ceiling = (ceiling > 0) * (1 - removed)
    employers = [own_rate * (removed + has_ceiling), -own_rate * has_ceiling]
    fringe_starts, fringe_slopes = _fringe_benefits(law)
    employers += list(rules.employer_fringe_taxed * law.tax_rate * law.employer_share * fringe_slopes)
    law.band_starts = np.column_stack([*starts, law.taxable_maximum, ceiling, *fringe_starts])
    law.band_rates = np.column_stack([*rates, *employers])
    law.band_employer_rates = np.column_stack([*(rate * law.employer_share for rate in rates), *employers])
    law.extra_bands[:] = ((law.band_rates != 0) * np.arange(1, EXTRA_BANDS + 1)).max(axis=1)


def _fringe_benefits(law: Law) -> tuple[Floats, Floats]:
    """The mean fringe benefits at each pay, as three bands: their starts, and what each adds to the slope.

    The chance of a health plan rises with pay. A straight rise to this pay has the same area as its curve.
    """
    insured_from = np.sqrt(np.pi) * HEALTH_PLAN_PAY
    premium = (FAMILY_PLANS + (1 - FAMILY_PLANS) * SINGLE_PREMIUM) * _family_premium()
    health, pensions = HEALTH_PLAN_CHANCE * premium / insured_from, np.full(YEARS, EMPLOYERS_PENSIONS)
    starts = np.outer([0, insured_from, MOST_PLAN_PAY], law.wage_level)
    return starts, np.array([health + pensions, -health, -pensions])


def _family_premium() -> Floats:
    """By year, over the wage index."""
    return FAMILY_PREMIUM * (1 + PREMIUM_GROWTH) ** (np.minimum(np.arange(YEARS), LAST_PROJECTED_YEAR) - 2025)


def wider_coverage(law: Law, rules: Rules, economy: Economy) -> None:
    first, years = first_year_of(rules.public_hires_covered), np.arange(YEARS)
    law.public_hires_from = first * rules.public_hires_covered
    law.public_rehired_share = rules.public_hires_covered * (
        1 - (1 - PUBLIC_TURNOVER) ** np.maximum(years - first + 0.5, 0)
    )
    law.family_premium = _family_premium() * law.wage_level
    law.premiums_covered, law.cafeteria_covered = rules.health_premiums_covered, rules.cafeteria_plans_covered
    law.premium_excluded = rules.health_premiums_excluded * law.family_premium
    law.exempt_after_credits = rules.exempt_after_credits
    law.changes_coverage = (
        law.public_hires_from + law.premiums_covered + law.cafeteria_covered + law.exempt_after_credits > 0
    )
