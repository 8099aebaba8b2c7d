"""Careers and couples, against SSA's earnings records, the NLSY79 and the PSID."""

from collections.abc import Iterator
from pathlib import Path

from ....agents.fitting import dynamics
from ....agents.fitting.careers import FITTED_CORRELATIONS, FITTED_LAG
from ....calibration.fitting.sources import Sources
from ...engine.simulation import simulate
from ...scenarios import builtin_rules
from ..figures import Figure, Role

RECORDS = "SSA, Earnings Public-Use File 2006"
ALL_AGES = "22-74"
LABELS = {name: f"Rank correlation of earnings, lag {name[-1]}" for name in dynamics.CORRELATIONS} | {
    "zero_between_two_working_years": "Share with no earnings between two years with some",
    "zero_next_to_one_working_year": "Share with no earnings next to one year with some",
    "working_between_two_zero_years": "Share with earnings between two years with none",
    "at_max": "Share of earners at the maximum",
}


def _role(is_fitted: bool) -> Role:
    return "fitted" if is_fitted else "result"


def figures(sample: int, seed: int, data: Path | None) -> Iterator[Figure]:
    if data is None:
        yield Figure("Careers and couples", None, None, source=RECORDS, note="skipped: needs --data")
        return
    sources = Sources(data)
    records = dynamics.published_dynamics(sources)
    lives = simulate(builtin_rules(), sample, seed, whole_lives=False).lives
    ours = dynamics.dynamics(lives, [*dynamics.AGE_GROUPS, ALL_AGES])
    for name, label in LABELS.items():
        for (sex, ages), published, computed in zip(
            ours.index, records[name][ours.index], ours[name], strict=True
        ):
            tolerance = 0.04 if name in dynamics.CORRELATIONS else published / 3
            role = _role(ages != ALL_AGES and name in (*FITTED_CORRELATIONS, *dynamics.SHARES))
            yield Figure(f"{label}: {sex}, {ages}", published, computed, tolerance, role, RECORDS)
    for lag in FITTED_LAG, 20:
        pairs = dynamics.published_persistence(sources, lag), dynamics.persistence(lives, lag)
        for sex, published, computed in zip(dynamics.SEXES, *pairs, strict=True):
            figure, source = f"Rank correlation of earnings, lag {lag}: {sex}", "NLSY79, less its noise"
            yield Figure(figure, published, computed, 0.06, _role(lag == FITTED_LAG), source)
    pairs = dynamics.published_spouses(sources), dynamics.spouses_long_run(lives)
    for born, published, computed in zip(dynamics.HUSBANDS_BORN, *pairs, strict=True):
        figure = f"Rank correlation of spouses' long-run earnings: husband born {born}"
        yield Figure(figure, published, computed, 0.06, _role(born == dynamics.HUSBANDS_BORN[0]), "PSID")
