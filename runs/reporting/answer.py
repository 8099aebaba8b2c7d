"""The opening of a report: what the runs say, in plain words."""

from collections.abc import Sequence

import pandas as pd

from ...calibration.timeline import LAST_VALUATION_YEAR
from ...institutions.rules import current_law
from ..running import Run
from .cohorts import BASES, quintile_changes
from .document import Section, TextTable
from .funded import treasury_sentence
from .uncertainty import risk_sentence
from .views import combined_summary

_ROUNDS_TO_ZERO = 0.005  # percent of payroll
_NOTICEABLE = 0.5  # percent of lifetime benefits
COHORTS_QUOTED = range(2000, 2010)  # at work now, with most of a career under any reform


def answer_section(runs: Sequence[Run]) -> Section:
    baseline, *reforms = runs
    paragraphs = [_baseline_text(baseline), *(_reform_text(baseline, reform) for reform in reforms)]
    summaries = [combined_summary(run) for run in runs]
    measures = {
        "75-year balance, % of payroll": lambda row: f"{row.actuarial_balance_pct:+z.2f}",
        f"Balance in {LAST_VALUATION_YEAR}, % of payroll": lambda row: f"{row.final_year_balance_pct:+z.2f}",
        "Reserves run out": lambda row: "no" if _lasts(row) else f"{row.depletion_year:.0f}",
        "Unfunded obligation, $ trillion": lambda row: f"{row.unfunded_obligation / 1e12:z,.1f}",
    }
    rows = [[label, *map(text, summaries)] for label, text in measures.items()]
    table = TextTable(["", *(run.scenario for run in runs)], rows, figures=range(1, len(runs) + 1))
    return Section(
        "The answer",
        paragraphs,
        tables=[table],
        points=[_people_text(baseline, reform) for reform in reforms],
    )


def _lasts(summary: pd.Series) -> bool:
    return bool(pd.isna(summary.depletion_year) or summary.depletion_year > LAST_VALUATION_YEAR)


def _reserves_text(summary: pd.Series) -> str:
    if _lasts(summary):
        return f"the combined trust funds pay every scheduled benefit through {LAST_VALUATION_YEAR}"
    return (
        f"the combined trust funds run out in {summary.depletion_year:.0f}. Income then covers "
        f"{summary.payable_at_depletion_pct:.0f}% of scheduled benefits, "
        f"and {summary.payable_final_year_pct:.0f}% in {LAST_VALUATION_YEAR}"
    )


def _baseline_text(baseline: Run) -> str:
    summary = combined_summary(baseline)
    balance = summary.actuarial_balance_pct
    gap = f"Over 75 years the system has a surplus of {balance:.2f}% of taxable payroll."
    if balance < 0:
        gap = (
            f"Over 75 years the shortfall is {-balance:.2f}% of taxable payroll: closing it would take about "
            f"{-balance:.1f} more points of payroll tax from now on, or savings of the same worth."
        )
    edited = "" if baseline.rules.digest() == current_law().digest() else " as edited in this database"
    return f"Under current law{edited}, {_reserves_text(summary)}. {gap} {risk_sentence(baseline)}".strip()


def _reform_text(baseline: Run, reform: Run) -> str:
    summary = combined_summary(reform)
    before, after = combined_summary(baseline).actuarial_balance_pct, summary.actuarial_balance_pct
    if abs(after - before) < _ROUNDS_TO_ZERO:
        effect = "leaves the 75-year balance as it is"
    elif before < 0 and after > -_ROUNDS_TO_ZERO:
        effect = f"closes the whole shortfall, for a balance of {after:+z.2f}% of payroll"
    elif before < 0 and 0.01 <= after / before <= 0.99:
        effect = f"closes {1 - after / before:.0%} of the shortfall, leaving {-after:.2f}% of payroll"
    else:
        effect = f"{'raises' if after > before else 'lowers'} the balance to {after:+.2f}% of payroll"
    sentences = [
        f"The scenario {reform.scenario} {effect}. Under it, {_reserves_text(summary)}.",
        risk_sentence(reform),
        treasury_sentence(baseline, reform),
    ]
    return " ".join(filter(None, sentences))


def _people_text(baseline: Run, reform: Run) -> str:
    scheduled, payable = (
        _ends_text(quintile_changes(baseline, reform, COHORTS_QUOTED, basis)) for basis in BASES
    )
    return (
        f"Under {reform.scenario}, of people born in the {COHORTS_QUOTED[0]}s and counting taxes too, "
        f"{scheduled} of scheduled lifetime benefits. Counting only what can be paid, {payable}."
    )


def _ends_text(changes: pd.Series) -> str:
    if changes.abs().max() < _NOTICEABLE:
        return f"no fifth of earners gains or loses as much as {_NOTICEABLE}%"
    lowest, highest = (
        f"{'gains' if change >= 0 else 'loses'} {abs(change):.1f}%" for change in changes.iloc[[0, -1]]
    )
    return f"the lowest-earning fifth {lowest} and the highest {highest}"
