"""The tax on a year's earnings, and what a change in it does to pay."""

from typing import TypeVar

from ...calibration.people.assumed import OTHER_MARGINAL_TAX, WAGES_IN_COMPENSATION
from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from .table import LawYear

Dollars = TypeVar("Dollars", float, Floats)


@compilable
def tax_on_bands(
    rate: Dollars,
    removed: Dollars,
    band_rate: Dollars,
    earnings: Dollars,
    above_maximum: Dollars,
    in_band: Dollars,
) -> Dollars:
    """For one worker or for totals. `removed` is the share of the rate that is due above the maximum."""
    rate_above = removed * rate
    further = (band_rate - rate_above) * (band_rate > rate_above)
    return rate * (earnings - above_maximum) + rate_above * above_maximum + further * in_band


@compilable
def main_tax(law: LawYear, earnings: float) -> float:
    """All but the extra bands."""
    above_maximum = max(earnings - law.taxable_maximum, 0.0)
    second_band = max(earnings - law.second_band_threshold, 0.0)
    rates = law.tax_rate, law.maximum_removed, law.second_band_rate
    return tax_on_bands(*rates, earnings, above_maximum, second_band)


@compilable
def payroll_tax(law: LawYear, earnings: float) -> float:
    """Employee's and employer's shares together."""
    tax = main_tax(law, earnings)
    for band in range(law.extra_bands):
        tax += law.band_rates[band] * max(earnings - law.band_starts[band], 0.0)
    return tax


@compilable
def employers_tax(law: LawYear, earnings: float) -> float:
    tax = law.employer_share * main_tax(law, earnings)
    for band in range(law.extra_bands):
        tax += law.band_employer_rates[band] * max(earnings - law.band_starts[band], 0.0)
    return tax


@compilable
def pay_lost(law: LawYear, taxed: float, taxed_before: float) -> float:
    """The fall in a worker's pay from a reform that taxes these earnings, where current law taxed those."""
    extra = employers_tax(law, taxed) - law.baseline_tax_rate / 2 * min(taxed_before, law.baseline_maximum)
    lost = law.pass_through * WAGES_IN_COMPENSATION * extra
    if law.earnings_elasticity > 0 and taxed > law.baseline_maximum:
        # The mean new rate above the maximum stands for the marginal one, so that pay never jumps.
        above = taxed - law.baseline_maximum
        rate = (payroll_tax(law, taxed) - payroll_tax(law, law.baseline_maximum)) / above
        kept = max(1 - rate / (1 - OTHER_MARGINAL_TAX), 0.0) ** law.earnings_elasticity
        lost += min(taxed * (1 - kept), above)
    return lost
