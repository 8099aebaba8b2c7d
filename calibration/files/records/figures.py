"""Tells from its figures what a column holds, where its heading does not. An empty cell is NaN."""

import numpy as np

from ...economy.projection import history
from ...support.arrays import Flags, Floats, Ints

_HIGHEST_TAX_RATE = 0.16  # both shares of Social Security and Medicare come to 15.3%
# Social Security, Medicare and both, for an employee and then for the self-employed (26 USC 3101, 1401).
_RATES_SINCE_1990 = np.array([0.062, 0.0145, 0.0765, 0.124, 0.029, 0.153])
_HIGHEST_AGE = 130


def is_small(values: Floats) -> bool:
    """Whether these could be ages, credits, row numbers or indexing factors, but hardly dollars a year."""
    return bool((values > 0).any() and not (values > _HIGHEST_AGE).any())


def is_national_series(values: Floats, years: Ints) -> bool:
    """Whether these are the taxable maximum, or the average wage index, in every year of history."""
    awi = history("awi")[years]
    known = ~np.isnan(values) & ~np.isnan(awi)
    fits = (_at_maximum(values, years), np.abs(values - awi) < 1)
    return bool(known.any() and any(fit[known].all() for fit in fits))


def is_tax_on(values: Floats, pay: Floats) -> bool:
    """Whether these are, in nearly every year, no more of `pay` than a payroll tax would be."""
    both = (values > 0) & (pay > 0)
    return bool(both.any() and (values[both] <= _HIGHEST_TAX_RATE * pay[both]).mean() >= 0.9)


def is_payroll_tax(values: Floats, pay: Floats, years: Ints) -> bool:
    """Whether these are one of the payroll tax's rates on `pay`, in most of the years since 1990."""
    both = (values > 0) & (pay > 0) & (years >= 1990)
    at_rate = np.abs((values[both] / pay[both])[:, None] - _RATES_SINCE_1990).min(axis=1, initial=1) < 0.0002
    return bool(both.any() and at_rate.mean() >= 0.5 and is_tax_on(values, pay))


def is_covered_part(values: Floats, pay: Floats, years: Ints, tolerance: float = 0.0) -> bool:
    """Whether these are `pay` up to the taxable maximum in most years that have any, and never above it."""
    paid = (values > 0) & ~np.isnan(pay) & ((pay > 0) | (years > 1965))  # Medicare began in 1966
    values, pay, years = values[paid], pay[paid], years[paid]
    slack = 1 + tolerance * pay
    agrees = (np.abs(values - pay) <= slack) | _at_maximum(values, years)
    return bool(paid.any() and (values <= pay + slack).all() and agrees.mean() >= 0.5)


def take_turns(values: Floats, others: Floats) -> bool:
    """Whether each has dollars in a year when the other has none, as two jobs in turn would."""
    paid, others_paid = values > 0, others > 0
    return bool((paid & ~others_paid).any() and (others_paid & ~paid).any())


def are_same(values: Floats, others: Floats) -> bool:
    return bool(np.allclose(np.nan_to_num(values), np.nan_to_num(others), rtol=0, atol=1))


def _at_maximum(values: Floats, years: Ints) -> Flags:
    """History lists the maximum until it became automatic. Since then it is a multiple of $300 that
    follows the wage index two years behind, and lags by up to 4% after a year with no COLA."""
    listed, awi = history("taxable_maximum"), history("awi")
    last = int(np.flatnonzero(~np.isnan(listed))[-1])
    indexed = listed[last] * awi[years - 2] / awi[last - 2]
    is_near = ~(np.abs(values / indexed - 1) > 0.04) & (values > listed[last])
    return np.where(years <= last, values == listed[years], is_near & (values % 300 == 0))
