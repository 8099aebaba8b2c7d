"""The stored figures that several sections draw on."""

import pandas as pd

from ...calibration.timeline import FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR
from ..running import Run


def combined_years(run: Run, first_year: int = FIRST_PROJECTED_YEAR) -> pd.DataFrame:
    """OASI and DI together, by year, to the end of the 75 years."""
    annual = run.table("annual")
    return annual.loc[annual.fund == "oasdi"].set_index("year").loc[first_year:LAST_VALUATION_YEAR]


def combined_summary(run: Run) -> pd.Series:
    summary = run.table("summary")
    return summary.loc[summary.fund == "oasdi"].iloc[0]


def latest_analysis(run: Run, view: str) -> pd.DataFrame:
    """A run may have been through `risk` or `value` several times."""
    rows = run.table(view)
    return rows.loc[rows.analysis_id == rows.analysis_id.max()]
