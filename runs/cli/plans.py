"""The Treasury's side and the funded plans' results, laid out for reading."""

import math
from typing import TYPE_CHECKING

from .options import Format
from .output import Rows, print_note, print_table

if TYPE_CHECKING:
    import pandas as pd

# Measure: its label, how to write it, and what to write where there is none.
_MEASURES = {
    "oasi_cash_flow_positive_from": ("OASI's cash flow is positive from", ".0f", "not by the horizon"),
    "oasi_largest_deficit_pct": ("OASI's largest yearly deficit, % of payroll", ".2f", ""),
    "oasi_unfunded_obligation": ("OASI's unfunded obligation, $ trillion", ".1f", ""),
    "peak_transition_debt_pct_gdp": ("Peak transition debt, % of GDP", ".0f", ""),
    "equilibrium_contribution_pct": ("New Fund's equilibrium contribution, % of earnings", ".2f", ""),
    "oasi_debt_exceeds_fund_from": ("OASI owes more than the New Fund holds from", ".0f", "never"),
    "final_new_fund_assets_pct": ("New Fund's assets at the horizon, % of payroll", ",.0f", ""),
    "final_new_fund_liabilities_pct": ("  and its liabilities", ",.0f", ""),
    "final_oasi_reserves_pct": ("OASI's reserves at the horizon, % of payroll", "z,.0f", ""),
    "tax_rise_needed_pct": ("Tax rise needed to complete the transition, points", ".2f", ""),
    "lowest_return_without_rise_pct": ("Lowest real return that needs no rise, %", ".2f", "above 20"),
    "feasible_first_cut_year": ("After any rise, tax cuts can start in", ".0f", "no year"),
    "feasible_final_tax_rate_pct": ("  and end at an OASI rate of, %", ".2f", ""),
    "solvency_tax_change_pct": ("Tax change that makes the 75-year balance zero, points", "+z.2f", "none"),
    "solvency_tax_change_bonds_only_pct": ("  with bonds alone", "+z.2f", "none"),
    "peak_oasi_tax_rate_pct": ("OASI's highest tax rate, %", ".2f", ""),
    "final_oasi_tax_rate_pct": ("OASI's tax rate at the horizon, %", ".2f", ""),
    "final_funded_pct": ("Fund at the horizon, % of its target", ".0f", ""),
    "target_reached_from": ("The fund stays at its target from", ".0f", "not by the horizon"),
    "peak_stock_market_share_pct": ("Largest share of the stock market, %", ".1f", ""),
}
_TREASURY = {
    "net_cost_pct_gdp": "Year's cost",
    "debt_pct_gdp": "Debt",
    "net_debt_pct_gdp": "Debt less stocks",
}
_TREASURY_YEARS = (2030, 2040, 2050, 2075, 2100)
_INCOMES = {
    "scheduled_benefit": "Scheduled",
    "indexed_benefit": "Indexed",
    "benefit_offset": "Offset",
    "annuity": "Annuity",
    "guarantee": "Guarantee",
    "total": "Total",
    "new_fund_annuity": "From New Fund",
}


def print_plan_results(table: "pd.DataFrame") -> None:
    values = dict(zip(table.measure, table.value, strict=True))
    if not values:
        return
    rows = [
        [label, missing if math.isnan(value) else format(value / (1e12 if "$" in label else 1), style)]
        for measure, (label, style, missing) in _MEASURES.items()
        if (value := values.get(measure)) is not None
    ]
    print_table(Rows(["", " + ".join(table.plan.unique())], rows), Format.table, "Funded plans")
    if "final_oasi_reserves_pct" in values:
        print_note(_new_fund_verdict(values) + "\n")


def _new_fund_verdict(values: dict[str, float]) -> str:
    if not math.isnan(values["oasi_debt_exceeds_fund_from"]):
        return "On these terms the New Fund does not work: OASI's debt outgrows all that the Fund holds."
    if values["final_oasi_reserves_pct"] < 0:
        return "On these terms the transition is not complete: OASI is still in debt at the horizon."
    if values["final_new_fund_assets_pct"] < values["final_new_fund_liabilities_pct"] - 0.5:
        return "On these terms OASI is free of debt, but the New Fund holds less than it owes its members."
    return "On these terms the New Fund works: OASI reaches the horizon free of debt."


def print_compared(name: str, table: "pd.DataFrame", decade: int) -> None:
    """One of the tables of `funded_comparison`."""
    if name == "plan_results":
        print_plan_results(table)
    elif name == "account_outcomes":
        _print_incomes(table[table.birth_year // 10 * 10 == decade], decade)
    else:
        cells = table.set_index(["year", "measure"]).to_dict("index")
        rows = [
            [year, *("{base:z.1f} → {reform:z.1f}".format_map(cells[year, each]) for each in _TREASURY)]
            for year in _TREASURY_YEARS
        ]
        title = "The Treasury and Trust Funds together, % of GDP, baseline → reform; debt is since 2026"
        print_table(Rows(["Year", *_TREASURY.values()], rows), Format.table, title)


def _print_incomes(table: "pd.DataFrame", decade: int) -> None:
    shown = {name: label for name, label in _INCOMES.items() if table[name].any()}
    rows = [
        [quintile, *(f"{(group[name] * group.people).sum() / group.people.sum():,.0f}" for name in shown)]
        for quintile, group in table.groupby("earnings_quintile")
    ]
    if rows:
        title = f"First whole year of retirement for those born in the {decade}s, mean in 2026 dollars"
        print_table(Rows(["Quintile", *shown.values()], rows), Format.table, title)
