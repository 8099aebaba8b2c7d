"""Published figures on income, poverty and the tax on benefits."""

from pathlib import Path
from typing import Any

import numpy as np

from ..people.traits import EDUCATIONS
from ..support.arrays import Floats
from .sources import Sources, write_parameters

TAX_YEAR = 2023  # the latest; 2021 had record gains
AGI_EDGES = np.array([100_000, 200_000, 500_000, 1_000_000, 5_000_000])
_CAPITAL_INCOME = [
    "taxable_interest_income ordinary_dividends capital_gains_gross capital_gains_distributions "
    "-capital_gains_losses rent_and_royalty_net_income -rent_and_royalty_net_losses estate_income",
    "partnership_and_s_corp_income -partnership_and_s_corp_losses",
]
_TYPES = {"retired": "retired_worker", "widow": "widow", "spousal": "spouse", "disabled": "disabled_worker"}

_MEAN_PANEL = "Average monthly benefit (dollars) > "
_AGE_COLUMNS = {
    "60-69": ["60-61", "62-64", "65-69"],
    "70-79": ["70-74", "75-79"],
    "80-89": ["80-84", "85-89"],
    "90+": ["90-99", "100 or older"],
}


def _table(sources: Sources, name: str) -> Any:
    return sources.table(f"incomes/tables/{name}.csv")


def capital_income(sources: Sources) -> Floats:
    """Net investment income, and that from partnerships and S corporations, in the brackets of AGI_EDGES."""
    table = _table(sources, "soi_income_by_agi").query(
        f"year == {TAX_YEAR} and row == 'bracket' and agi_from > 0"
    )
    dollars = table.groupby(["item", np.digitize(table.agi_from, AGI_EDGES)]).dollars.sum()
    return np.array(
        [
            sum(
                dollars[item.lstrip("-")].to_numpy() * (-1 if item[0] == "-" else 1) for item in items.split()
            )
            for items in _CAPITAL_INCOME
        ]
    )


def retirement_income(sources: Sources) -> float:
    """Taxable pensions, annuities and withdrawals."""
    total = (
        _table(sources, "soi_benefits_pensions_by_agi")
        .query(f"year == {TAX_YEAR} and row == 'total'")
        .iloc[0]
    )
    return float(total.taxable_pension_income_dollars + total.ira_distributions_dollars)


def ssi_recipients(sources: Sources) -> float:
    """Aged 65 and over."""
    return float(_table(sources, "ssi_recipients").query("measure == 'recipients'").age_65_plus.iloc[0])


def write_income_benchmarks(sources: Sources, out: Path) -> None:
    poverty = _table(sources, "mint8_poverty_by_year").set_index("year").poverty_scheduled_pct
    projections = _table(sources, "mint8_projections").query(
        "population == 'beneficiaries 60+' and trustees_report == 2023"
    )
    in_2050 = projections.query("year == 2050").set_index("measure").value
    taxed = (
        _table(sources, "mint7_income_tax_on_benefits").set_index("year").families_owing_tax_on_benefits_pct
    )
    ratios = _table(sources, "cbo2024_benefit_tax_ratios").query("lifetime_earnings_quintile != 'all'")
    write_parameters(
        out / "income_benchmarks.json",
        """SSA's MINT 7 and 8, its SSI monthly statistics and table 5.A10 of its Annual Statistical
        Supplement 2025. CBO, publication 60392. Poverty by group is tabulated from the 2024 American
        Community Survey.""",
        digits=2,
        poverty_pct={str(year): poverty[year] for year in (2024, 2050)},
        poverty_multiples=_poverty_multiples(sources),
        race_pct_2050={
            race: in_2050[f"{race.replace('other', 'other_race')}_pct"]
            for race in ("white", "black", "hispanic", "other")
        },
        median_benefit=_medians(sources, "monthly_benefit", "sex", "age", "marital_status", "benefit_type"),
        mean_benefit=_mean_benefits(sources),
        median_payroll_tax=_medians(sources, "annual_payroll_tax", "sex", "race"),
        families_taxed_pct={str(year): taxed[year] for year in (2025, 2050)},
        ssi_recipients=ssi_recipients(sources),
        benefit_tax_ratios={
            basis: {born[:4]: rows.benefit_tax_ratio.to_numpy() for born, rows in of_basis.groupby("born")}
            for basis, of_basis in ratios.groupby("scenario")
        },
    )


def _medians(sources: Sources, measure: str, *characteristics: str) -> dict[str, Any]:
    table = _table(sources, "mint8_profile_2024").query(f"measure == '{measure}'")
    return {
        name: {
            _TYPES.get(row.group.split("_")[0], row.group): row.median
            for row in table[table.characteristic == name].itertuples()
        }
        for name in characteristics
    }


def _mean_benefits(sources: Sources) -> dict[str, Any]:
    """Of all beneficiaries 60 and over in December 2024, in MINT's groups."""
    table = sources.supplement("5.A10").query("row in ('Total', 'Subtotal')").set_index("panel")
    counts, means = (table.loc[f"Number > {part}All beneficiaries"] for part in ("", _MEAN_PANEL))
    return {
        "sex": {
            sex: table["Total, 60 or older"][f"Number > {_MEAN_PANEL}{panel}"]
            for sex, panel in (("female", "Women"), ("male", "Men"))
        },
        "age": {
            group: float(np.average(means[ages].astype(float), weights=counts[ages].astype(float)))
            for group, ages in _AGE_COLUMNS.items()
        },
    }


def _poverty_multiples(sources: Sources) -> dict[str, Any]:
    """At 65 and over, against everyone's rate, in the model's groups."""
    table = _table(sources, "poverty_65plus_acs2024").query("sex == 'all'")
    table["group"] = table.group.replace(
        {"asian": "other", "associate": EDUCATIONS[2], "separated": "married"}
    )
    table["poor"] = table.below_100_pct * table.population
    totals = table.groupby(["characteristic", "group"])[["poor", "population"]].sum()
    rates = totals.poor / totals.population
    return {
        name: (rates[name] / rates["total", "all"]).to_dict()
        for name in ("race", "education", "marital_status")
    }
