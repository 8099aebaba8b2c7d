"""Burtless, Chen, Hou and Munnell (2017): the Monte Carlo from 2017, and its welfare analysis.

The paper gives no volatilities. These are history's, which come near the middle of its results but
give much wider tails.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ....calibration.support.arrays import Flags
from ....institutions.valuation.welfare import HALVED, RISK_AVERSION, Gamble, break_even_risk_aversion
from ..figures import Figure
from .equities_hindsight import CEILING
from .findings import Chart, Findings, Sampling
from .outlook_2016 import YEARS, FundPaths, MarketModel, historical_stock_volatility, project_fund

MEDIAN_RETURN, TABLE_2_RETURN = 0.0678, 0.066
LOW_RETURN = 1.035 * 1.027 - 1  # 3.5% after the paper's inflation
MIXED_EXHAUSTED_PCT, MEDIAN_REFUND, BACK_TAX = 10, 48_444, 4_971
MEDIAN_TOLERANCE = 0.1  # of the figure: a median depends little on the volatilities
TAILS = "Not checked: the paper gives no volatilities, and history's make the tails wider."


def findings(sampling: Sampling) -> Findings:
    model, volatility = MarketModel(sampling.seed), historical_stock_volatility()
    markets = model.markets(MEDIAN_RETURN, volatility)
    bonds, mixed = project_fund(markets, 0), project_fund(markets, CEILING)
    gamble = mixed.gamble_against(bonds)
    figures = [
        *_outcomes(bonds, mixed),
        *_other_returns(model, volatility, bonds),
        *_welfare(gamble),
        *_welfare_with_certain_interest(model, volatility),
        *_needed_volatility(model, volatility),
    ]
    return Findings(figures, list(_charts(bonds, mixed, gamble)))


def _percent(name: str, published: float, happens: Flags, note: str = TAILS) -> Figure:
    share = float(happens.mean())
    error = np.sqrt(share * (1 - share) / len(happens))
    note = f"{note} Standard error {100 * error:.1f}."
    return Figure(f"Monte Carlo: {name} (% of paths)", published, 100 * share, note=note)


def _final_ratio(fund: FundPaths, percentile: float) -> float:
    return float(np.percentile(fund.ratio[:, -1], percentile))


def _outcomes(bonds: FundPaths, mixed: FundPaths) -> Iterator[Figure]:
    note = "Median stock return of 6.78%, on the 2015 report's rates and the 2014 report's payroll."
    yield Figure(
        "Monte Carlo: median ratio in 2091, mixed",
        3.3,
        _final_ratio(mixed, 50),
        MEDIAN_TOLERANCE * 3.3,
        note=note,
    )
    note = f"The paper says only that it is above 1. {TAILS}"
    yield Figure(
        "Monte Carlo: 25th percentile ratio in 2091, mixed", None, _final_ratio(mixed, 25), note=note
    )
    bonds_out, mixed_out = bonds.exhausted[:, -1], mixed.exhausted[:, -1]
    yield _percent("mixed ever under a ratio of 1", 22, mixed.under_one[:, -1])
    yield _percent("mixed exhausted", MIXED_EXHAUSTED_PCT, mixed_out)
    yield _percent("bonds exhausted", 52.2, bonds_out, f"Implied by the paper's other three shares. {TAILS}")
    yield _percent("mixed exhausted, bonds not", 3.1, mixed_out & ~bonds_out)
    yield _percent("bonds exhausted, mixed not", 45.3, bonds_out & ~mixed_out)
    for name, published, happens in [
        ("ratio under 1, bonds", 2059, bonds.under_one),
        ("exhaustion, bonds", 2072, bonds.exhausted),
        ("ratio under 1, mixed", 2042, mixed.under_one),
        ("exhaustion, mixed", 2064, mixed.exhausted),
    ]:
        first = int(YEARS[happens.any(axis=0)][0])
        yield Figure(f"Table 5: earliest {name}", published, first, note=f"The worst of all paths. {TAILS}")


def _other_returns(model: MarketModel, volatility: float, bonds: FundPaths) -> Iterator[Figure]:
    table_2, low = (
        project_fund(model.markets(median, volatility), CEILING) for median in (TABLE_2_RETURN, LOW_RETURN)
    )
    note = "The paper uses a median return of 6.78% for its results, but its Table 2 gives 6.6%."
    yield Figure(
        "Monte Carlo at 6.6%: median ratio in 2091, mixed",
        3.3,
        _final_ratio(table_2, 50),
        MEDIAN_TOLERANCE * 3.3,
        note=note,
    )
    note = f"The paper calls these two comparable, which needs nearly certain interest rates. {TAILS}"
    name = "Monte Carlo at 3.5% real: 25th percentile ratio in 2091, mixed"
    yield Figure(name, None, _final_ratio(low, 25), note=note)
    yield Figure(
        "Monte Carlo: 95th percentile ratio in 2091, bonds", None, _final_ratio(bonds, 95), note=note
    )


def _welfare(gamble: Gamble) -> Iterator[Figure]:
    dollars = "In 2016 dollars; the paper does not name its unit."
    yield Figure(
        "Welfare: added refund at the median ($)",
        MEDIAN_REFUND,
        gamble.gain(50),
        MEDIAN_TOLERANCE * MEDIAN_REFUND,
        note=dollars,
    )
    note = f"Negative if the mixed fund is ahead even here, because bonds are not safe either. {TAILS}"
    yield Figure("Welfare: added back tax at the 1st percentile ($)", BACK_TAX, -gamble.gain(1), note=note)
    for name, weighted in _weighted(gamble).items():
        yield Figure(f"Welfare: {name} ($)", None, weighted, note="The paper shows it only in Figure 4.")
    yield Figure(
        "Welfare: risk aversion at which the gain vanishes",
        5,
        break_even_risk_aversion(gamble.weighted_balance),
        note=f"Empty if the mixed fund is ahead at both percentiles. {TAILS}",
    )
    papers = replace(gamble, gains=np.repeat([-BACK_TAX, MEDIAN_REFUND], [10, 90]).astype(float))
    yield Figure(
        "Welfare, from the paper's own refund and back tax: risk aversion at which the gain vanishes",
        5,
        break_even_risk_aversion(papers.weighted_balance),
        tolerance=0.5,
        note="Note 23 says that it approaches five. The weights are marginal utilities, as in the text.",
    )
    yield Figure(
        "Welfare, from the paper's own refund and back tax: weighted gain less loss, wage halved ($)",
        None,
        papers.weighted_balance(RISK_AVERSION, HALVED),
        note="The paper says that it is still positive.",
    )


def _welfare_with_certain_interest(model: MarketModel, volatility: float) -> Iterator[Figure]:
    markets = model.markets(MEDIAN_RETURN, volatility, rate_volatility=0)
    gamble = project_fund(markets, CEILING).gamble_against(project_fund(markets, 0))
    note = "Not checked: it shows how much the result turns on interest risk, which the paper does not give."
    case = "Welfare with certain interest rates"
    yield Figure(f"{case}: added back tax at the 1st percentile ($)", BACK_TAX, -gamble.gain(1), note=note)
    for outcomes, gain in [
        ("two percentiles", gamble.weighted_balance),
        ("all paths", gamble.certainty_equivalent),
    ]:
        name = f"{case}: risk aversion at which the gain vanishes, on {outcomes}"
        yield Figure(name, 5, break_even_risk_aversion(gain), note=note)


def _weighted(gamble: Gamble) -> dict[str, float]:
    weighted = partial(gamble.weighted, risk_aversion=RISK_AVERSION)
    return {
        "weighted gain at the median": weighted(50),
        "weighted gain at the 1st percentile": weighted(1),
        "weighted gain at the 1st percentile, wage halved": weighted(1, wage_share=HALVED),
    }


def _needed_volatility(model: MarketModel, volatility: float) -> Iterator[Figure]:
    """Rows on the volatility that would give the paper's share of exhausted paths. No other row uses it."""

    def mixed_exhausted_pct(stocks: float, rates: float) -> float:
        fund = project_fund(model.markets(MEDIAN_RETURN, stocks * volatility, rates), CEILING)
        return 100 * float(fund.exhausted[:, -1].mean())

    multiple = float(
        np.asarray(
            brentq(lambda both: mixed_exhausted_pct(both, both) - MIXED_EXHAUSTED_PCT, 0, 1, xtol=0.005)
        )
    )
    yield Figure("Monte Carlo: volatility of log stock returns (%)", None, 100 * volatility, role="input")
    yield Figure(
        "Monte Carlo with certain stock returns: mixed exhausted (% of paths)",
        MIXED_EXHAUSTED_PCT,
        mixed_exhausted_pct(stocks=0, rates=1),
        note="Not checked: it shows that less stock risk alone cannot give the paper's figure.",
    )
    yield Figure(
        "Monte Carlo with certain interest rates: mixed exhausted (% of paths)",
        MIXED_EXHAUSTED_PCT,
        mixed_exhausted_pct(stocks=1, rates=0),
        note="Not checked: it shows that less interest risk alone cannot give the paper's figure.",
    )
    yield Figure(
        "Monte Carlo: share of history's stock and interest volatility that gives the paper's 10% exhausted",
        None,
        multiple,
        role="fitted",
        note=f"That is a stock volatility of {multiple * volatility:.1%}; the paper's Table 1 has 19.7%.",
    )


