"""The Act's rounding (section 215(g))."""

from typing import Any

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable

GUARD = 0.0005  # keeps a whole number of dimes from slipping under itself in binary floating point
FIRST_YEAR_ROUNDED_DOWN = 1982


@compilable
def dime_below(dollars: float) -> float:
    return np.floor(10 * dollars + GUARD) / 10


@compilable
def dollar_below(dollars: float) -> float:
    return np.floor(dollars + GUARD)


@compilable
def dime_of_year(dollars: float | Floats, year: int) -> Any:
    """Round to a dime as the law of that year did: up before 1982, and down since."""
    if year < FIRST_YEAR_ROUNDED_DOWN:
        return np.ceil(10 * dollars - GUARD) / 10
    return np.floor(10 * dollars + GUARD) / 10
