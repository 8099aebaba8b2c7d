"""The assumptions in the single-year workbook of any Trustees Report from 2026 on."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from ...economy.projection import ANNOUNCED_AWI
from ...economy.trustees import Assumptions, assumptions_from, trustees_table
from ...support.errors import InputError
from ...support.remarks import remark
from ...support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR
from ..formats.grid import grids
from ..formats.text import read_bytes
from .trustees_sheet import Sheet

RATES, RATIOS = "Annual Income Rates, Cost Rates, and Balances", "Trust Fund Ratios"
OPERATIONS = "Operations of the Combined OASI and DI Trust Funds, in Current Dollars"
# SSA renumbers its tables, so each is found by its title, and each column by "group: heading".
TABLES = {
    "Selected Economic Variables": {
        "awi": "average wage index",
        "interest_factor": "interest factor",
        "payroll_billion": ": taxable payroll",
        "gdp_billion": "gross domestic product",
    },
    "Principal Economic Assumptions": {
        "inflation_pct": "consumer price index",
        "nominal_wage_growth_pct": ":.* nominal",
        "real_wage_growth_pct": ":.* real",
    },
    "Additional Economic Factors": {"new_issue_interest_pct": "interest rate.*:.* nominal"},
    "Fertility and Mortality Assumptions": {
        "fertility_rate": "fertility rate",
        "death_rate_under_65": "under 65",
        "death_rate_65_plus": "65 and over",
    },
    "Immigration Assumptions": {
        "lawful_inflow_thousands": "^lawful.*:.* inflow",
        "lawful_outflow_thousands": "^lawful.*:.* outflow",
        "status_adjustments_thousands": "^lawful.*:.* adjustments",
        "other_inflow_thousands": "^(temporary|other).*:.* inflow",
        "other_outflow_thousands": "^(temporary|other).*:.* outflow",
    },
    "Covered Workers and Beneficiaries": {"covered_workers_thousands": ": covered workers.? in thousands"},
    "DI Beneficiaries With Benefits in Current-Payment Status": {
        "disabled_workers_thousands": "disabled worker beneficiaries"
    },
    RATES: {
        "income_rate_pct": "^oasdi:.* income",
        "cost_rate_pct": "^oasdi:.* cost",
        "oasi_cost_rate_pct": "^oasi:.* cost",
    },
}

# Mean yearly growth: how far apart two series may be before an edit is the only explanation.
WAGES_APART = 0.0003
PAYROLL_APART = 0.001


def workbook_assumptions(path: Path, alternative: str = "intermediate") -> Assumptions:
    built_in = trustees_table(alternative)
    sheets = [Sheet(grid) for grid in grids(read_bytes(path), str(path))]
    year, report = _titled(sheets, RATES, path).report_year, _figures(sheets, path, alternative)
    report = report.assign(awi=_wage_index(report, built_in, path))
    if year > FIRST_PROJECTED_YEAR:  # growth counts from the index as it turned out
        report.update(pd.DataFrame({"awi": ANNOUNCED_AWI}))
    assumptions = assumptions_from(report.reset_index())
    payroll_per_worker = report.payroll_billion / report.covered_workers_thousands
    if abs(_mean_growth(payroll_per_worker / report.awi)) > PAYROLL_APART:
        remark(f"{path}: taxable payroll does not follow wages, so the taxable share is not taken from it.")
        del assumptions["taxable_share"]
    return assumptions | (_later_report(sheets, report, year, path) if year > FIRST_PROJECTED_YEAR else {})


def _later_report(sheets: list[Sheet], report: pd.DataFrame, year: int, path: Path) -> Assumptions:
    """The dates that follow the report's year, its own cost rates, and the reserves that it opens with."""
    found: Assumptions = {
        name: {FIRST_PROJECTED_YEAR: year} for name in ("report_year", "valuation_year", "dollar_year")
    }
    rates = report.cost_rate_pct.loc[FIRST_PROJECTED_YEAR:] / 100
    found["trustees_cost_rate"] = dict(zip(rates.index.tolist(), rates.tolist(), strict=True))
    if not (_with_title(sheets, OPERATIONS) and _with_title(sheets, RATIOS)):
        remark(
            f"{path}: it lacks the funds' operations or ratios, so {year} opens with the run's own reserves."
        )
        return found
    reserves = 1e9 * _titled(sheets, OPERATIONS, path).figures_of(year - 1)[-1]
    oasi_cost, cost = report.oasi_cost_rate_pct[year], report.cost_rate_pct[year]
    held = np.multiply(_titled(sheets, RATIOS, path).figures_of(year)[:2], [oasi_cost, cost - oasi_cost])
    oasi, di = (reserves * held / held.sum()).round(-8).tolist()
    return found | {"reserves_oasi": {year: oasi}, "reserves_di": {year: di}}


