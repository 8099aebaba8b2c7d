"""One simulated life, as tables and as a page."""

from contextlib import nullcontext
from os import PathLike

import pandas as pd

from ....calibration.support.outputs import not_reading, output_path
from ...calculator.explain import life_tables
from ...results.running.jobs import Progress
from ...scenarios import Settings
from ...scenarios.beside import beside_current_law
from ...scenarios.resolve import Reference
from ...store import defaults
from ...store.database import Database
from ..tables.table import TextTable
from .document import Section, write_page
from .plots import lines

_DRAWN = {
    "earnings": "Earnings",
    "payroll_tax": "Taxes, with the employer's share",
    "benefits": "Benefits as scheduled, with any account income",
    "account_balance": "Account balance",
}


def explain(
    person_id: int,
    *scenarios: Reference,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    output: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> dict[str, pd.DataFrame]:
    """The tables `steps`, `years` and `life` for a `person_id` of the `people` view. Nothing is stored.

    `output` names an HTML file in which to draw them.
    """
    path = None if output is None else output_path(output, ".html", ".htm")
    with not_reading(path) if path else nullcontext():
        loaded = beside_current_law(scenarios, db, set)
    tables = life_tables(person_id, loaded, sample, seed, progress)
    if path:
        subtitle = f"One of a sample of 1 in {sample or defaults.default_sample():,}, with seed {seed}"
        write_page(path, f"The life of simulated person {person_id}", subtitle, _sections(tables))
    return tables


def _sections(tables: dict[str, pd.DataFrame]) -> list[Section]:
    years, plots = tables["years"], []
    for column, title in _DRAWN.items():
        if years[column].any():
            real = years.assign(dollars=years[column] / years.prices)
            by_law = real.pivot(index="year", columns="scenario", values="dollars")[years.scenario.unique()]
            every_year = pd.RangeIndex(years.year.min(), years.year.max() + 1, name="year")
            plots.append(lines(title, "constant dollars a year", by_law.reindex(every_year).fillna(0)))
    steps = [
        _text(rows.drop(columns="scenario"), str(name))
        for name, rows in tables["steps"].groupby("scenario", sort=False)
    ]
    return [
        Section("Year by year", [] if plots else ["This person never earns or draws a benefit."], plots),
        Section("Events", tables=[_text(tables["life"])]),
        Section("From earnings to benefit", tables=steps),
    ]


def _text(frame: pd.DataFrame, caption: str = "") -> TextTable:
    return TextTable(list(map(str.capitalize, frame.columns)), frame.astype(str).to_numpy().tolist(), caption)
