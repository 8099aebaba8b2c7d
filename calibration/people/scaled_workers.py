"""The Chief Actuary's hypothetical workers."""

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted
from ..support.timeline import AGES

LEVELS = ("very_low", "low", "medium", "high")
FIRST_AGE = 21


def scaled_factors(level: str) -> Floats:
    """Earnings by age, as multiples of the wage index; they run from 21 to 64."""
    parameters = fitted("scaled_workers")
    factors = np.round(parameters["multiples"][level] * np.array(parameters["medium"]), 3)
    return np.pad(factors, (FIRST_AGE, AGES - FIRST_AGE - len(factors)))
