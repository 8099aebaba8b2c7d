"""The built-in provisions against the Chief Actuary's scores."""

from collections.abc import Iterator

from ...calibration.tables import fitted
from ..figures import Figure
from ..scenarios import builtin_rules
from ..simulation import simulate
from .baseline import combined_funds

SOURCE = "Office of the Chief Actuary, provisions on the 2026 Trustees Report"

# Each measure may miss by so many points of payroll, or by this share of the score, whichever is wider.
MEASURES = [
    ("actuarial_balance_pct", "75-year balance", 0.05, 0.08),
    ("final_year_balance_pct", "75th year's balance", 0.08, 0.12),
]


def figures(sample: int, seed: int) -> Iterator[Figure]:
    base = combined_funds(simulate(builtin_rules(), sample, seed))[0]
    for provision, scores in fitted("benchmarks")["provisions"].items():
        name = f"ocact-{provision.lower()}"
        change = combined_funds(simulate(builtin_rules(name), sample, seed))[0]
        for (column, measure, points, share), score in zip(MEASURES, scores, strict=True):
            tolerance = max(points, share * abs(score))
            yield Figure(
                f"{name}, change in the {measure}",
                score,
                change[column] - base[column],
                tolerance,
                source=SOURCE,
            )
