"""Three of CBO's budget options, and two cuts that the Trustees say would just suffice, beside ours.

CBO has its own model and baseline, and counts fiscal years, so its figures have no tolerance.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, FIRST_REFORM_YEAR, LAST_PROJECTED_YEAR
from ...engine.simulation import simulate
from ...results.comparison.budget import budget
from ...results.views.finances import Finances
from ...scenarios import builtin_rules
from ..figures import Figure

_CBO = "CBO, Options for Reducing the Deficit: 2025 to 2034"
_TAX_NOTE = "Ours starts two years later, for a whole year, and leaves out the income tax lost as wages fall."
_TRUSTEES = "2026 Trustees Report, from a second-hand copy"


class Option(NamedTuple):
    rules: dict[str, Any]
    first_year: int  # CBO's
    savings_billion: tuple[float, ...]  # from that year on
    note: str


OPTIONS = {
    "21.1, a full age of 70": Option(
        {"full_retirement_age": {"value": 70, "phase_in": 18}},
        2026,
        (0.1, 0.3, 0.9, 1.8, 3.2, 9.6, 16.6, 25.4, 36.8),
        "Ours starts a year later, and people delay their claims at once.",
    ),
    "62.1, a maximum that covers 90% of earnings": Option(
        {"taxable_maximum_share": 0.9, "new_earnings_credit": "full"},
        2025,
        (22.5, 72.3, 73.9, 75.3, 77.0, 78.9, 80.2, 81.4, 82.5, 83.6),
        _TAX_NOTE,
    ),
    "62.2, a tax above $250,000": Option(
        {"second_band_rate": 0.124, "second_band_threshold": 250_000}
        | {"second_band_indexing": "none", "second_band_credit": "none"},
        2025,
        (35.7, 122.0, 129.4, 136.7, 143.7, 152.5, 161.7, 171.5, 181.5, 192.0),
        _TAX_NOTE,
    ),
}
CUTS = {
    "25.2% for all": ("benefit_change_all", -0.252, ""),
    "30.3% for the newly eligible": (
        "benefit_change_new",
        -0.303,
        "Ours spares those who are 62 by 2025 and yet to claim; the Trustees' figure fits cutting them too.",
    ),
}


def figures(sample: int, seed: int) -> Iterator[Figure]:
    def finances(rules: dict[str, Any]) -> Finances:
        return Finances(simulate(builtin_rules(set=rules), sample, seed, whole_lives=False))

    def deficit(rules: dict[str, Any]) -> pd.Series:
        run = finances(rules)
        return budget(run.annual(), run.treasury()).deficit / 1e9

    base = deficit({})
    for name, option in OPTIONS.items():
        saved = base - deficit(option.rules)
        for place, published in enumerate(option.savings_billion):
            figure = f"CBO option {name}: savings in its year {option.first_year + place}, $ billion"
            yield Figure(figure, published, saved[FIRST_REFORM_YEAR + place], source=_CBO, note=option.note)
    for name, (rule, change, note) in CUTS.items():
        years = finances({f"{rule}.{FIRST_PROJECTED_YEAR}": change}).annual()
        last = years[(years.fund == "oasdi") & (years.year == LAST_PROJECTED_YEAR)].iloc[0]
        figure = f"Reserves at the end of {LAST_PROJECTED_YEAR} after a cut of {name}, years of cost"
        yield Figure(figure, 0, last.reserves / last.cost, source=_TRUSTEES, note=note)
