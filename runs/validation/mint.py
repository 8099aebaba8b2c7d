"""Winners and losers beside those of SSA's MINT model.

MINT is another model, with other people and older assumptions, so its figures have no tolerance.
"""

import tomllib
from collections.abc import Iterator

from ...calibration.tables import DATA
from .. import defaults
from ..distribution.labels import group_label
from ..distribution.pairs import year_tables
from ..distribution.sides import Side
from ..figures import Figure
from ..jobs import Progress
from ..scenarios import builtin_rules
from ..simulation import simulate

_MEASURES = {
    "percent_with_cut": "% with a cut",
    "percent_with_rise": "% with a rise",
    "percent_change_p10": "10th percentile % change",
    "percent_change": "mean % change",
}


def figures(
    sample: int = defaults.SAMPLE, seed: int = defaults.SEED, progress: Progress | None = None
) -> Iterator[Figure]:
    options = tomllib.loads((DATA / "mint.toml").read_text(encoding="utf-8"))
    base = Side(simulate(builtin_rules(), sample, seed)).years(
        sorted({each["year"] for each in options.values()})
    )
    for done, (name, option) in enumerate(options.items()):
        if progress:
            progress(f"MINT: {name}", done, len(options))
        year = option["year"]
        reform = Side(simulate(builtin_rules(set=option["rules"]), sample, seed)).years([year])
        table = year_tables({year: base[year]}, reform).query("basis == 'scheduled' and ages == '60+'")
        rows = {row["category"]: row for row in table.to_dict("records")}
        for measure, groups in option["published"].items():
            for category, published in groups.items():
                group = group_label(rows[category]["characteristic"], category).lower()
                figure = f"MINT {year}, {name}: {_MEASURES[measure]}, {group}"
                yield Figure(
                    figure, published, rows[category][measure], source=option["source"], note=option["note"]
                )
