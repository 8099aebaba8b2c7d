"""Amounts worked out by hand, for the tests of reforms' rules.

Rules start in 2027. A worker born in January 1980 is eligible in 2042, and reaches the full age in 2047.
"""

import numpy as np

BORN, EARLY = "1980-01", 62 + 1 / 12
DOLLAR = 1.5  # benefits are rounded down to one, and PIAs to a dime


def formula(aime, bends, factors):
    edges = [0, *bends, np.inf]
    return sum(
        factor * (np.clip(aime, low, high) - low)
        for factor, low, high in zip(factors, edges, edges[1:], strict=False)
    )


def colas(law, first, last):
    """From the start of one year to the start of another."""
    return np.prod(1 + law.cola[first:last])


def average_earners_pia(law, year):
    return formula(law.awi[year - 2] / 12, law.named_bends[year], (0.9, 0.32, 0.15))
