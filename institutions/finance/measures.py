"""The Trustees' measures of solvency, from a fund's yearly accounts."""

from typing import NamedTuple, cast

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats


class Solvency(NamedTuple):
    actuarial_balance_pct: float
    summarized_income_rate_pct: float
    summarized_cost_rate_pct: float
    unfunded_obligation: float  # present value as the 75 years open


def solvency(cost: Floats, reserves: Floats, payroll: Floats, economy: Economy, period: range) -> Solvency:
    """The 75-year measures. The cost rate includes ending with a year's cost in reserve.

    They rest on the closing reserves, so every kind of income and any investment policy counts.
    """
    last, years, discount = period[-1], slice(period.start, period.stop), economy.discount_to(period.start)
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
