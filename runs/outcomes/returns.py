"""Internal rates of return, for many streams at once."""

import numpy as np

from ...calibration.arrays import Floats

LOWEST_RETURN, HIGHEST_RETURN = -0.5, 0.5


def internal_rates(taxes: Floats, benefits: Floats) -> Floats:
    """For streams by age on the last axis, the rate at which benefits first stop being worth more than taxes.

    NaN where there is none, as for a group that paid no tax.
    """
    net, ages = (benefits - taxes).reshape(-1, taxes.shape[-1]), np.arange(taxes.shape[-1])
    grid = np.linspace(np.log1p(LOWEST_RETURN), np.log1p(HIGHEST_RETURN), 1100)
    discount = np.exp(-np.outer(ages, grid))
    # Relative to the gross flows the value is nearly straight between neighbouring rates.
    value = net @ discount / ((benefits + taxes).reshape(net.shape) @ discount + 1e-300)
    falls = (value[:, :-1] > 0) & (value[:, 1:] <= 0)
    stream, step = np.arange(len(net)), falls.argmax(axis=1)
    before, after = value[stream, step], value[stream, step + 1]
    crossing = grid[step] + (grid[1] - grid[0]) * before / np.where(falls.any(axis=1), before - after, np.nan)
    return np.expm1(crossing).reshape(taxes.shape[:-1])
