"""Whether Social Security can reach a mature New Fund: the sums behind its solvers."""

import numpy as np

from ...calibration.arrays import Floats
from .markets import Amount


def accumulated(opening: float, flows: Floats, rate: Amount) -> Floats:
    """Year-end balances of an account whose flows fall at year ends."""
    index = np.cumprod(np.broadcast_to(1 + rate, flows.shape), axis=-1)
    return index * (opening + np.cumsum(flows / index, axis=-1))
