"""Modigliani, Ceprini and Muralidhar (1999): the transition, in a stationary economy and in the US."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ....institutions.finance.annuities import accumulated
from ....institutions.plans.new_fund.steady_state import StylizedLife
from ..figures import Figure
from .findings import Chart, Findings, Sampling, printed_series
from .identical_workers import stylized_fund
from .new_fund_rates import INTERMEDIATE

STATIONARY = StylizedLife(retired_years=15)
STATIONARY_RATES = np.array([0.02] * 23 + [0.021, 0.023, 0.025, 0.027] + [0.03] * 54)
US_RATE, US_FIRST_YEAR, US_PRINTED_YEARS = 0.052, 2021, pd.RangeIndex(2033, 2082, name="year")
NET_RETURN = 0.04  # the paper takes wage growth off the return, where it should divide by it
MATURE_YEARS = 100


def findings(sampling: Sampling) -> Findings:
    stationary = stylized_fund(STATIONARY, 0.06, STATIONARY_RATES).rename_axis("year")
    stationary["paygo"] = 100 * STATIONARY.paygo_cost(0)
    stationary["contribution"] = 100 * STATIONARY_RATES
    stationary["transition"] = (stationary.contribution - stationary.pensions).clip(lower=0)
    stationary["required"] = stationary.paygo + stationary.contribution - stationary.pensions
    printed = printed_series("new_fund")
    us = _us_transition(printed)
    first = {
        "paygo": "Cost ratio",
        "required": "Required contribution",
        "pensions": "New Fund pensions",
        "contribution": "Contribution to the New Fund",
        "transition": "Transition cost",
    }
    second = {"cost": "Cost ratio", "contributions": "Contribution", "pensions": "New Fund pensions"}
    third = {"assets": "New Fund", "trust_fund": "Trust Fund"}
    charts = [
        Chart(title, "% of payroll", table[list(names)].rename(columns=names))
        for title, table, names in [
            ("Figure 1: the transition in a stationary economy", stationary, first),
            ("Figure 2: contributions in the US transition", us, second),
            ("Figure 3: assets in the US transition", us, third),
        ]
    ]
    return Findings([*_table_2(stationary, printed["stationary_pensions"]), *_table_3(us, printed)], charts)


def _table_2(fund: pd.DataFrame, printed: Floats) -> Iterator[Figure]:
    for year in range(10, 81, 10):
        yield Figure(
            f"Table 2: New Fund pensions in year {year} (%)", printed[year], fund.pensions[year], 0.1
        )
    note = "The printed pensions follow an even rise from 2% to 3% in years 23-27, not the printed steps."
    even = stylized_fund(STATIONARY, 0.06, np.interp(np.arange(len(fund)), [22, 27], [0.02, 0.03]))
    name = "Table 2: largest gap in pensions, years 0-80"
    yield Figure(f"{name}, on the printed steps", 0, (fund.pensions - printed).abs().max(), 0.1, note=note)
    yield Figure(
        f"{name}, on an even rise", 0, (even.pensions - printed).abs().max(), 0.1, "fitted", note=note
    )
    yield Figure(
        "Table 2: New Fund assets in year 80 (%)",
        199.68,
        fund.assets[80],
        0.5,
        note="The table prints its pensions a second time as interest, and adds those up to its assets.",
    )
    rate = STATIONARY.funded_contribution(0.06)
    mature = stylized_fund(STATIONARY, 0.06, np.full(MATURE_YEARS, rate)).iloc[-1]
    yield Figure("Table 2: equilibrium contribution (%)", 3.13, 100 * rate, 0.01)
    yield Figure("Table 2: pensions at maturity (%)", 18.75, mature.pensions, 0.01)
    yield Figure("Table 2: assets at maturity (%)", 260.33, mature.assets, 0.5)
    yield Figure("Table 2: interest at maturity (%)", 15.62, 0.06 * mature.assets, 0.01)
    free = float(fund.index[fund.transition < 0.05][0])
    yield Figure("Section 3.1: year in which the transition cost ends", 23, free, 1)


def _us_transition(printed: dict[str, Floats]) -> pd.DataFrame:
    fund = stylized_fund(INTERMEDIATE, 0.05, np.full(US_PRINTED_YEARS.stop - US_FIRST_YEAR, US_RATE))
    fund.index += US_FIRST_YEAR
    fund["paper_assets"] = accumulated(0, 100 * US_RATE - fund.pensions.to_numpy(), NET_RETURN)
    fund = fund.reindex(US_PRINTED_YEARS).assign(cost=printed["cost"], contributions=printed["contributions"])
    surplus = (fund.contributions - 100 * US_RATE - (fund.cost - fund.pensions)).to_numpy()
    opening = printed["trust_fund"][0]
    return fund.assign(trust_fund=[opening, *accumulated(opening, surplus[1:], NET_RETURN)])


def _table_3(fund: pd.DataFrame, series: dict[str, Floats]) -> Iterator[Figure]:
    printed = pd.DataFrame({name: series[name] for name in ("pensions", "assets", "trust_fund")}, fund.index)
    for year in (2033, 2040, 2050, 2061, 2070, 2081):
        yield Figure(
            f"Table 3: New Fund pensions in {year} (%)", printed.pensions[year], fund.pensions[year], 0.01
        )
    gap = (fund.pensions - printed.pensions).abs().max()
    yield Figure("Table 3: largest gap in pensions, 2033-81", 0, gap, 0.01)
    for year in (2033, 2061, 2081):
        name = f"Table 3: New Fund assets in {year}, compounded at 5% - 1% (%)"
        yield Figure(name, printed.assets[year], fund.paper_assets[year], 0.5)
    yield Figure(
        "Table 3: New Fund assets in 2081, compounded exactly (%)",
        printed.assets[2081],
        fund.assets[2081],
        0.5,
        note="Subtracting growth from the return overstates it, so the paper's assets never settle.",
    )
    for year in (2040, 2050, 2060, 2067, 2081):
        name = f"Table 3: Trust Fund in {year} (%)"
        note = "From the printed 2033 balance, cost and contributions."
        yield Figure(name, printed.trust_fund[year], fund.trust_fund[year], 0.5, note=note)
    yield Figure(
        "Appendix: year the Trust Fund starts to borrow", 2060, float(fund.index[fund.trust_fund < 0][0]), 0
    )
    yield Figure("Appendix: the Trust Fund's peak debt (%)", 8.3, -fund.trust_fund.min(), 0.5)
