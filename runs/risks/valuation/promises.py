"""The value of what only Monte Carlo can price: the plans' promises."""

import numpy as np
import pandas as pd

from ....calibration.markets.paths import Shocks, fitted_paths, standard_normals
from ....calibration.support.arrays import Floats
from ....institutions.rules import Rules
from ....institutions.valuation import Estimate, WageLink
from ...engine.plans import promises_under
from ...results.running.jobs import Progress
from ..economies import FIRST_UNCERTAIN_YEAR, uncertain_years
from ..repricing import SPREAD_PATHS, Repricer


def linked_shocks(rules: Rules, link: WageLink, paths: int, seed: int, risk_neutral: bool) -> Shocks:
    """The paper's economy: prices and interest are certain, and wages follow stocks.

    Wages are expected to be the scenario's. Under true probabilities returns center on the scenario's too;
    under risk-neutral ones each is expected to be the Trust Funds' yield.
    """
    count = uncertain_years(rules)
    normals = standard_normals(seed, 3, paths, count)
    years = slice(FIRST_UNCERTAIN_YEAR, FIRST_UNCERTAIN_YEAR + count)
    _, wages = link.log_growth(normals, risk_neutral)
    wages -= np.diff(np.log(link.mean_wage(count, risk_neutral=False)))

    def returns(assumed: Floats, volatility: float, draws: Floats) -> Floats:
        premium = np.log((1 + assumed) / (1 + rules.real_interest_rate))[years] + volatility**2 / 2
        return volatility * draws - risk_neutral * premium

    stocks = returns(rules.real_stock_return, link.stock_volatility, normals[0])
    bonds = returns(rules.real_corporate_bond_return, fitted_paths().real_bond_volatility, normals[2])
    return Shocks(np.zeros_like(wages), wages, np.zeros_like(wages), stocks, bonds)


def linked_wage_spread(rules: Rules, link: WageLink) -> Floats:
    """About the run's own log real wage, which risk-neutral wages drift away from."""
    wages = linked_shocks(rules, link, SPREAD_PATHS, 0, risk_neutral=True).real_wage.cumsum(axis=1)
    return np.sqrt(np.mean(wages**2, axis=0))


def promise_values(
    repricer: Repricer, link: WageLink, paths: int, seed: int, progress: Progress | None = None
) -> pd.DataFrame:
    """Means of the 75 years' flows, discounted to 1 January 2026 at the Trust Funds' yield."""
    table: dict[str, dict[str, float]] = {}
    for way, risk_neutral in (("actuarial", False), ("market", True)):
        totals = repricer.outcomes(
            linked_shocks(repricer.rules, link, paths, seed, risk_neutral), progress
        ).totals
        for promise in promises_under(repricer.rules):
            mean, error = Estimate.of(totals[f"pv_{promise.flow}"])
            table.setdefault(promise.valued_as, {}).update(
                {way: float(mean), f"{way}_standard_error": float(error)}
            )
    return pd.DataFrame.from_dict(table, orient="index").sort_index()
