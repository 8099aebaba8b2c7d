"""When a group's figure is flagged as one not to rely on."""

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Flags

THIN_SAMPLE = 100  # simulated people; with fewer, a share of a half has a standard error over 5 points
NEAR_ZERO_TAXES, MOST_BENEFITS_TO_TAXES = 1000, 20

Means = np.ndarray | pd.Series


def has_few_taxes(taxes: Means, benefits: Means) -> Flags:
    """Whether mean lifetime taxes are too near zero for a ratio to them to say anything."""
    return np.asarray((taxes < NEAR_ZERO_TAXES) | (MOST_BENEFITS_TO_TAXES * taxes < benefits))
