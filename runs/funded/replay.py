"""The Trust Fund as it would have been under another investment policy, on the returns that occurred."""

import numpy as np
import pandas as pd

from ...calibration.economy import history
from ...calibration.errors import InputError
from ...calibration.markets.history import annual_returns, fund_history, monthly_returns
from ...institutions.funded.portfolio import equity_shares, invest
from ...institutions.funded.target import TargetFund, TargetPolicy

BENEFIT_PER_CPI_POINT = 6  # the paper's monthly benefit, which is near the average of 2025


def replay_equities(start_year: int, ceiling: float, step: float) -> pd.DataFrame:
    """Actual income and cost, by year. As in Burtless et al., only opening reserves earn a return.

    Stocks are the Wilshire 5000 where it is known, and the S&P 500 elsewhere.
    """
    actual, markets = fund_history().dropna(), annual_returns()
    _check_start(start_year, int(actual.index[0]) + 1, int(actual.index[-1]))
    years = pd.RangeIndex(start_year, int(actual.index[-1]) + 1, name="year")
    stock_return = markets.wilshire.fillna(markets.stocks)
    shares = equity_shares(np.full(len(years) + 1, ceiling), step)
    reserves, rows = float(actual.reserves[start_year - 1]), []
    for year, share, next_share in zip(years, shares, shares[1:], strict=False):
        held = invest(reserves, share, stock_return[year], history("interest_pct")[year] / 100)
        debt_interest = min(reserves, 0) * history("interest_pct")[year] / 100
        reserves += float(held.stock_gain + held.interest + debt_interest)
        reserves += actual.income[year] - actual.cost[year]
        stocks = next_share * max(reserves, 0)
        rows.append((reserves, stocks, stocks - float(held.stocks + held.stock_gain)))
    table = pd.DataFrame(rows, years, ["reserves", "stocks", "stock_purchases"])
    return table.assign(
        actual_reserves=actual.reserves,
        years_of_cost=table.reserves / actual.cost,
        actual_years_of_cost=actual.reserves / actual.cost,
        stock_market_share_pct=100 * table.stocks / markets.equity_market,
    )


def replay_target_fund(
    policy: TargetPolicy, start_year: int, dividends: bool, opening: float | None = None
) -> pd.DataFrame:
    """The paper's stylized benefits on actual prices, by month. The fund opens with the actual reserves."""
    months = monthly_returns()
    _check_start(start_year, int(months.year.min()) + 1, int(months.year.max()))
    months["known_cpi"] = months.cpi.shift(policy.cpi_lag_months)
    months["stocks"] = months.price_change + dividends * months.dividend
    months["interest"] = history("interest_pct")[months.year] / 1200
    if opening is None:
        opening = float(fund_history().reserves[start_year - 1])
    return run_target_fund(policy, months[months.year >= start_year], opening)


def run_target_fund(policy: TargetPolicy, months: pd.DataFrame, opening: float) -> pd.DataFrame:
    """`months` gives each month's year, month, cpi and known_cpi, and the returns `stocks` and `interest`."""
    people = fund_history()
    time = months.year + (months.month - 0.5) / 12
    aged, workers = (np.interp(time, people.index + 0.5, people[group]) for group in ("aged", "working_age"))
    benefits, known = (BENEFIT_PER_CPI_POINT * aged * months[cpi].to_numpy() for cpi in ("cpi", "known_cpi"))
    fund = TargetFund(policy, opening)
    flows = pd.DataFrame(map(fund.month, benefits, known, months.stocks, months.interest), dtype=float)
    return pd.DataFrame(
        {
            "year": months.year.to_numpy(),
            "month": months.month.to_numpy(),
            "fund": flows.fund,
            "target": policy.target(benefits),
            "benefits": benefits,
            "tax": flows.tax,
            "payout": flows.payout,
            "tax_per_worker": flows.tax / workers,
        }
    )


def _check_start(year: int, first: int, last: int) -> None:
    if not first <= year <= last:
        raise InputError(f"the start year is {year}, outside the shipped history; use {first} to {last}")
