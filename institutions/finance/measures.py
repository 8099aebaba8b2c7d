"""The Trustees' measures of solvency, from a fund's yearly accounts.

`solvency` and `payable_shares` also take series with a leading axis of paths.
"""

from typing import NamedTuple, cast

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.timeline import FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR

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


def depletion_year(reserves: Floats) -> int | None:
    """The first of the 75 years to end with reserves below zero."""
    empty = np.flatnonzero(reserves[VALUATION_YEARS] < 0)
    return FIRST_PROJECTED_YEAR + int(empty[0]) if len(empty) else None


def payable_shares(reserves: Floats, net_benefits: Floats, economy: Economy, horizon: int) -> Floats:
    """The share of each year's scheduled benefits that can be paid without borrowing; the last one lasts.

    `reserves` are those under scheduled benefits. `net_benefits` is what stopping all benefits would save.
    """
    shares, saved = np.ones(reserves.shape), 0.0
    for year in range(FIRST_PROJECTED_YEAR, horizon + 1):
        growth = 1 + economy.interest[..., year]
        saved, possible = saved * growth, net_benefits[..., year] * np.sqrt(growth)
        cut = np.clip(-reserves[..., year] - saved, 0, np.maximum(possible, 0))
        shares[..., year] = 1 - cut / np.where(cut > 0, possible, 1)
        saved = saved + cut
    shares[..., horizon:] = shares[..., horizon, None]
    return shares


def accumulated(flows: Floats, economy: Economy) -> Floats:
    """Mid-year flows from 2026 on, with Trust Fund interest to the end of each year."""
    values = np.where(np.arange(len(flows)) >= FIRST_PROJECTED_YEAR, flows / economy.accumulation, 0)
    return np.cumsum(values) * economy.accumulation * np.sqrt(1 + economy.interest)
