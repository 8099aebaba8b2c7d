"""The price of a wage bond, which pays one future year's average wage (Geanakoplos and Zeldes, 2009).

Dividends follow a random walk, and wages drift towards them. So a distant wage carries stock-market
risk, and the market pays less for it than its expected value discounted at the risk-free rate.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...calibration.markets.paths import standard_normals, wages_following
from ...calibration.markets.paths.shocks import check_between
from ...calibration.support.arrays import Floats

PATHS_AT_ONCE = 20_000


class Estimate(NamedTuple):
    mean: Floats
    standard_error: Floats

    @classmethod
    def of(cls, samples: Floats) -> "Estimate":
        """From independent paths along the first axis."""
        return cls(samples.mean(axis=0), samples.std(axis=0, ddof=1) / np.sqrt(len(samples)))


@dataclass(frozen=True)
class WageLink:
    """Wages as a multiple of their trend, 0, 1, 2... years from now. The defaults are the paper's.

    A wage bond's price is this multiple's mean, times the trend wage, discounted at the risk-free rate:
    the actuarial price under true probabilities, the market price under risk-neutral ones.
    """

    kappa: float = 0.15
    equity_premium: float = 0.051
    stock_volatility: float = 0.12
    wage_volatility: float = 0.02  # the paper gives none; it carries no price
    dividends_median_on_trend: bool = False  # or else their mean is

    def __post_init__(self) -> None:
        check_between("kappa", self.kappa, 0, 1, "a share of the gap closed each year")
        check_between("equity_premium", self.equity_premium, 0, 0.1, "a fraction a year")
        check_between("stock_volatility", self.stock_volatility, 0, 0.3, "a fraction a year")

    def mean_wage(self, years: int, risk_neutral: bool) -> Floats:
        """In closed form: the log wage is a weighted sum of normal shocks."""
        own_share = (1 - self.kappa) ** np.arange(years)  # of a shock that many years back
        dividend_share = 1 - own_share
        dividend_drift, own_drift = self._drifts(risk_neutral)
        mean = dividend_share * dividend_drift + own_share * own_drift
        variance = (dividend_share * self.stock_volatility) ** 2 + (own_share * self.wage_volatility) ** 2
        return np.exp(np.append(0, np.cumsum(mean + variance / 2)))

    def market_ratio(self, years: int) -> Floats:
        """Market over actuarial price. Neither volatility enters it."""
        return self.mean_wage(years, risk_neutral=True) / self.mean_wage(years, risk_neutral=False)

    def log_growth(self, normals: Floats, risk_neutral: bool) -> tuple[Floats, Floats]:
        """The yearly growth of dividends and of wages against trend, from draws as [2, path, year]."""
        dividend_drift, own_drift = self._drifts(risk_neutral)
        dividends = dividend_drift + self.stock_volatility * normals[0]
        own = own_drift + self.wage_volatility * normals[1]
        return dividends, wages_following(dividends, own, self.kappa)

    def simulated_mean_wage(self, years: int, risk_neutral: bool, paths: int, seed: int = 1) -> Estimate:
        """By Monte Carlo."""
        normals = standard_normals(seed, 2, paths, years)
        wages = np.ones((paths, years + 1))
        for first in range(0, paths, PATHS_AT_ONCE):
            some = slice(first, first + PATHS_AT_ONCE)
            _, growth = self.log_growth(normals[:, some], risk_neutral)
            wages[some, 1:] = np.exp(growth.cumsum(axis=1))
        return Estimate.of(wages)

    def _drifts(self, risk_neutral: bool) -> tuple[float, float]:
        """Without the premium, stocks are expected to earn the risk-free rate."""
        premium = self.equity_premium if risk_neutral else 0
        convexity = 0 if self.dividends_median_on_trend else self.stock_volatility**2 / 2
        return -premium - convexity, -(self.wage_volatility**2) / 2
