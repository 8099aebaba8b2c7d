"""The part of a year's earnings that counts towards benefits."""

from ...calibration.support.compiled import compilable
from ..law.table import LawYear
from ..law.tax_table import FULL_CREDIT, PROPORTIONAL_CREDIT, SECONDARY_CREDIT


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
    if law.second_band_credit == PROPORTIONAL_CREDIT:
        full += band * min(law.second_band_rate / max(law.tax_rate, 1e-9), 1.0)
    secondary = new * (law.new_earnings_credit == SECONDARY_CREDIT) + band * (
        law.second_band_credit == SECONDARY_CREDIT
    )
    return base + full, secondary
