"""The figures that several sections draw on, whether they are stored or in memory."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ....institutions.rules import Rules
from ..tables.table import TextTable

BASELINE, REFORM = "Current law", "The reform"


class Viewed(Protocol):
    """A run. `scenario` is what the page calls it."""

    @property
    def scenario(self) -> str: ...

    @property
    def rules(self) -> Rules: ...

    def table(self, view: str) -> pd.DataFrame: ...


class Compared(Protocol):
    @property
    def base(self) -> Viewed: ...

    @property
    def reform(self) -> Viewed: ...

    def table(self, view: str) -> pd.DataFrame: ...


class Focus(NamedTuple):
    """What the tables of people are of."""

    year: int = 2050
    basis: str = "scheduled"


def dollar_year(run: Viewed) -> int:
    return int(run.rules.dollar_year[-1])


def named(table: TextTable, own: Compared, comparisons: Sequence[Compared]) -> TextTable:
    """With its reform's name, where there are several."""
    return replace(table, caption=f"{own.reform.scenario}. " * (len(comparisons) > 1) + table.caption)


def in_sentence(run: Viewed) -> str:
    return run.scenario.lower() if run.scenario in (BASELINE, REFORM) else run.scenario


def last_year(run: Viewed) -> int:
    """The 75th."""
    return run.rules.valuation_years[-1]


def combined_years(run: Viewed, first_year: int = FIRST_PROJECTED_YEAR) -> pd.DataFrame:
    """OASI and DI together, by year, to the end of the 75 years."""
    annual = run.table("annual")
    return annual.loc[annual.fund == "oasdi"].set_index("year").loc[first_year : last_year(run)]


def combined_summary(run: Viewed) -> pd.Series:
    summary = run.table("summary")
    return summary.loc[summary.fund == "oasdi"].iloc[0]


def latest_analysis(run: Viewed, view: str) -> pd.DataFrame:
    """A run may have been through `risk` or `value` several times."""
    rows = run.table(view)
    return rows.loc[rows.analysis_id == rows.analysis_id.max()]
