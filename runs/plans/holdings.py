"""What the Trust Funds hold, under any plan that invests them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...agents.cohort.totals import by_year
from ...calibration.markets.history import annual_returns
from ...calibration.support.arrays import Floats
from ...institutions.finance.ledger import OASI
from ...institutions.finance.system import System
from ..engine.plans import Chart, Measure, Outcome, StoredRun
from .figures import shares_of_gdp, yearly

MARKET_SHARE = {"peak_stock_market_share_pct": Measure("Largest share of the stock market, %", ".1f")}


def stocks_held(system: System, when: str) -> Floats:
    """`when` is "opening" or "closing". By path and by year of the ledger."""
    stocks = system.books.ledger.zeros()
    for fund in system.funds.values():
        for year, held in fund.holdings.items():
            stocks[..., system.books.years.index(year)] += getattr(held, when)
    return stocks


def holdings(system: System, outcome: Outcome) -> pd.DataFrame:
    """The stock market's value grows with GDP from its last known one, as in a steady state."""
    gdp = by_year(outcome.simulation.benefits.totals.taxable_payroll) / system.books.economy.payroll_to_gdp
    known, stocks = annual_returns().equity_market.dropna(), stocks_held(system, "closing")
    with np.errstate(invalid="ignore", divide="ignore"):
        market = known.iloc[-1] * system.gdp / gdp[int(known.index[-1])]
    return yearly(
        system,
        stocks=stocks,
        bonds=system.statement().reserves - stocks,
        stock_market_share_pct=100 * stocks / market,
        oasi_tax_rate_pct=100 * system.statement(OASI).payroll_tax / system.payroll,
    )


def holdings_charts(run: StoredRun) -> Iterator[Chart]:
    held = shares_of_gdp(run, "trust_fund_holdings", {"stocks": "Stocks", "bonds": "Bonds"})
    yield Chart("What the trust funds hold", "% of GDP", held, "stacked bars")
