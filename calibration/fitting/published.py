"""Picks out the published figures that the package needs offline."""

from functools import reduce
from pathlib import Path

import numpy as np
import pandas as pd

from ..support.timeline import FIRST_PROJECTED_YEAR, FIRST_TAX_YEAR
from .sources import Sources, write_table

FIRST_REPORT_YEAR = 1975

# Table of the Trustees Report -> its columns, by our names.
TRUSTEES_COLUMNS = {
    "vi_g1_economic_variables": {
        "awi": "awi_usd",
        "interest_factor": "compound_effective_interest_factor",
        "payroll_billion": "taxable_payroll_billion_usd",
        "gdp_billion": "gdp_billion_usd",
    },
    "v_b1_economic_assumptions": {"inflation_pct": "cpi_w_growth_pct"},
    "v_b2_additional_economic": {"new_issue_interest_pct": "new_issue_nominal_interest_pct"},
    "v_a1_fertility_mortality": {
        "fertility_rate": "total_fertility_rate",
        "death_rate_under_65": "death_rate_under_65_per_100k",
        "death_rate_65_plus": "death_rate_65_plus_per_100k",
    },
    "v_a2_immigration": {
        "lawful_inflow_thousands": "lpr_inflow_thousands",
        "lawful_outflow_thousands": "lpr_outflow_thousands",
        "status_adjustments_thousands": "lpr_status_adjustments_thousands",
        "other_inflow_thousands": "temp_unlawful_inflow_thousands",
        "other_outflow_thousands": "temp_unlawful_outflow_thousands",
    },
    "iv_b4_workers_beneficiaries": {"covered_workers_thousands": "covered_workers_thousands"},
    "v_c5_di_beneficiaries": {"disabled_workers_thousands": "disabled_worker_thousands"},
    "iv_b2_income_components": {
        "oasi_tax_on_benefits_pct": "oasi_taxation_of_benefits_pct",
        "di_tax_on_benefits_pct": "di_taxation_of_benefits_pct",
    },
    "iv_b1_income_cost_rates": {
        "oasi_cost_rate_pct": "oasi_cost_rate_pct",
        "di_cost_rate_pct": "di_cost_rate_pct",
        "income_rate_pct": "oasdi_income_rate_pct",
        "cost_rate_pct": "oasdi_cost_rate_pct",
    },
}


def write_published(sources: Sources, out: Path) -> None:
    write_table(
        out / "trustees_2026.csv",
        _trustees(sources),
        """Social Security Administration, 2026 OASDI Trustees Report, single-year tables VI.G1 (wages,
        interest factor, payroll, GDP), V.B1 (CPI-W), V.B2 (new-issue interest), V.A1 (fertility;
        age-sex-adjusted deaths per 100,000), V.A2 (immigration), IV.B4 (covered workers), V.C5 (disabled
        workers), IV.B2 (tax on benefits) and IV.B1 (income and cost rates).""",
    )
    write_table(
        out / "history.csv",
        _history(sources),
        """Social Security Administration, Office of the Chief Actuary: the average wage index, COLAs,
        wage bases, yearly earnings-test amounts and trust fund interest rates. Before 1951 the wage index
        follows average covered earnings (Annual Statistical Supplement 2025, table 4.B1), which also
        gives the taxable share. Inflation is the CPI-W (2026 Trustees Report, V.B1), and before 1960 the
        CPI-U (Bureau of Labor Statistics).""",
    )


def _trustees(sources: Sources) -> pd.DataFrame:
    def columns(name: str) -> pd.DataFrame:
        table = sources.table(f"finances/tr2026/{name}.csv")
        # Some tables list the last year before the projection under each alternative.
        estimated = (table.year < FIRST_PROJECTED_YEAR) & (table.scenario == "intermediate")
        table.loc[estimated, "scenario"] = "historical"
        table = table[(table.scenario == "historical") | (table.year >= FIRST_PROJECTED_YEAR)]
        ours = {theirs: ours for ours, theirs in TRUSTEES_COLUMNS[name].items()}
        return table.rename(columns=ours).loc[:, ["scenario", "year", *ours.values()]]

    table = reduce(lambda left, right: left.merge(right, how="left"), map(columns, TRUSTEES_COLUMNS))
    table = table.assign(scenario=table.scenario.str.replace("_", "-"))
    return table.loc[table.year >= FIRST_REPORT_YEAR]


def _history(sources: Sources) -> pd.DataFrame:
    years = pd.RangeIndex(FIRST_TAX_YEAR, FIRST_PROJECTED_YEAR, name="year")
    law = sources.table("finances/statutory/wage_indexed_parameters.csv", index_col="year").reindex(years)
    interest = sources.table("finances/history/interest_rates.csv", index_col="year").reindex(years).bfill()
    covered = sources.supplement("4.B1")
    covered = covered.set_index(covered.row.astype(int)).reindex(years)

    average = covered["Earnings | Average per worker (dollars) | Total earnings"]
    average = pd.Series(np.exp(pd.Series(np.log(average)).interpolate()))
    awi = law.awi_usd.fillna((average * law.awi_usd[1951] / average[1951]).round(2))
    awi[years[-1]] = _trustees(sources).set_index("year").awi[years[-1]]  # not the later announcement

    monthly = sources.table("markets/monthly.csv")
    cpi_u = monthly.groupby(monthly.month.str[:4].astype(int)).cpi_u.mean()
    prices = sources.table("finances/tr2026/v_b1_economic_assumptions.csv").query("scenario == 'historical'")
    inflation = prices.set_index("year").cpi_w_growth_pct.reindex(years)

    by_formula = years > 1994  # the Act's indexing formulas take over
    return pd.DataFrame(
        {
            "awi": awi,
            "inflation_pct": inflation.fillna((100 * cpi_u.pct_change()).round(2)),
            "cola_pct": law.cola_pct,
            "interest_pct": interest.effective_oasdi_pct,
            "new_issue_interest_pct": interest.new_issue_average_pct,
            "mean_earnings": covered["Earnings | Average per worker (dollars) | Total earnings"],
            "taxable_share_pct": covered["Earnings | Reported taxable | Percentage of total"],
            "taxable_maximum": law.contribution_benefit_base_usd.mask(by_formula),
            "old_law_maximum": law.old_law_base_usd.fillna(law.contribution_benefit_base_usd).mask(
                by_formula
            ),
            "exempt_amount": law.earnings_test_under_nra_annual_usd.mask(by_formula),
            "final_year_exempt_amount": law.earnings_test_nra_year_annual_usd.mask(years > 2002),
        }
    ).reset_index()
