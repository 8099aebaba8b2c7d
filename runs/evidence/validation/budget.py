"""CBO's budget options, and two cuts that the Trustees say would just suffice, beside ours.

CBO has its own model and baseline, so its figures have no tolerance. Its option 22.1 cannot be written here.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR
from ...results.comparison.budget import budget_changes
from ...results.comparison.totals import Totals
from ...results.running.jobs import Job
from ...results.views.on_demand import RunViews
from ...scenarios.resolve import scenario_of
from ...scenarios.shipped import builtin_definition
from ...store import defaults
from ..figures import Figure

_CBO = "CBO, Options for Reducing the Deficit: 2025 to 2034"
_TRUSTEES = "2026 Trustees Report, from a second-hand copy"
_BEND = "The factors are assumed: 10% from the new bend point, and 5% above the last."
_LATER = "The ledger opens too late for CBO's start, so ours is a year later, and is set by years since then."
_WHOLE_YEAR = "CBO's starts in 2025, so its 2026 is a whole fiscal year and ours nine months."
YEARS = range(FIRST_PROJECTED_YEAR, 2035)


class Option(NamedTuple):
    rules: dict[str, Any]  # from 2026
    savings_billion: tuple[float, ...]  # in the fiscal YEARS
    note: str = ""
    years_late: int = 0


def _bend(percentile: int, years: int) -> dict[str, Any]:
    factors = {"new_bend_factor_change": -0.22, "pia_factor_3": 0.05}
    phased = {name: {"value": value, "phase_in": years} for name, value in factors.items()}
    return phased | {"new_bend_percentile": {"value": percentile}}


def _plain(**rules: Any) -> dict[str, Any]:
    return {name: {"value": value} for name, value in rules.items()}


OPTIONS = {
    "19.1, a bend at the 70th percentile": Option(_bend(70, 9), (0, 0, 1, 2, 3, 6, 8, 12, 16), _BEND),
    "19.2, a bend at the median": Option(_bend(50, 9), (0, 1, 2, 5, 8, 13, 20, 29, 39), _BEND),
    "19.3, the same in five years": Option(_bend(50, 5), (0, 2, 4, 9, 15, 24, 35, 47, 61), _BEND),
    "20.1, a flat 150% of poverty": Option(
        _plain(new_formula_weight=1, new_formula_flat=1.5), (1, 4, 8, 14, 22, 34, 50, 65, 85)
    ),
    "20.2, a flat 125% of poverty": Option(
        _plain(new_formula_weight=1, new_formula_flat=1.25), (3, 10, 21, 35, 52, 75, 106, 135, 170)
    ),
    "21.1, a full age of 70": Option(
        {"full_retirement_age": {"value": 70, "phase_in": 18}},
        (0.1, 0.3, 0.9, 1.8, 3.2, 9.6, 16.6, 25.4, 36.8),
    ),
    "27.1, a slower price index": Option(
        _plain(cola_change=-0.0025),
        (2.9, 7.2, 11.8, 16.6, 21.9, 27.3, 33.0, 38.8, 44.7),
        f"The gap of 0.25 point is assumed. {_LATER}",
        1,
    ),
    "62.1, a maximum that covers 90% of earnings": Option(
        _plain(taxable_maximum_share=0.9), (72.3, 73.9, 75.3, 77.0, 78.9, 80.2, 81.4, 82.5, 83.6), _WHOLE_YEAR
    ),
    "62.2, a tax above $250,000": Option(
        _plain(second_band_rate=0.124, second_band_threshold=250_000),
        (122.0, 129.4, 136.7, 143.7, 152.5, 161.7, 171.5, 181.5, 192.0),
        _WHOLE_YEAR,
    ),
    "63.1, new state and local hires": Option(
        _plain(public_hires_covered="yes"), (4.5, 7.7, 10.3, 13.5, 16.5, 19.4, 22.5, 25.0, 28.2), _LATER, 1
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
    def views(rules: dict[str, Any]) -> RunViews:
        dated = {name: terms | {"start": FIRST_PROJECTED_YEAR} for name, terms in rules.items()}
        scenario = scenario_of(builtin_definition(defaults.SCENARIO)).with_settings(dated)
        return Job.checked(scenario, sample, seed, finances_only=True).views()

    base, window = Totals.of(views({})), range(YEARS.start, YEARS.stop + 1)
    for name, option in OPTIONS.items():
        run = views(option.rules)
        changes = budget_changes(base, Totals.of(run).with_wage_taxes(run, window), window).set_index("year")
        for year, published in zip(YEARS, option.savings_billion, strict=True):
            figure = f"CBO option {name}, savings in $ billion: {year}"
            saved = -changes.deficit[year + option.years_late] / 1e9
            yield Figure(figure, published, saved, source=_CBO, note=option.note)
    for name, (rule, change, note) in CUTS.items():
        years = views({rule: {"value": change}}).table("annual")
        last = years[(years.fund == "oasdi") & (years.year == LAST_PROJECTED_YEAR)].iloc[0]
        figure = f"Reserves at the end of {LAST_PROJECTED_YEAR} after a cut of {name}, years of cost"
        yield Figure(figure, 0, last.reserves / last.cost, source=_TRUSTEES, note=note)
