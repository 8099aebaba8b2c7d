"""Published facts on the distribution of earnings, which some reforms are written in terms of."""

import numpy as np

from .arrays import Floats

# Office of the Chief Actuary, Actuarial Note 2025.3, table 1: the percent of new retirees whose AIME is below
# that of each scaled worker, whose career-average earnings are these multiples of the wage index.
SCALED_EARNINGS = (0.25, 0.45, 1.0, 1.6, 2.476)
PERCENT_BELOW = (11.8, 24.4, 57.4, 81.9, 100.0)

# SSA, Population Profile: Taxable Maximum Earners (2015), for workers born in 1956-60.
EVER_OVER_MAXIMUM_PCT = 20.4

# Office of the Chief Actuary, wage statistics for 2022: wages above each level, in billions, counting only
# the excess. The first level is that year's taxable maximum.
WAGE_LEVELS = (147e3, 200e3, 300e3, 500e3, 1e6, 5e6, 50e6)
EXCESS_BILLIONS = (1741.4, 1285.5, 873.6, 553.6, 324.9, 103.7, 11.3)


def aime_at_percentile(percentile: Floats) -> Floats:
    """A new retiree's AIME, times 12, as a multiple of the wage index."""
    return np.interp(percentile, (0, *PERCENT_BELOW), (0, *SCALED_EARNINGS))


def maximum_for_share(current_share: Floats, share: Floats) -> Floats:
    """The multiple of the current-law taxable maximum that takes in `share` of all covered earnings."""
    excess = EXCESS_BILLIONS[0] * np.maximum(1 - share, 1e-9) / (1 - current_share)
    level = np.interp(-np.log(excess), -np.log(EXCESS_BILLIONS), np.log(WAGE_LEVELS), right=np.log(1e12))
    return np.exp(level) / WAGE_LEVELS[0]
