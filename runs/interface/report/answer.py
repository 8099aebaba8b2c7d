"""The opening of a report: what the runs say, in plain words."""

from collections.abc import Sequence

import pandas as pd

from ....institutions.rules import catalog, current_law
from .document import Section, TextTable
from .finances import budget_sentence
from .people import people_sentence, poverty_sentence
from .plans import treasury_sentence
from .uncertainty import risk_sentence
from .views import Compared, Viewed, combined_summary, last_year

_ROUNDS_TO_ZERO = 0.005  # percent of payroll


def finding_section(baseline: Viewed, comparisons: Sequence[Compared]) -> Section:
    runs = [baseline, *(each.reform for each in comparisons)]
    paragraphs = [
        *(
            f"{reform_text(baseline, each)} {risk_sentence(each)} {treasury_sentence(baseline, each)}".strip()
            for each in runs[1:]
        ),
        _baseline_text(baseline),
    ]
    summaries = [combined_summary(run) for run in runs]
    measures = {
        "75-year balance, % of payroll": lambda row: f"{row.actuarial_balance_pct:+z.2f}",
        "Balance in the 75th year, % of payroll": lambda row: f"{row.final_year_balance_pct:+z.2f}",
        "Reserves run out": lambda row: "no" if _lasts(row) else f"{row.depletion_year:.0f}",
        "Unfunded obligation, $ trillion": lambda row: f"{row.unfunded_obligation / 1e12:z,.1f}",
    }
    rows = [[label, *map(text, summaries)] for label, text in measures.items()]
    table = TextTable(["", *(run.scenario for run in runs)], rows, figures=range(1, len(runs) + 1))
    points = [
        text
        for each in comparisons
        for text in (budget_sentence(each), people_sentence(each), poverty_sentence(each))
    ]
    return Section("The finding", paragraphs, tables=[table], points=points)


def headline(baseline: Viewed, reform: Viewed) -> dict[str, tuple[str, str]]:
    """The figures that are always in view: each one's value, and the baseline's beside it."""
    before, after = combined_summary(baseline), combined_summary(reform)
    closed = 1 - after.actuarial_balance_pct / before.actuarial_balance_pct
    lasting = [
        f"After {last_year(reform)}" if _lasts(each) else f"{each.depletion_year:.0f}"
        for each in (after, before)
    ]
    balances = [f"{each.actuarial_balance_pct:+z.2f}" for each in (after, before)]
    return {
        "Shortfall closed": (f"{closed:z.0%}", "over 75 years"),
        "Reserves run out": (lasting[0], f"current law: {lasting[1]}"),
        "Balance": (balances[0], f"% of payroll; current law: {balances[1]}"),
    }


def _lasts(summary: pd.Series) -> bool:
    return bool(pd.isna(summary.depletion_year))


def _reserves_text(run: Viewed) -> str:
    summary = combined_summary(run)
    if _lasts(summary):
        return f"the combined trust funds pay every scheduled benefit through {last_year(run)}"
    return (
        f"the combined trust funds run out in {summary.depletion_year:.0f}. In the first whole year of cuts "
        f"{summary.payable_at_depletion_pct:.0f}% of scheduled benefits can be paid, "
        f"and {summary.payable_final_year_pct:.0f}% in {last_year(run)}"
    )


def _baseline_text(baseline: Viewed) -> str:
    summary = combined_summary(baseline)
    balance = summary.actuarial_balance_pct
    gap = f"Over 75 years the system has a surplus of {balance:.2f}% of taxable payroll."
    if balance < 0:
        gap = (
            f"Over 75 years the shortfall is {-balance:.2f}% of taxable payroll: closing it would take about "
            f"{-balance:.1f} more points of payroll tax from now on, or savings of the same worth."
        )
    edited = " as edited in this database" * any(
        baseline.rules.differs(name, current_law()) for name, rule in catalog().items() if not rule.assumption
    )
    return f"Under current law{edited}, {_reserves_text(baseline)}. {gap} {risk_sentence(baseline)}".strip()


def reform_text(baseline: Viewed, reform: Viewed) -> str:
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
    return f"{reform.scenario} {effect}. Under it, {_reserves_text(reform)}."
