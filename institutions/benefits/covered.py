"""A year's earnings: the tax on them, and the part that counts towards benefits."""

from typing import NamedTuple

from ...calibration.compiled import compilable
from ..law.table import FULL_CREDIT, SECONDARY_CREDIT, LawYear


class TaxTerms(NamedTuple):
    """The part of a year's law that sets the tax."""

    tax_rate: float
    taxable_maximum: float
    maximum_removed: float
    second_band_threshold: float
    second_band_rate: float


@compilable
def payroll_tax(law: LawYear | TaxTerms, earnings: float) -> float:
    """Employee's and employer's shares together."""
    above_maximum = max(earnings - law.taxable_maximum, 0.0)
    second_band = max(earnings - law.second_band_threshold, 0.0)
    rate_above = law.maximum_removed * law.tax_rate
    return (
        law.tax_rate * (earnings - above_maximum)
        + rate_above * above_maximum
        + max(law.second_band_rate - rate_above, 0.0) * second_band
    )


@compilable
def credited_earnings(law: LawYear, earnings: float) -> tuple[float, float]:
    """What counts towards the AIME, and what towards the secondary formula."""
    base = min(earnings, law.current_law_maximum, law.taxable_maximum)
    if base == earnings:
        return base, 0.0
    above_maximum = max(earnings - law.taxable_maximum, 0.0)
    new = earnings - base - (1 - law.maximum_removed) * above_maximum
    band = (
        (1 - law.maximum_removed)
        * max(earnings - law.second_band_threshold, 0.0)
        * (law.second_band_rate > 0)
    )
    full = new * (law.new_earnings_credit == FULL_CREDIT) + band * (law.second_band_credit == FULL_CREDIT)
    secondary = new * (law.new_earnings_credit == SECONDARY_CREDIT) + band * (
        law.second_band_credit == SECONDARY_CREDIT
    )
    return base + full, secondary
