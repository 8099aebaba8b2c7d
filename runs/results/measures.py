"""The figures by which packages are judged: some rows of a column of a view."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ...calibration.files.formats.text import quoted
from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import LAST_PROJECTED_YEAR, VALUATION_YEARS
from ..scenarios.checked import Checked, nearest
from ..store.schema import RESULT_TABLES
from ..store.schema.outcomes import FINANCE_VIEWS
from .running.jobs import Job, Tables

Levels = dict[str, Floats]  # by measure

QUINTILES = range(1, 6)
_PROFILE_YEARS = list(range(2030, LAST_PROJECTED_YEAR + 1, 10))
_DECADES = list(range(1960, 2001, 10))
_COMBINED = {"fund": "oasdi"}


class Selection(Checked):
    """`form` says what is made of the rows: against the baseline's, or for "rise" against the row before."""

    view: Literal["summary", "annual", "treasury", "income_profiles", "lifetime_profiles"]
    column: str
    where: dict[str, Any] = Field(default_factory=dict)  # a column's value, or a list of them
    form: Literal["level", "change", "percent_change", "rise"] = "level"
    last_years: int | None = Field(None, ge=1, le=VALUATION_YEARS)  # only so many, at the end of the 75

    def check(self) -> None:
        columns = [column.name for column in RESULT_TABLES[self.view].c]
        for name in self.column, *self.where:
            if name not in columns:
                fix = nearest(name, columns) or f"use one of {', '.join(columns[1:])}"
                raise InputError(f"{self.view} has no column {quoted(name)}; {fix}")
        if RESULT_TABLES[self.view].c[self.column].type.python_type is str:
            raise InputError(f"{self.column} is not a number; put it under `where`")

    def narrowed(self, **where: Any) -> "Selection":
        return self.model_copy(update={"where": self.where | where})

    def level(self, tables: Tables, period: range) -> Floats:
        """`period` is the 75 years."""
        rows = tables[self.view]
        if self.last_years and "year" in rows:
            rows = rows[rows.year.isin(period[-self.last_years :])]
        for column, wanted in self.where.items():
            rows = rows[rows[column].astype(str).isin(np.atleast_1d(wanted).astype(str))]
        values = rows[self.column].astype(float)
        if self.column == "depletion_year":  # none, where the reserves last
            values = values.fillna(period.stop)
        if len(values) < 1 + (self.form == "rise") or values.isna().any():
            raise InputError(f"{self.view}.{self.column} lacks a value where {self.where}; choose other rows")
        return values.to_numpy()

    def against(self, level: Floats, base: Floats) -> Floats:
        if self.form == "percent_change":
            return 100 * np.divide(level - base, base, out=np.zeros(len(base)), where=base != 0)
        return np.diff(level) if self.form == "rise" else level - base * (self.form == "change")


def _named_measures() -> dict[str, Selection]:
    summary = [column.name for column in RESULT_TABLES["summary"].c if not column.primary_key]
    aged = {"basis": "scheduled", "population": "65+", "year": _PROFILE_YEARS}
    born = {"basis": "scheduled", "birth_decade": _DECADES}
    terms = {name: ("summary", name, _COMBINED, "level") for name in summary} | {
        "reserves": ("annual", "reserves", _COMBINED, "level", VALUATION_YEARS),
        "reserve_ratio_rise_pct": ("annual", "trust_fund_ratio_pct", _COMBINED, "rise", 2),
        "poverty_change": ("income_profiles", "poverty_pct", aged | {"characteristic": "all"}, "change"),
    }
    for fifth in QUINTILES:
        group = {"characteristic": "household_quintile", "category": fifth}
        for name, view, column, where in (
            ("benefit", "income_profiles", "mean_benefit", aged),
            ("lifetime_benefit", "lifetime_profiles", "pv_benefits_net", born),
            ("lifetime_tax", "lifetime_profiles", "pv_taxes", born),
        ):
            terms[f"{name}_change_pct_quintile_{fifth}"] = view, column, where | group, "percent_change"
    keys = ("view", "column", "where", "form", "last_years")
    return {name: Selection.read(dict(zip(keys, each, strict=False))) for name, each in terms.items()}


MEASURES = _named_measures()


@dataclass(frozen=True)
class Measuring:
    """A task for a worker: one run, of which only the views that the measures need are made."""

    job: Job
    measures: Mapping[str, Selection]

    def __call__(self) -> Levels:
        from .views.profiles import profile_years, year_profiles

        needed = {each.view for each in self.measures.values()}
        views = replace(self.job, finances_only=needed <= set(FINANCE_VIEWS)).views()
        tables = views.tables(needed - {"income_profiles"})
        if "income_profiles" in needed:  # only for the years that are read
            years = self._wanted(profile_years(views.to_horizon.horizon))
            profiles = [year_profiles(views.survey.beneficiaries(year)).assign(year=year) for year in years]
            tables["income_profiles"] = pd.concat(profiles)
        return {
            name: each.level(tables, self.job.scenario.rules.valuation_years)
            for name, each in self.measures.items()
        }

    def _wanted(self, years: list[int]) -> list[int]:
        asked = [
            each.where.get("year", years) for each in self.measures.values() if each.view == "income_profiles"
        ]
        return [year for year in years if str(year) in np.hstack(asked).astype(str)] or years[:1]
