"""Internal rates of return, for many streams at once."""

from functools import partial

import numpy as np

from ....calibration.support.arrays import Floats
from ....calibration.support.threads import for_each

LOWEST_RETURN, HIGHEST_RETURN = -0.5, 0.5


def returns_on(taxes: Floats, *benefits: Floats) -> list[Floats]:
    """`internal_rates` of the same taxes, with each of several streams of benefits."""
    return for_each(partial(internal_rates, taxes), benefits)


def internal_rates(taxes: Floats, benefits: Floats) -> Floats:
    """For streams by age on the last axis, the rate at which benefits first stop being worth more than taxes.

    NaN where there is none, as for a group that paid no tax.
    """
    net, gross = ((benefits + sign * taxes).reshape(-1, taxes.shape[-1]) for sign in (-1, 1))
    ages, grid = np.arange(net.shape[1]), np.linspace(np.log1p(LOWEST_RETURN), np.log1p(HIGHEST_RETURN), 111)
    discount = np.exp(-np.outer(ages, grid))
    # Relative to the gross flows the value is nearly straight between neighbouring rates.
    value = net @ discount / (gross @ discount + 1e-300)
    falls = (value[:, :-1] > 0) & (value[:, 1:] <= 0)
    stream, step = np.arange(len(net)), falls.argmax(axis=1)
    slope = np.where(falls.any(axis=1), np.diff(value)[stream, step], np.nan) / (grid[1] - grid[0])
    log_rate = grid[step] - value[stream, step] / slope
    for _ in range(3):
        discount = np.exp(-np.outer(log_rate, ages))
        log_rate -= np.vecdot(net, discount) / np.vecdot(gross, discount) / slope
        log_rate = np.clip(log_rate, grid[step], grid[step + 1])  # a flat stretch can throw it far out
    return np.expm1(log_rate).reshape(taxes.shape[:-1])
