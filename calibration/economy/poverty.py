"""The poverty line."""

import numpy as np

from ..support.arrays import Flags, Floats, Ints
from .projection import Economy

# Department of Health and Human Services, guideline for one person in the 48 contiguous states.
GUIDELINE_YEAR, GUIDELINE = 2024, 15_060

# Census Bureau, poverty thresholds for families of one to six with no children. Those of one or two are lower
# from 65.
THRESHOLD_YEAR = 2024
THRESHOLDS, AGED_THRESHOLDS = (16_320, 21_006, 24_537, 32_355, 39_019, 44_879), (15_045, 18_961)


def poverty_thresholds(family_size: Ints, aged: Flags) -> Floats:
    """In dollars of THRESHOLD_YEAR."""
    by_age = np.array([THRESHOLDS, AGED_THRESHOLDS + THRESHOLDS[len(AGED_THRESHOLDS) :]], float)
    return by_age[aged.astype(int), family_size - 1]


def poverty_guideline(economy: Economy) -> Floats:
    """Yearly dollars for one person. Each January's guideline follows the prices of the year before."""
    prices = economy.cpi.copy()
    prices[1:] = economy.cpi[:-1]
    return GUIDELINE * prices / prices[GUIDELINE_YEAR]
