"""The change in solvency, and how much of it is people's response."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ..running.jobs import Job, Tables
from .budget import budget, budget_changes

TOTALS = ("summary", "annual", "treasury")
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
    base: Mapping[str, pd.DataFrame], reform: Mapping[str, pd.DataFrame], unmoved: Unmoved = (None, None)
) -> Tables:
    """From each side's `TOTALS`."""
    budgets = [budget(side["annual"], side["treasury"]) for side in (base, reform)]
    return {
        "solvency_changes": solvency_changes(base["summary"], reform["summary"], unmoved),
        "budget_changes": budget_changes(*budgets),
    }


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
