"""The built-in provisions and named plans against the Chief Actuary's scores."""

from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from statistics import median

import pandas as pd

from ...engine.simulation import simulate
from ...results.running.jobs import Progress
from ...scenarios import builtin_rules
from ...scenarios.official import BALANCE, FINAL_YEAR, OfficialScore
from ...scenarios.shipped import PLAN, PROVISION, builtin_definition, builtin_names
from ..figures import Figure
from .baseline import combined_funds

LEAST_MATCHED_PCT, MOST_MEDIAN_ERROR_PCT = 90, 5


def matching(patterns: Iterable[str]) -> list[str]:
    """The provisions and named plans that match any of the shell-style patterns."""
    patterns = [pattern.lower() for pattern in patterns]
    return [
        name
        for name in builtin_names()
        if name.startswith((PROVISION, PLAN)) and any(fnmatchcase(name, pattern) for pattern in patterns)
    ]


def catalog_figures(sample: int, seed: int, progress: Progress | None = None) -> list[Figure]:
    """Every provision and plan, and then how the provisions fare as a whole."""
    rows = list(figures(sample, seed, matching(["*"]), progress))
    return [*rows, *overall(rows)]


def figures(
    sample: int, seed: int, names: Sequence[str], progress: Progress | None = None
) -> Iterator[Figure]:
    base = combined_funds(simulate(builtin_rules(), sample, seed, whole_lives=False))[0]
    for done, name in enumerate(names):
        if progress:
            progress(f"Scoring {name}", done, len(names))
        measures = combined_funds(simulate(builtin_rules(name), sample, seed, whole_lives=False))[0]
        columns = ["actuarial_balance_pct", "final_year_balance_pct"]
        yield from scored(name, builtin_definition(name).official, measures[columns] - base[columns])


def scored(name: str, official: OfficialScore | None, change: pd.Series) -> Iterator[Figure]:
    """A scenario's changes in the two balances, beside the official ones if it has any."""
    balance, final_year = map(float, change)
    if official is None:
        yield Figure(f"{name}, {BALANCE}", None, balance, note="No official score is shipped.")
        yield Figure(f"{name}, {FINAL_YEAR}", None, final_year, note="No official score is shipped.")
        return
    role = "fitted" if official.fitted else "assumed" if official.in_view else "result"
    source = f"Office of the Chief Actuary, on the {official.basis} Trustees Report"
    tuned = {"Fitted": official.fitted, "Assumed with the score in view": official.in_view}
    note = " ".join([*(f"{how}: {what}" for how, what in tuned.items() if what), official.miss]).strip()
    yield Figure(f"{name}, {BALANCE}", official.balance, balance, _tolerance(official), role, source, note)
    published, tolerance = official.final_year_balance, _final_year_tolerance(official)
    yield Figure(f"{name}, {FINAL_YEAR}", published, final_year, tolerance, role, source, note)


def _tolerance(official: OfficialScore) -> float:
    """So many points of payroll or a share of the score, whichever is wider."""
    points, share = (0.02, 0.10) if official.is_on_current_basis else (0.03, 0.15)
    return max(points, share * abs(official.balance))


def _final_year_tolerance(official: OfficialScore) -> float | None:
    """An earlier report's 75th year is another year, so its figure is only shown."""
    if official.final_year_balance is None or not official.is_on_current_basis:
        return None
    size = abs(official.final_year_balance)
    return min(max(0.08, 0.12 * size), 0.25 * size)


def overall(rows: Iterable[Figure]) -> Iterator[Figure]:
    """The share of provisions whose 75-year balance matches, and their median errors. Only results count."""
    checked = [
        (row, row.published, abs(row.computed - row.published))
        for row in rows
        if row.figure.startswith(PROVISION) and row.figure.endswith(BALANCE)
        if row.published is not None and row.computed is not None and row.role == "result"
    ]
    yield Figure(
        "Provisions within tolerance, % of those whose score was not in view",
        100,
        100 * sum(bool(row.ok) for row, _, _ in checked) / len(checked),
        100 - LEAST_MATCHED_PCT,
        note=f"{sum(bool(row.ok) for row, _, _ in checked)} of {len(checked)} match.",
    )
    errors = [(score, error) for _, score, error in checked]
    yield Figure("Median error of a provision, % of payroll", 0, median(error for _, error in errors))
    relative = (100 * error / abs(score) for score, error in errors if score)
    yield Figure("Median error of a provision, % of its score", 0, median(relative), MOST_MEDIAN_ERROR_PCT)
