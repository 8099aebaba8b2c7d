"""Winners and losers beside those of SSA's MINT model.

MINT is another model, with other people and older assumptions, so its figures have no tolerance.
"""

import tomllib
from collections.abc import Iterator

from ....calibration.support.tables import DATA
from ...engine.simulation import simulate
from ...results.comparison.sides import year_of
from ...results.comparison.yearly import year_table
from ...results.groups.labels import group_label
from ...results.running.jobs import Progress
from ...results.views.cross_sections import Survey
from ...scenarios import builtin_rules
from ...store import defaults
from ..figures import Figure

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
    survey = Survey(simulate(builtin_rules(), sample, seed))
    base = {year: year_of(survey, year) for year in {each["year"] for each in options.values()}}
    del survey  # most of the memory
    for done, (name, option) in enumerate(options.items()):
        if progress:
            progress(f"MINT: {name}", done, len(options))
        year = option["year"]
        reform = year_of(Survey(simulate(builtin_rules(set=option["rules"]), sample, seed)), year)
        table = year_table(base[year], reform).query("basis == 'scheduled' and ages == '60+'")
        rows = {row["category"]: row for row in table.to_dict("records")}
        for measure, groups in option["published"].items():
            for category, published in groups.items():
                group = group_label(rows[category]["characteristic"], category).lower()
                figure = f"MINT {year}, {name}: {_MEASURES[measure]}, {group}"
                yield Figure(
                    figure, published, rows[category][measure], source=option["source"], note=option["note"]
                )
