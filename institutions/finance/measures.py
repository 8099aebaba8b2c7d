"""The Trustees' measures of solvency, from a fund's yearly accounts."""

from typing import NamedTuple, cast

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR

VALUATION_YEARS = slice(FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR + 1)


class Solvency(NamedTuple):
    actuarial_balance_pct: float
    summarized_income_rate_pct: float
    summarized_cost_rate_pct: float
    unfunded_obligation: float  # present value on 1 January 2026


def solvency(cost: Floats, reserves: Floats, payroll: Floats, economy: Economy) -> Solvency:
    """The 75-year measures. The cost rate includes ending with a year's cost in reserve.

    They rest on the closing reserves, so every kind of income and any investment policy counts.
    """
    last, years, discount = LAST_VALUATION_YEAR, VALUATION_YEARS, 1 / economy.accumulation
    closing_discount = discount[..., last] / np.sqrt(1 + economy.interest[..., last])
    payroll_value, cost_value = (
        np.vecdot(flow[..., years], discount[..., years]) for flow in (payroll, cost)
    )
    growth = cost[..., last] / np.where(cost[..., last - 1] != 0, cost[..., last - 1], np.inf)
    target = cost[..., last] * growth * closing_discount
    cost_rate = 100 * (cost_value + target) / payroll_value
    unfunded = -reserves[..., last] * closing_discount
    balance = -100 * (unfunded + target) / payroll_value
    return Solvency(balance, cost_rate + balance, cost_rate, cast(float, unfunded))


def depletion_year(reserves: Floats) -> Floats:
    """The first of the 75 years to end with reserves below zero, or infinity. `reserves` start in 2026."""
    empty = reserves[..., : LAST_VALUATION_YEAR + 1 - FIRST_PROJECTED_YEAR] < 0
    return np.where(empty.any(axis=-1), FIRST_PROJECTED_YEAR + empty.argmax(axis=-1), np.inf)
