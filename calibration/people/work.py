"""Who works, and the distribution of their earnings over the wage index, by year, sex and age."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..support.arrays import Floats, Ints
from ..support.tables import fitted
from ..support.timeline import AGES, FIRST_TAX_YEAR, FIRST_WORKING_AGE, LAST_WORKING_AGE, YEARS
from .surface import surface

HIGHEST_EMPLOYMENT = 0.97
SHAPE_AGES = (25, 35, 45, 55, 65)  # each starts an age group with a distribution of its own

# The distribution is held in slices of workers, narrow in the tails.
SLICE_EDGES = np.concatenate([[0], ndtr(np.linspace(-2.8, 4.4, 119)), [1]])


class Pay(NamedTuple):
    """Rank u earns `median[year, sex, age]` times the slope at u of `curves[year, sex, group[age]]`."""

    median: Floats
    curves: Floats  # earnings over the median, summed from the lowest rank to each of the edges
    group: Ints
    edges: Floats


@cache
def employment_rates() -> Floats:
    """The share with covered earnings. After 2025 it is 2023's, for `employment_level` to scale."""
    rates = surface(fitted("work")["employment"])
    rates[:FIRST_TAX_YEAR] = rates[..., :FIRST_WORKING_AGE] = rates[..., LAST_WORKING_AGE + 1 :] = 0
    return rates.clip(0, HIGHEST_EMPLOYMENT)


def pay_distribution(workers: Floats, mean: Floats, taxable_share: Floats, maximum: Floats) -> Pay:
    """Set each year's level and upper spread to give earnings their mean and their taxable share."""
    parameters = fitted("work")
    years = np.flatnonzero(workers.any(axis=(1, 2)))
    ages = slice(FIRST_WORKING_AGE, LAST_WORKING_AGE + 1)
    group = np.searchsorted(SHAPE_AGES, np.arange(AGES), side="right")
    median = np.exp(surface(parameters["log_median"]))
    share = workers[years, :, ages] / workers[years].sum(axis=(1, 2), keepdims=True)
    width, logs = np.diff(SLICE_EDGES), _log_shape(parameters)

    def distribution(spread: Floats) -> tuple[Floats, Floats, Floats]:
        multiples = np.exp(np.where(logs > 0, spread[:, None, None, None], 1) * logs)
        curves = np.pad(np.cumsum(multiples * width, axis=-1), [(0, 0)] * 3 + [(1, 0)])
        level = mean[years] / (share * median[years, :, ages] * curves[:, :, group[ages], -1]).sum(
            axis=(1, 2)
        )
        medians = level[:, None, None] * median[years, :, ages]
        cap = maximum[years, None, None] / medians
        below = _slices_below(np.log(cap), spread, logs, group[ages])
        year, sex, _ = np.indices(cap.shape, sparse=True)
        taxable = curves[year, sex, group[ages], below] + cap * (1 - SLICE_EDGES[below])
        return (share * medians * taxable).sum(axis=(1, 2)) / mean[years], level, curves

    low, high = np.full(len(years), 0.1), np.full(len(years), 2.0)
    for _ in range(13):  # a wider spread puts more over the maximum
        middle = (low + high) / 2
        too_narrow = distribution(middle)[0] > taxable_share[years]
        low, high = np.where(too_narrow, middle, low), np.where(too_narrow, high, middle)
    _, level, found = distribution((low + high) / 2)
    median[years] *= level[:, None, None]
    curves = np.zeros((YEARS, *found.shape[1:]))
    curves[years] = found
    return Pay(median, curves, group, SLICE_EDGES)


def _log_shape(parameters: dict) -> Floats:
    """Log earnings over the median in each slice, indexed [sex, age group, slice]."""
    middles = ndtri((SLICE_EDGES[1:] + SLICE_EDGES[:-1]) / 2)
    scores = ndtri(np.array(parameters["shape_percentiles"]) / 100)
    return np.apply_along_axis(lambda logs: np.interp(middles, scores, logs), -1, parameters["log_shape"])


def _slices_below(log_cap: Floats, spread: Floats, logs: Floats, groups: Ints) -> Ints:
    unspread = np.where(log_cap > 0, log_cap / spread[:, None, None], log_cap)
    below = np.zeros(log_cap.shape, int)
    for sex, group in np.ndindex(logs.shape[:2]):
        below[:, sex, groups == group] = np.searchsorted(logs[sex, group], unspread[:, sex, groups == group])
    return below
