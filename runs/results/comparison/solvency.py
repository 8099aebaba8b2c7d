"""The change in solvency, and how much of it is people's response."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....institutions.rules import Rules
from ..cohort_noise import error_of_sum
from ..running.jobs import Job, Tables
from .budget import budget_changes, budget_window
from .totals import Totals

Unmoved = tuple[pd.DataFrame | None, ...]  # each side's summary with no responses, where that differs


def solvency_changes(
    base: pd.DataFrame, reform: pd.DataFrame, unmoved: Unmoved = (None, None)
) -> pd.DataFrame:
    """From the two `summary` views."""
    before, after = _by_measure(base), _by_measure(reform)
    base_response, reform_response = (
        0.0 if still is None else own - _by_measure(still)
        for own, still in zip((before, after), unmoved, strict=True)
    )
    table = pd.DataFrame({"base": before, "reform": after, "change": after - before})
    return (
        table.assign(response=reform_response - base_response).rename_axis(["measure", "fund"]).reset_index()
    )


def changes_in_totals(
    base: Totals, reform: Totals, rules: tuple[Rules, Rules], unmoved: Unmoved = (None, None)
) -> Tables:
    """The reform's must have the taxes on wages of the `budget_window`."""
    errors = solvency_errors(base, reform, rules[1].valuation_years)
    return {
        "solvency_changes": solvency_changes(base.summary, reform.summary, unmoved).merge(errors, "left"),
        "budget_changes": budget_changes(base, reform, budget_window(base, reform, rules)),
    }


def solvency_errors(base: Totals, reform: Totals, period: range) -> pd.DataFrame:
    """The standard error of the change in each measure that adds up people's taxes and benefits."""
    rows, years = [], base.discount.index.to_numpy()
    for fund in base.summary.fund:
        on_pay, other, cost = (
            reform.noise_beside(base, f"{fund}_{flow}") for flow in ("payroll_tax", "other_income", "cost")
        )
        income = on_pay + other
        payroll, discount = reform.years_of(fund).taxable_payroll.to_numpy(), reform.discount.to_numpy()
        values = {span: discount * np.isin(years, period[:span]) for span in (1, 25, 50, 75)}
        values[0] = 1.0 * (years == period[-1])
        rates = {span: 100 * each / (each @ payroll) for span, each in values.items()}
        measures = {
            "actuarial_balance_pct": (income - cost, rates[75]),
            "balance_25_year_pct": (income - cost, rates[25]),
            "balance_50_year_pct": (income - cost, rates[50]),
            "final_year_balance_pct": (income - cost, rates[0]),
            "summarized_income_rate_pct": (income, rates[75]),
            "summarized_cost_rate_pct": (cost, rates[75]),
            "unfunded_obligation": (income - cost, values[75] / values[1].sum()),
        }
        rows += [(fund, measure, error_of_sum(*terms)) for measure, terms in measures.items()]
    return pd.DataFrame(rows, columns=["fund", "measure", "standard_error"])


def _by_measure(summary: pd.DataFrame) -> pd.Series:
    return (
        summary.set_index("fund")
        .drop(columns=["run_id", "scenario"], errors="ignore")
        .astype(float)
        .T.stack(future_stack=True)
    )  # pyright: ignore[reportReturnType]


def summary_without_responses(job: Job) -> pd.DataFrame | None:
    """None where nobody responds to the job's law."""
    from ....institutions.law import economy_of, law_table
    from ....institutions.law.responses import responds_to

    rules = job.scenario.rules
    if not job.scenario.changes or not responds_to(law_table(rules, economy_of(rules)), rules):
        return None
    unmoved = replace(job, scenario=job.scenario.with_settings({"responses": "none"}), finances_only=True)
    return unmoved.views().table("summary")
