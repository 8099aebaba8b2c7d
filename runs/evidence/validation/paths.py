"""When provisions take effect: their yearly balances, against the Chief Actuary's paths."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ....calibration.fitting.sources import Sources
from ...engine.simulation import simulate
from ...scenarios import builtin_rules
from ...scenarios.shipped import PROVISION, builtin_names
from ..figures import Figure
from .baseline import combined_funds

SOURCE = "Office of the Chief Actuary"
# The year in which each took effect as it was scored, and the same year as it ships.
STARTS = {
    "A1": (2019, 2027),
    "A3": (2019, 2027),
    "A6": (2026, 2028),
    "B1.1": (2025, 2033),
    "B3.14": (2020, 2028),
    "C1.1": (2025, 2027),
    "C1.3": (2025, 2027),
    "C1.4": (2023, 2027),
    "C2.1": (2025, 2028),
    "E1.4": (2026, 2032),
    "E2.8": (2023, 2029),
    "E3.1": (2025, 2027),
}
POINTS, SHARE = 0.15, 0.15


def figures(sample: int, seed: int, data: Path | None) -> Iterator[Figure]:
    if data is None:
        yield Figure("Yearly paths of provisions", None, None, source=SOURCE, note="skipped: needs --data")
        return

    def balances(name: str) -> pd.Series:
        return combined_funds(simulate(builtin_rules(name), sample, seed, whole_lives=False))[1].balance_pct

    table, base = Sources(data).table("provisions/ocact_annual_paths.csv"), balances("current-law")
    table = table.assign(
        change=(table.provision_income_pct - table.provision_cost_pct)
        - (table.current_law_income_pct - table.current_law_cost_pct)
    )
    for provision, rows in table.groupby("provision"):
        name = f"{PROVISION}{str(provision).lower()}"
        if name not in builtin_names():
            yield Figure(f"Path of {name}", None, None, source=SOURCE, note="skipped: it does not ship")
            continue
        (theirs, ours), change = STARTS[str(provision)], balances(name) - base
        source = f"{SOURCE}, on the {rows.basis_year.iloc[0]} Trustees Report"
        for year, published in zip(rows.year, rows.change.round(1), strict=True):
            figure = f"Path of {name}, change in the year's balance: {ours + year - theirs}"
            tolerance = max(POINTS, SHARE * abs(published))
            yield Figure(figure, published, change[ours + year - theirs], tolerance, source=source)
