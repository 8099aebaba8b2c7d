"""Present values, and the price of inflation-indexed life annuities."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats


class LifeTable(NamedTuple):
    """By age on the last axis, for both sexes together."""

    years_lived: Floats
    survivors: Floats  # at the year's end


def later_value(payments: Floats, growth: Floats) -> Floats:
    """At the end of each age, the value of the payments that fall at the end of all later ages."""
    index = np.cumprod(growth, axis=-1)
    discounted = payments / index
    from_now = np.cumsum(discounted[..., ::-1], axis=-1)[..., ::-1]
    return index * (from_now - discounted)


def annuity_prices(table: LifeTable, real_rate: Floats | float) -> Floats:
    """The price, at the end of each age, of one real dollar a year from the next year on."""
    value = later_value(table.years_lived, np.ones(table.years_lived.shape) + np.expand_dims(real_rate, -1))
    return share_of(value, table.survivors)


def funded_share(contributions: Floats, claims: Floats, growth: Floats) -> Floats:
    """The share of a cohort's claims that its contributions pay for. All three are by age."""
    discount = 1 / np.cumprod(growth, axis=-1)
    return share_of((contributions * discount).sum(axis=-1), (claims * discount).sum(axis=-1))


def accumulated(opening: float, flows: Floats, rate: Floats | float) -> Floats:
    """Year-end balances of an account whose flows fall at year ends."""
    index = np.cumprod(1 + rate + np.zeros_like(flows), axis=-1)
    return index * (opening + np.cumsum(flows / index, axis=-1))


def share_of(part: Floats, whole: Floats) -> Floats:
    """The quotient, or zero where there is nothing to divide by."""
    return part / np.where(whole > 0, whole, np.inf)
