"""A Trust Fund with stocks, on given cash flows and returns, as Burtless et al. (2017) run it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....calibration.economy.projection import history
from ....calibration.markets.history import annual_returns, fund_history
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import YEARS
from ....institutions.finance.books import Books
from ....institutions.finance.ledger import OASI, WORKERS
from ....institutions.finance.markets import Returns
from ....institutions.finance.trust_fund import TrustFund
from ....institutions.law import economy_of
from ....institutions.plans.equities.policy import StockShare
from ....institutions.rules import Change, current_law
from ..figures import check_start


class Rates(NamedTuple):
    """Nominal, by year on the last axis, after any axis of paths."""

    stocks: Floats
    effective_yield: (
        Floats  # on a debt, on bonds outside a ladder, and on the ladder that the fund opens with
    )
    new_issue: Floats | None = None  # on the bonds bought for a ladder; with none there is no ladder


def invested_fund(
    years: range, opening: float, cash_flows: Floats, rates: Rates, ceiling: float, step: float
) -> TrustFund:
    """The fund after `years`. As in the paper, each year's cash flow comes at its end and earns nothing."""

    def by_year(series: Floats, lead: int = 0) -> Floats:
        placed = np.zeros((*series.shape[:-1], YEARS), order="F")
        placed[..., years.start - lead : years.stop - lead] = series
        return placed

    terms = {
        "trust_fund_equity_ceiling": ceiling,
        "trust_fund_equity_step": step,
        "trust_fund_bonds": "ladder",
    }
    rules = current_law().changed(*(Change(rule, years.start, value) for rule, value in terms.items()))
    economy, unused = replace(economy_of(rules), interest=by_year(rates.effective_yield)), np.zeros(YEARS)
    # The model's funds buy on 1 January at last year's rate, and the paper's at that year's.
    new_issue = unused if rates.new_issue is None else by_year(rates.new_issue, lead=1)
    fund = TrustFund(
        OASI, Books(rules, economy, Returns(by_year(rates.stocks), unused, new_issue, unused), years), opening
    )
    fund.policies.append(StockShare(years.start, keeps_ladder=rates.new_issue is not None))
    for year, cash_flow in zip(years, cash_flows, strict=True):
        fund.invest(year)
        fund.books.ledger.pay(year, WORKERS, OASI, "cash_flow", cash_flow)
    return fund


def replay_equities(start_year: int, ceiling: float, step: float) -> pd.DataFrame:
    """Actual income and cost, by year. Stocks are the Wilshire 5000 where known, or else the S&P 500."""
    actual, markets = fund_history().dropna(), annual_returns()
    check_start(start_year, int(actual.index[0]) + 1, int(actual.index[-1]))
    years = range(start_year, int(actual.index[-1]) + 1)
    rates = Rates(
        markets.wilshire.fillna(markets.stocks).loc[list(years)].to_numpy(),
        history("interest_pct")[years] / 100,
    )
    cash_flows = (actual.income - actual.cost).loc[list(years)].to_numpy()
    fund = invested_fund(years, float(actual.reserves[start_year - 1]), cash_flows, rates, ceiling, step)
    reserves = fund.books.ledger.balances(OASI)
    stocks = np.maximum(reserves, 0) * [StockShare().share(fund, year + 1) for year in years]
    held = np.array([fund.holdings[year].opening for year in years]) * (1 + rates.stocks)
    columns = {"reserves": reserves, "stocks": stocks, "stock_purchases": stocks - held}
    table = pd.DataFrame(columns, pd.Index(years, name="year"))
    return table.assign(
        actual_reserves=actual.reserves,
        years_of_cost=table.reserves / actual.cost,
        actual_years_of_cost=actual.reserves / actual.cost,
        stock_market_share_pct=100 * table.stocks / markets.equity_market,
    )
