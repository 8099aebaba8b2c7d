"""The Treasury's side and the plans' results, laid out for reading."""

from typing import TYPE_CHECKING

from .options import Format
from .output import Rows, print_note, print_table

if TYPE_CHECKING:
    import pandas as pd

_TREASURY = {
    "net_cost_pct_gdp": "Year's cost",
    "debt_pct_gdp": "Debt",
    "net_debt_pct_gdp": "Debt less stocks",
}
_TREASURY_YEARS = (2030, 2040, 2050, 2075, 2100)


def print_plan_results(table: "pd.DataFrame") -> None:
    """Under the labels of each plan that is installed, and otherwise by name."""
    if not len(table):
        return
    from ...engine.plans import Plan, installed_plans, measures_of

    rows, verdicts = [], []
    for name in dict.fromkeys(table.plan):
        plan, measures = installed_plans().get(name, Plan), measures_of(table, name)
        rows += plan.shown(measures)
        verdicts.append(plan.verdict(measures))
    print_table(Rows(["", " + ".join(table.plan.unique())], rows), Format.table, "Plans")
    for verdict in filter(None, verdicts):
        print_note(verdict + "\n")


def print_compared(name: str, table: "pd.DataFrame", decade: int) -> None:
    """The Treasury's changes, or one of the tables of the reform's plans."""
    from ...results.comparison.plans import compared_views

    if name == "plan_results":
        print_plan_results(table)
    elif name != "treasury_changes":
        title, rows = compared_views()[name](table, decade)
        if len(rows):
            print_table(rows, Format.table, title)
    else:
        cells = table.set_index(["year", "measure"]).to_dict("index")
        rows = [
            [year, *("{base:z.1f} → {reform:z.1f}".format_map(cells[year, each]) for each in _TREASURY)]
            for year in _TREASURY_YEARS
        ]
        title = "The Treasury and Trust Funds together, % of GDP, baseline → reform; debt is since 2026"
        print_table(Rows(["Year", *_TREASURY.values()], rows), Format.table, title)
