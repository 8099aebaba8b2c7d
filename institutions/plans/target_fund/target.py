"""A fund in stocks, and a tax that carries it to the size at which its returns pay all benefits.

The steps are those of "Exploring Market Exposure to Increase Social Security Solvency". Time is in months.
"""

from typing import NamedTuple

import numpy as np

from ....calibration.support.arrays import Floats
from ....calibration.support.errors import InputError
from ...finance.markets import Amount, Returns
from ...rules import Rules

MONTHS_BETWEEN_ADJUSTMENTS = {"monthly": 1, "quarterly": 3, "yearly": 12}


class TargetPolicy(NamedTuple):
    withdrawal_rate: float  # a month's draw that keeps the fund's real value for each retiree
    catch_up_rate: float  # the monthly saving that grows to one dollar over the catch-up period
    tax_ceiling: float
    adjustment_months: int
    cpi_lag_months: int
    overshoot: str

    def target(self, outgo: Amount) -> Floats:
        return np.maximum(outgo, 0.0) / self.withdrawal_rate

    def most_in_stocks(self, outgo: Amount) -> Amount:
        return self.target(outgo) if self.overshoot == "bonds" else np.inf

    def tax_and_payout(self, fund: Amount, outgo: Amount) -> tuple[Floats, Floats]:
        """A month's tax while under the target, and its mirror image, the payout, while over it.

        The paper's step 6 divides the monthly withdrawal rate by 12 again, which its results do not.
        """
        gap = (self.target(outgo) - fund) * (self.withdrawal_rate + self.catch_up_rate)
        tax = np.clip(gap, 0, self.tax_ceiling * np.maximum(outgo, 0))
        return tax, np.maximum(-gap, 0) * (self.overshoot in ("refund", "benefits"))


def target_policy(rules: Rules, year: int = -1) -> TargetPolicy:
    mean = rules.target_fund_return[year]
    growth = rules.target_fund_inflation[year] + rules.target_fund_retiree_growth[year]
    withdrawal = mean - rules.target_fund_volatility[year] ** 2 / 2 - growth - rules.target_fund_margin[year]
    if withdrawal <= 1e-9:
        raise InputError(
            f"the target fund's withdrawal rate is {withdrawal:.2%} a year, so no fund is large enough; "
            "raise target_fund_return, or lower target_fund_volatility, _inflation or _margin"
        )
    return TargetPolicy(
        withdrawal_rate=float(withdrawal / 12),
        catch_up_rate=float(
            mean / 12 / ((1 + mean / 12) ** (12 * rules.target_fund_catch_up_years[year]) - 1)
        ),
        tax_ceiling=float(rules.target_fund_tax_ceiling[year]),
        adjustment_months=MONTHS_BETWEEN_ADJUSTMENTS[rules.choice("target_fund_adjustment")],
        cpi_lag_months=int(rules.target_fund_cpi_lag[year]),
        overshoot=rules.choice("target_fund_overshoot"),
    )


class TargetFlows(NamedTuple):
    fund: Floats  # at the period's end
    stocks: Floats
    tax: Floats
    payout: Floats
    stock_gain: Floats
    interest: Floats


class TargetFund:
    def __init__(self, policy: TargetPolicy, fund: Amount) -> None:
        self.policy, self.fund, self.months = policy, fund, 0

    def month(
        self, outgo: Amount, known_outgo: Amount, stock_return: Amount, interest: Amount
    ) -> TargetFlows:
        """`known_outgo` is the outgo at the latest published prices, on which the tax has to be set."""
        policy = self.policy
        if self.months % policy.adjustment_months == 0:
            self._tax, self._payout = policy.tax_and_payout(self.fund, known_outgo)
        limit = policy.most_in_stocks(known_outgo)
        stocks = np.clip(self.fund, 0, limit)
        gain, earned = stocks * stock_return, (self.fund - stocks) * interest
        self.fund = fund = self.fund + gain + earned + self._tax - self._payout - outgo
        self.months += 1
        return TargetFlows(fund, np.clip(fund, 0, limit), self._tax, self._payout, gain, earned)


def target_year(policy: TargetPolicy, fund: Amount, outgo: Amount, returns: Returns) -> TargetFlows:
    """A year whose outgo and returns are spread evenly over its months."""
    known = outgo / 12 / (1 + returns.inflation) ** (policy.cpi_lag_months / 12)
    stock_return, interest = (1 + returns.stocks) ** (1 / 12) - 1, (1 + returns.treasury) ** (1 / 12) - 1
    running = TargetFund(policy, fund)
    months = [running.month(outgo / 12, known, stock_return, interest) for _ in range(12)]
    totals = [np.sum(np.broadcast_arrays(*flow), axis=0) for flow in list(zip(*months, strict=True))[2:]]
    return TargetFlows(months[-1].fund, months[-1].stocks, *totals)
