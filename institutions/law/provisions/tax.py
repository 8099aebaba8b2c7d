"""Which earnings are taxed, at what rate, and which earn credits."""

import numpy as np

from ....calibration.earnings_distribution import maximum_for_share
from ....calibration.economy import Economy
from ....calibration.errors import InputError
from ....calibration.timeline import YEARS
from ...rules import Rules, current_law
from ..indexing import automatic_amount, current_law_maximum, reset_amount, wage_indexed
from ..table import Law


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
    law.tax_rate = rules.payroll_tax_rate
    law.current_law_maximum = current_law_maximum(economy)
    maximum = reset_amount(
        rules, economy, "taxable_maximum", "taxable_maximum_indexing", law.current_law_maximum
    )
    raised = rules.taxable_maximum_share != current_law().taxable_maximum_share
    if raised.any():
        ratio = maximum_for_share(rules.taxable_share[raised], rules.taxable_maximum_share[raised])
        maximum[..., raised] = np.maximum(maximum[..., raised], ratio * law.current_law_maximum[..., raised])
    law.taxable_maximum = maximum
    law.maximum_removed = rules.taxable_maximum_removed
    law.new_earnings_credit = rules.new_earnings_credit


def second_band(law: Law, rules: Rules, economy: Economy) -> None:
    threshold = reset_amount(rules, economy, "second_band_threshold", "second_band_indexing", np.zeros(YEARS))
    law.second_band_threshold = np.maximum(threshold, law.taxable_maximum)
    law.second_band_rate = rules.second_band_rate
    law.second_band_credit = rules.second_band_credit
