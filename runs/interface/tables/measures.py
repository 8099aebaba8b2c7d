"""The columns of `summary`, as they are labelled and written. This needs no slow import."""

import math
from numbers import Real

MEASURES = {
    "actuarial_balance_pct": ("75-year balance, % of payroll", "+.2f"),
    "summarized_income_rate_pct": ("  income rate", ".2f"),
    "summarized_cost_rate_pct": ("  cost rate", ".2f"),
    "balance_25_year_pct": ("25-year balance", "+.2f"),
    "balance_50_year_pct": ("50-year balance", "+.2f"),
    "final_year_balance_pct": ("Balance in the 75th year", "+.2f"),
    "depletion_year": ("Reserves run out", ".0f"),
    "payable_at_depletion_pct": ("  % payable once cuts begin", ".0f"),
    "payable_final_year_pct": ("  % payable in the 75th year", ".0f"),
    "unfunded_obligation": ("Unfunded obligation, $ trillion", ".1f"),
}


def unit_of(measure: str) -> float:
    return 1e12 if measure == "unfunded_obligation" else 1


def measure_text(measure: str, value: object) -> str:
    number = float(value) if isinstance(value, Real) else math.nan
    if math.isnan(number):
        return "never" if measure == "depletion_year" else ""
    return format(number / unit_of(measure), MEASURES[measure][1])
