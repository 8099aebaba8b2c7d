"""Small steps that the plans' results share. Series are indexed by year."""

import pandas as pd

from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ...institutions.finance.system import System
from ..engine.plans import StoredRun


def yearly(system: System, **series: Floats) -> pd.DataFrame:
    """From series over the ledger's years."""
    return pd.DataFrame(series, pd.Index(system.books.years, name="year"))


def lasting_from(holds: pd.Series) -> float | None:
    """The first year from which a condition holds up to the last."""
    lasting = holds[::-1].cummin()
    return float(holds.index[-int(lasting.sum())]) if lasting.any() else None


def shares_of_gdp(run: StoredRun, view: str, labels: dict[str, str]) -> pd.DataFrame:
    """Some of a stored view's columns, in percent, under their labels."""
    gdp = run.table("annual").drop_duplicates("year").set_index("year").gdp
    dollars = run.table(view).astype({"year": int}).set_index("year").loc[:, list(labels)]
    return 100 * dollars.rename(columns=labels).div(gdp[dollars.index], axis=0)


def check_start(year: int, first: int, last: int) -> None:
    if not first <= year <= last:
        raise InputError(f"the start year is {year}, outside the shipped history; use {first} to {last}")
