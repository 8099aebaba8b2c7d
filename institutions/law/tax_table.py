"""The part of the law table that sets the payroll tax."""

from typing import Annotated, Generic

from ...calibration.support.arrays import Floats
from ...calibration.support.structs import Real, Whole

# The choices of the rules on benefit credit, in their order.
FULL_CREDIT, NO_CREDIT, SECONDARY_CREDIT, PROPORTIONAL_CREDIT = range(4)
NAMED_BANDS = 3
EXTRA_BANDS = NAMED_BANDS + 5  # with the two ends of an employer's own ceiling, and three for fringe benefits


class TaxFields(Generic[Real, Whole]):
    """What the law says of one calendar year's earnings."""

    tax_rate: Real
    current_law_maximum: Real
    taxable_maximum: Real
    maximum_removed: Real
    second_band_threshold: Real
    second_band_rate: Real
    new_earnings_credit: Whole
    second_band_credit: Whole
    employer_share: Real  # of all the above
    # Each adds a rate on the earnings above its start, with no benefit credit.
    extra_bands: Whole  # how many are in use
    band_starts: Annotated[Floats, "f8", EXTRA_BANDS]
    band_rates: Annotated[Floats, "f8", EXTRA_BANDS]
    band_employer_rates: Annotated[Floats, "f8", EXTRA_BANDS]
    # What else is covered
    changes_coverage: Whole  # 1 if any of the rest has an effect
    public_hires_from: Whole  # a year, or 0
    public_rehired_share: Real  # of those in such jobs before it
    family_premium: Real  # dollars
    premiums_covered: Real  # the share of what exceeds `premium_excluded`
    premium_excluded: Real
    cafeteria_covered: Real
    exempt_after_credits: Whole  # or 0
