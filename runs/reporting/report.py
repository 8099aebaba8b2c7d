"""A report on scenarios, from their stored views."""

from os import PathLike
from pathlib import Path

from .. import defaults
from ..jobs import Progress
from ..running import run
from ..scenarios import Settings
from ..scenarios.beside import beside_current_law
from ..scenarios.resolve import Reference
from ..store.database import Database
from ..writing import output_path
from . import closing, cohorts, finances, funded, uncertainty
from .answer import answer_section
from .document import write_page


def report(
    *scenarios: Reference,
    output: str | PathLike[str] = "report.html",
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Path:
    """Write one HTML file on current law and these scenarios, running those that are not stored."""
    path = output_path(output, ".html", ".htm")
    loaded = beside_current_law(scenarios, db, set)
    runs = [run(each, db=db, sample=sample, seed=seed, people=False, progress=progress) for each in loaded]
    sections = [
        answer_section(runs),
        finances.rates_section(runs),
        finances.reserves_section(runs),
        finances.payable_section(runs),
        cohorts.winners_section(runs),
        cohorts.returns_section(runs),
        funded.transition_section(runs),
        funded.accounts_section(runs),
        uncertainty.risk_section(runs),
        uncertainty.value_section(runs),
        closing.rules_section(runs, [scenario.assumed for scenario in loaded]),
        closing.provenance_section(runs),
        closing.limits_section(),
    ]
    reforms = ", ".join(each.scenario for each in runs[1:])
    title = f"Social Security under {reforms}" if reforms else "Social Security under current law"
    subtitle = f"A simulation of one person in {runs[0].sample:,}" + ", beside current law" * bool(reforms)
    write_page(path, title, subtitle, [section for section in sections if section])
    return path
