"""Reads the funded plans' yearly figures off a finished run."""

from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ...calibration.arrays import Flags, Floats
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.ledger import Ledger

if TYPE_CHECKING:
    from ..outcomes.finances import Finances


class PlanResults(NamedTuple):
    plan: str
    measures: dict[str, float | None]  # None where there is no such year or rate
    tables: dict[str, pd.DataFrame]


def net_receipts(ledger: Ledger, *parties: str) -> dict[str, Floats]:
    """What the parties together get from everyone else, by kind and year."""
    receipts: dict[str, Floats] = defaultdict(lambda: np.zeros(YEARS))
    for entry in ledger.entries():
        receipts[entry.kind][entry.year] += entry.amount * (
            (entry.payee in parties) - (entry.payer in parties)
        )
    return receipts


def ledger_years(finances: "Finances") -> slice:
    return slice(FIRST_PROJECTED_YEAR, finances.simulation.model.horizon + 1)


def gdp(finances: "Finances") -> Floats:
    return finances.payroll / finances.economy.payroll_to_gdp


def yearly_table(years: slice, **series: Floats) -> pd.DataFrame:
    return pd.DataFrame(
        {"year": np.arange(YEARS)[years]} | {name: each[years] for name, each in series.items()}
    )


def percent_of(part: Floats, whole: Floats) -> Floats:
    return 100 * part / np.where(whole > 0, whole, np.nan)


def lasting_from(years: slice, holds: Flags) -> float | None:
    """The first year from which a condition holds up to the last."""
    failing = np.flatnonzero(~holds[years])
    first = years.start + failing.max(initial=-1) + 1
    return float(first) if first < years.stop else None