def _charts(bonds: FundPaths, mixed: FundPaths, gamble: Gamble) -> Iterator[Chart]:
    funds = {"Bonds": bonds, "Mixed": mixed}
    ratios = {
        f"{name}, {percentile}th percentile": np.percentile(fund.ratio, percentile, axis=0).clip(0)
        for name, fund in funds.items()
        for percentile in (25, 50, 75)
    }
    years = pd.Index(YEARS, name="year")
    yield Chart("Figure 2: Trust Fund ratio", "reserves, in years of cost", pd.DataFrame(ratios, years))
    shares = {
        name: [100 * happens[:, -1].mean() for happens in (fund.under_one, fund.exhausted)]
        for name, fund in funds.items()
    }
    events = pd.Index(["Ratio ever under 1", "Exhausted"], name="event")
    yield Chart("Figure 3: bad outcomes by 2091", "% of paths", pd.DataFrame(shares, events), "bars")
    median, bad, halved = _weighted(gamble).values()
    gains = {"Median": [gamble.gain(50), median, median], "1st percentile": [gamble.gain(1), bad, halved]}
    weights = pd.Index(["Dollars", "Weighted", "Weighted, wage halved"], name="weighting")
    title = "Figure 4: gain from the mixed fund"
    yield Chart(title, "2016 dollars a worker", pd.DataFrame(gains, weights), "bars")
