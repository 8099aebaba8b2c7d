"""The change in solvency, and how much of it is people's response."""

from dataclasses import replace

import pandas as pd

from ..running.jobs import Job


def solvency_changes(
    base: pd.DataFrame, reform: pd.DataFrame, unmoved: tuple[pd.DataFrame | None, ...] = (None, None)
) -> pd.DataFrame:
    """From the two `summary` views. `unmoved` has each as it is with no responses, where that differs."""
    before, after = _by_measure(base), _by_measure(reform)
    base_response, reform_response = (
        0.0 if still is None else own - _by_measure(still)
        for own, still in zip((before, after), unmoved, strict=True)
    )
    table = pd.DataFrame({"base": before, "reform": after, "change": after - before})
    return (
        table.assign(response=reform_response - base_response).rename_axis(["measure", "fund"]).reset_index()
    )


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
    from ..views.finances import Finances

    rules = job.scenario.rules
    if not job.scenario.changes or not responds_to(law_table(rules, economy_of(rules)), rules):
        return None
    unmoved = replace(job, scenario=job.scenario.with_settings({"responses": "none"}))
    return Finances(unmoved.simulation(whole_lives=False)).summary()
