"""Sampling errors from one run, by random groups (Wolter, Introduction to Variance Estimation, chapter 2).

The sample is dealt into parts, a measure is taken of each, and its spread over them gives its error.
"""

from functools import cache

import numpy as np

from ....calibration.support.arrays import Floats, Ints

PARTS = 16
MARGIN = 2  # standard errors within which a change may well be noise


def part_of(count: int) -> Ints:
    """By place in a list of people. Neighbours are alike, so each run of them is dealt to all the parts."""
    return np.resize(_dealt(), count)


@cache
def _dealt() -> Ints:
    return np.random.default_rng(0).permuted(np.tile(np.arange(PARTS), (4099, 1)), axis=1).ravel()


def standard_error(by_part: Floats) -> Floats:
    """From a measure of every category in the first part, then the second, and so on. A NaN is left out."""
    values = np.reshape(by_part, (PARTS, -1))
    is_known = np.isfinite(values)
    count = np.where((known := is_known.sum(axis=0)) > 1, known, np.nan)
    deviations = values - values.sum(axis=0, where=is_known) / count
    return np.sqrt((deviations**2).sum(axis=0, where=is_known) / (count * (count - 1)))


def is_noise(change: float, error: float) -> bool:
    """Whether a change is within its margin of error."""
    return bool(abs(change) < MARGIN * error)