def _figures(sheets: list[Sheet], path: Path, alternative: str) -> pd.DataFrame:
    """By year, in the same columns as the report that ships with the package."""
    columns, year = {}, _titled(sheets, RATES, path).report_year
    for title, headings in TABLES.items():
        sheet = _titled(sheets, title, path)
        for name, heading in headings.items():
            series = columns[name] = sheet.series(heading, name, alternative, year)
            if series.index[-1] < LAST_PROJECTED_YEAR:
                raise InputError(
                    f"{sheet.grid.source}: ends in {series.index[-1]}; "
                    f"use a report of {FIRST_PROJECTED_YEAR} or later, which reaches {LAST_PROJECTED_YEAR}"
                )
            if not name.endswith(("_pct", "flow_thousands", "adjustments_thousands")) and series.min() <= 0:
                raise InputError(f"{sheet.grid.source}: {name} in {series.idxmin()} must be above zero")
    return pd.DataFrame(columns).dropna().rename_axis("year")


def _with_title(sheets: list[Sheet], title: str) -> list[Sheet]:
    words = r"\b" + " ".join(re.findall(r"\w+", title.lower()))
    return [
        sheet
        for sheet in sheets
        if re.search(words, sheet.title) and not re.search("percent(age)? of (gdp|gross)", sheet.title)
    ]


def _titled(sheets: list[Sheet], title: str, path: Path) -> Sheet:
    if len(found := _with_title(sheets, title)) != 1:
        raise InputError(
            f"{path}: {len(found) or 'no'} sheets have the title {title!r}; "
            "use SSA's workbook of single-year tables, with each table once"
        )
    return found[0]


def _wage_index(report: pd.DataFrame, built_in: pd.DataFrame, path: Path) -> pd.Series:
    """The wage index. If the three statements of wage growth differ, it follows the edited one."""
    projected = report.index >= FIRST_PROJECTED_YEAR
    prices = 1 + report.inflation_pct / 100

    def index_from(growth: pd.Series) -> pd.Series:
        return report.awi.where(~projected).ffill() * growth.where(projected, 1).cumprod()

    stated = {
        "the average wage index": report.awi,
        "nominal wage growth": index_from(1 + report.nominal_wage_growth_pct / 100),
        "real wage growth": index_from((1 + report.real_wage_growth_pct / 100) * prices),
    }
    usual = _mean_growth(built_in.awi)
    departures = {name: _mean_growth(index) - usual for name, index in stated.items()}
    if np.ptp(list(departures.values())) <= WAGES_APART:
        return report.awi
    edited = max(departures, key=lambda name: abs(departures[name]))
    remark(f"{path}: its tables disagree on wages. Using {edited}, which departs most from the 2026 report.")
    return stated[edited]


def _mean_growth(level: pd.Series) -> float:
    years = LAST_PROJECTED_YEAR - FIRST_PROJECTED_YEAR + 1
    return float(np.log(level[LAST_PROJECTED_YEAR] / level[FIRST_PROJECTED_YEAR - 1]) / years)
