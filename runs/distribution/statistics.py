"""Weighted statistics, and the thresholds at which a figure is flagged."""

import numpy as np

from ...calibration.arrays import Floats

THIN_SAMPLE = 100  # simulated people; with fewer, a share of a half has a standard error over 5 points


def percentiles(values: Floats, weights: Floats, percents: list[float]) -> list[float]:
    """Each is a value that someone has: the lowest with that share of people at or below it."""
    if len(values) == 0:
        return [np.nan] * len(percents)
    return np.percentile(values, percents, weights=weights, method="inverted_cdf").tolist()


def gini(values: Floats, weights: Floats) -> float:
    """One less twice the area under the Lorenz curve."""
    order = np.argsort(values, kind="stable")
    weights, amounts = weights[order], (values * weights)[order]
    return 1 - ratio(weights @ (2 * np.cumsum(amounts) - amounts), weights.sum() * amounts.sum())


def ratio(part: float | Floats, whole: float | Floats) -> float:
    return float(part / whole) if whole > 0 else np.nan
