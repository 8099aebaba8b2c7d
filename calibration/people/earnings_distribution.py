"""Published facts on the distribution of earnings, which some reforms are written in terms of."""

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted

# Office of the Chief Actuary, Actuarial Note 2025.3, table 1: the percent of new retirees whose AIME is below
# that of each scaled worker, whose career-average earnings are these multiples of the wage index.
SCALED_EARNINGS = (0.25, 0.45, 1.0, 1.6, 2.476)
PERCENT_BELOW = (11.8, 24.4, 57.4, 81.9, 100.0)

# SSA, Population Profile: Taxable Maximum Earners (2015), for workers born in 1956-60.
EVER_OVER_MAXIMUM_PCT = 20.4

# SSA, Demographic Projection: Lifetime Low Earners in 2050 (2024, from MINT). Of 83.0 million beneficiaries
# aged 60 and over, 54% of them women, 2.6 million, 75% of them women, have 30 years or more with four credits
# and under half the wage index. Men first.
LONG_LOW_CAREER_PCT = (100 * 2.6 * 0.25 / (83.0 * 0.46), 100 * 2.6 * 0.75 / (83.0 * 0.54))


def aime_at_percentile(percentile: Floats) -> Floats:
    """A new retiree's AIME, times 12, as a multiple of the wage index."""
    return np.interp(percentile, (0, *PERCENT_BELOW), (0, *SCALED_EARNINGS))


def maximum_for_share(current_share: Floats, share: Floats) -> Floats:
    """The multiple of the current-law taxable maximum that takes in `share` of all covered earnings."""
    tail, excess = fitted("top_tail"), np.maximum(1 - share, 1e-9) / (1 - current_share)
    return np.exp(
        np.interp(-np.log(excess), -np.log(tail["excess"]), np.log(tail["multiples"]), right=np.log(1e6))
    )


def share_above(multiples: Floats) -> Floats:
    """Of the earnings above the current-law maximum, the share that is above each multiple of it."""
    tail = fitted("top_tail")
    return np.exp(np.interp(np.log(multiples), np.log(tail["multiples"]), np.log(tail["excess"])))
