"""Wages, prices and interest by calendar year: history, then whatever rates are assumed."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from ..support.arrays import Floats
from ..support.tables import shipped_table
from ..support.timeline import FIRST_PROJECTED_YEAR, YEARS
from .trustees import trustees_table

FIRST_COLA_YEAR = 1975

# Announced after the 2026 report was written (91 FR 67380).
ANNOUNCED_AWI = {2025: 72_800.33}
ANNOUNCED_COLA = {2026: 0.036}

# A COLA compares third quarters, which differs from the year's inflation while that is still changing.
# These are the 2026 report's COLAs (2.7% and 2.4%) less its inflation.
THIRD_QUARTER_GAP = {2026: 0.0008, 2027: -0.0006}


@dataclass(frozen=True)
class Economy:
    """Series indexed by calendar year on their last axis; a leading axis, if any, holds paths."""

    awi: Floats  # the average wage index, in dollars
    cpi: Floats  # 1 in the year of constant dollars
    cola: Floats  # under current law, effective in December
    interest: Floats  # the Trust Funds' effective nominal yield
    new_issue_interest: Floats
    payroll_to_gdp: Floats

    @property
    def accumulation(self) -> Floats:
        """What a dollar of 1 January 2026 is worth in the middle of each year, at Trust Fund interest."""
        year_end = np.cumprod(1 + self.interest, axis=-1)
        return year_end / np.sqrt(1 + self.interest) / year_end[..., FIRST_PROJECTED_YEAR - 1, None]

    def discount_to(self, year: int) -> Floats:
        """What a dollar in the middle of each year is worth on 1 January of `year`."""
        grown = self.accumulation
        return (grown[..., year] / np.sqrt(1 + self.interest[..., year]))[..., None] / grown


@cache
def history(column: str) -> Floats:
    """A column of history by calendar year: its first value before it starts, and NaN where it is silent."""
    values = shipped_table("history").set_index("year")[column].reindex(pd.RangeIndex(YEARS))
    series = values.bfill(limit_area="outside").to_numpy(float)
    series.flags.writeable = False
    return series


def project_economy(
    inflation: Floats,
    real_wage_growth: Floats,
    real_interest_rate: Floats,
    real_new_issue_rate: Floats,
    payroll_to_gdp: Floats,
    announced: bool = False,
    dollar_year: int = FIRST_PROJECTED_YEAR,
) -> Economy:
    """Join history to the given rates, which count from 2026."""
    past = np.arange(inflation.shape[-1]) < FIRST_PROJECTED_YEAR

    def joined(column: str, projected: Floats) -> Floats:
        rates = np.where(past, history(column)[: len(past)] / 100, projected)
        rates[..., :1900] = 0  # keeps the running products finite
        return rates

    def nominal(real: Floats) -> Floats:
        return (1 + real) * (1 + inflation) - 1

    cpi = np.cumprod(1 + joined("inflation_pct", inflation), axis=-1)
    report = trustees_table()
    past_share = (report.payroll_billion / report.gdp_billion).reindex(range(len(past))).bfill().to_numpy()
    return Economy(
        awi=_wage_index(nominal(real_wage_growth), ANNOUNCED_AWI if announced else {}),
        cpi=cpi / cpi[..., dollar_year, None],
        cola=_colas(inflation, ANNOUNCED_COLA if announced else {}),
        interest=joined("interest_pct", nominal(real_interest_rate)),
        new_issue_interest=joined("new_issue_interest_pct", nominal(real_new_issue_rate)),
        payroll_to_gdp=np.where(past, past_share, payroll_to_gdp),
    )


def _wage_index(growth: Floats, announced: dict[int, float]) -> Floats:
    awi = np.broadcast_to(history("awi")[: growth.shape[-1]], growth.shape).copy()
    for year, value in announced.items():
        awi[..., year] = value
    for year in range(FIRST_PROJECTED_YEAR, growth.shape[-1]):
        awi[..., year] = np.rint(100 * awi[..., year - 1] * (1 + growth[..., year])) / 100
    return awi


def _colas(inflation: Floats, announced: dict[int, float]) -> Floats:
    """Section 215(i): the rise in prices since the last COLA, to a tenth of a percent, and never a cut."""
    # Inflation stands in for the increases that Congress voted before they became automatic.
    past = np.where(np.arange(YEARS) < FIRST_COLA_YEAR, history("inflation_pct").clip(0), history("cola_pct"))
    cola = np.broadcast_to(past[: inflation.shape[-1]] / 100, inflation.shape).copy()
    rise = np.ones(inflation.shape[:-1])
    for year in range(FIRST_PROJECTED_YEAR, inflation.shape[-1]):
        rise = rise * (1 + inflation[..., year] + THIRD_QUARTER_GAP.get(year, 0))
        cola[..., year] = announced.get(year, np.maximum(np.rint(1000 * (rise - 1)) / 1000, 0))
        rise = np.where(cola[..., year] > 0, 1, rise)
    return cola
