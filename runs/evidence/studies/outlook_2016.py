"""The Trust Fund from 2017 to 2091 as Burtless, Chen, Hou and Munnell (2017) simulate it.

Cash flows are the Trustees' of the time, after a tax rise that restores solvency. Only interest and
stock returns are uncertain.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....calibration.economy.projection import history
from ....calibration.economy.trustees import trustees_table
from ....calibration.markets.history import annual_returns, fund_history
from ....calibration.markets.paths import Arma, standard_normals
from ....calibration.support.arrays import Flags, Floats
from ....calibration.support.tables import shipped_table
from ....institutions.valuation.welfare import Gamble, refund_per_worker
from ...plans.equities.replay import Rates, invested_fund
from ...risks.spread import ever

YEARS = np.arange(2017, 2092)
PATHS = 10_000
TAX_RISE_PCT, EQUITY_STEP = 2.58, 0.0267
OPENING_COUPON = 0.03032  # Social Security Administration, investment holdings at the end of 2016


@cache
def outlook() -> pd.DataFrame:
    """The 2016 Trustees Report's projections, by year.

    Dollar series grow evenly between the years published, and on into 2091, when rates stay as in 2090.
    """
    table = shipped_table("outlook_2016").set_index("year").reindex(range(2015, YEARS[-1] + 1))
    growing = ["payroll_billion", "awi", "cpi", "new_issue_factor"]
    growth = table[growing].transform("log").interpolate(limit_area="inside").diff().ffill().fillna(0)
    table[growing] = growth.cumsum().transform("exp") * table[growing].iloc[0]
    table = table.ffill().assign(payroll=lambda known: 1e9 * known.payroll_billion)
    # The reports' counts of workers are not at hand, so payroll per worker keeps its 2016 ratio to the wage.
    actual = trustees_table().loc[2016]
    workers_per_wage = 1e3 * actual.covered_workers_thousands * actual.awi / (1e9 * actual.payroll_billion)
    return table.assign(
        cost=table.payroll * table.cost_rate_pct / 100,
        surplus=table.payroll * (TAX_RISE_PCT - table.deficit_pct) / 100,
        workers=workers_per_wage * table.payroll / table.awi,
        prices=table.cpi / table.cpi[2016],
        new_issue=table.new_issue_factor.pct_change(),
    ).loc[YEARS]


def historical_stock_volatility() -> float:
    return float(np.log1p(annual_returns().stocks.loc[1929:2016].to_numpy()).std(ddof=1))


class Markets(NamedTuple):
    """Nominal returns and interest rates, as [path, year]."""

    stocks: Floats
    new_issue: Floats


class MarketModel:
    """Lognormal stock returns, and independent ARMA(1,1) new-issue rates fitted to 1960-2016."""

    def __init__(self, seed: int) -> None:
        self._stock_normals, rate_normals = standard_normals(seed, 2, PATHS, len(YEARS))
        past_rates = history("new_issue_interest_pct")[1960:2017] / 100
        self.arma = Arma.fitted_to(past_rates)
        self._rate_departures = self.arma.deviations(self.arma.innovations(past_rates).std() * rate_normals)

    def markets(self, median_return: float, stock_volatility: float, rate_volatility: float = 1) -> Markets:
        """Rates center on the Trustees' path; `rate_volatility` is a multiple of history's."""
        stocks = (1 + median_return) * np.exp(stock_volatility * self._stock_normals) - 1
        rates = outlook().new_issue.to_numpy() + rate_volatility * self._rate_departures
        return Markets(stocks, np.maximum(rates, 0))


class FundPaths(NamedTuple):
    reserves: Floats  # at each year's end; a debt to the Treasury if negative
    ratio: Floats  # opening reserves over the year's cost

    @property
    def exhausted(self) -> Flags:
        return ever(self.reserves < 0)

    @property
    def under_one(self) -> Flags:
        return ever(self.ratio < 1)

    def gamble_against(self, other: "FundPaths") -> Gamble:
        """This fund's final refund less the other's on each path, in 2016 dollars a worker of 2091."""
        last = outlook().iloc[-1]
        ours, theirs = (
            refund_per_worker(fund.reserves[:, -1], last.cost, last.workers) for fund in (self, other)
        )
        return Gamble.between(theirs / last.prices, ours / last.prices, last.awi / last.prices)


def project_fund(markets: Markets, equity_ceiling: float) -> FundPaths:
    yields = markets.new_issue.copy()
    yields[:, 0] = OPENING_COUPON
    years, rates = range(YEARS[0], YEARS[-1] + 1), Rates(markets.stocks, yields, markets.new_issue)
    opening = float(fund_history().reserves[2016])
    fund = invested_fund(years, opening, outlook().surplus.to_numpy(), rates, equity_ceiling, EQUITY_STEP)
    reserves = fund.books.ledger.balances(fund.name)
    return FundPaths(reserves, np.insert(reserves[:, :-1], 0, opening, axis=1) / outlook().cost.to_numpy())
