"""A comparison's solvency and its budget."""

import pandas as pd

from .measures import MEASURES, measure_text, unit_of
from .table import TextTable, figures_table, with_error, written

BILLION = 1e9
_CLOSED = {"actuarial_balance_pct": "over 75 years", "final_year_balance_pct": "in the 75th year"}
_BUDGET = {
    "revenues": "Revenues",
    "outlays": "Outlays",
    "deficit": "Deficit, before interest",
    "to_oasdi": "To OASDI",
    "to_medicare": "To Medicare",
    "to_general_fund": "To the general fund",
    "interest": "Interest",
    "debt": "Debt",
}
_PARTS = {
    "payroll_tax": "payroll tax",
    "income_tax": "income tax on benefits",
    "wage_income_tax": "income tax on wages",
    "medicare_tax": "Medicare tax",
    "other_revenues": "other revenues",
    "benefits": "benefits",
    "ssi": "SSI",
    "other_outlays": "other outlays",
}


def combined(changes: pd.DataFrame) -> pd.DataFrame:
    """The rows of `solvency_changes` for the two funds as one, by measure."""
    rows = changes[changes.fund == "oasdi"].set_index("measure")
    return rows.reindex(columns=["base", "reform", "change", "standard_error", "response"]).astype(float)


def share_closed(changes: pd.DataFrame, measure: str = "actuarial_balance_pct") -> tuple[float, float]:
    """The percent of the baseline's shortfall that the reform closes, and its standard error."""
    row = combined(changes).loc[measure].to_dict()
    shortfall = -row["base"] if row["base"] < 0 else float("nan")
    return 100 * row["change"] / shortfall, 100 * row["standard_error"] / shortfall


def solvency_table(
    changes: pd.DataFrame, caption: str, sides: tuple[str, str] = ("Baseline", "Reform")
) -> TextTable:
    measures, rows, note = combined(changes).to_dict("index"), [], ""
    for measure, (label, style) in MEASURES.items():
        row = measures[measure]
        change, error = (row[name] / unit_of(measure) for name in ("change", "standard_error"))
        levels = [measure_text(measure, row[side]) for side in ("base", "reform")]
        rows.append([label, *levels, with_error(change, error, f"+z{style.lstrip('+')}")])
    rows += [
        [f"% of the shortfall closed, {span}", "", "", with_error(*share_closed(changes, measure), "z.1f")]
        for measure, span in _CLOSED.items()
    ]
    if abs(response := measures["actuarial_balance_pct"]["response"]) >= 0.0005:
        note = f"People's responses make {response:+.3f} of the change in the 75-year balance."
    return figures_table(["", *sides, "Change"], rows, caption, note)


def budget_table(changes: pd.DataFrame) -> TextTable:
    billions = changes.set_index("year").select_dtypes("float") / BILLION
    total = billions.sum().to_dict() | {name: billions[name].iloc[-1] for name in ("debt", "debt_se")}
    total |= {"revenues_se": None, "outlays_se": None, "deficit_se": billions.deficit_to_date_se.iloc[-1]}
    rows = [
        [str(year), *(with_error(row[name], row.get(f"{name}_se"), "+z,.1f") for name in _BUDGET)]
        for year, row in [*billions.to_dict("index").items(), (f"All {len(billions)}", total)]
    ]
    parts = [
        f"{label} {written(total[name], '+,.0f')}" for name, label in _PARTS.items() if round(total[name])
    ]
    note = f"In all: {', '.join(parts)}. " * bool(parts)
    note += f"The debt changes by {changes.debt_pct_gdp.iloc[-1]:+z.1f}% of GDP by {billions.index[-1]}."
    caption = "The change in the federal budget, by fiscal year, in billions of each year's dollars"
    return figures_table(["Year", *_BUDGET.values()], rows, caption, note, has_total=True)
