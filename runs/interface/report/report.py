"""A memo on scenarios, from their stored views."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from ....calibration.support.outputs import not_reading, output_path
from ...results.comparison.comparing import compare
from ...results.running.jobs import Progress
from ...results.running.stored_runs import Run
from ...risks.assessing import risk
from ...scenarios import Scenario, Settings
from ...scenarios.beside import beside_current_law
from ...scenarios.definition import COMMAND_LINE
from ...scenarios.parts import parts_of
from ...scenarios.resolve import Reference
from ...scenarios.stored import edited_names
from ...store import defaults
from ...store.database import Database
from . import closing, finances, people, plans, uncertainty
from .answer import finding_section
from .document import write_page
from .premises import premise_text
from .provisions import effects_section, reform_section
from .views import BASELINE, REFORM, Focus
from .workers import examples_section

PATHS = 1_000  # for a run that `risk` has not been asked about


def report(
    *scenarios: Reference,
    output: str | PathLike[str] = "report.html",
    year: int = Focus().year,
    basis: Literal["scheduled", "payable", "mixed"] = "scheduled",
    title: str | None = None,
    replicates: int = 1,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Path:
    """Write one HTML file on current law and these scenarios, running those that are not stored.

    `year`, `basis` and `replicates` are as in `compare`.
    """
    path = output_path(output, ".html", ".htm")
    with not_reading(path):
        loaded = beside_current_law(scenarios, db, set)
    where = {"db": db, "sample": sample, "seed": seed, "progress": progress}
    samples, focus = {"replicates": replicates, "workers": 1 if replicates == 1 else None}, Focus(year, basis)
    baseline, *reforms = loaded
    parts = [parts_of(each, baseline) for each in reforms]
    stored = [
        compare(baseline, each, years=[year], people=False, by_provision=len(own) > 1, **samples, **where)
        for each, own in zip(reforms or [baseline], parts or [[]], strict=True)
    ]
    labels = [REFORM] if len(reforms) == 1 else [f"Reform {number + 1}" for number in range(len(stored))]
    first = replace(stored[0].base, scenario=BASELINE)
    comparisons = [
        replace(each, base=replace(each.base, scenario=BASELINE), reform=replace(each.reform, scenario=label))
        for each, label in zip(stored, labels, strict=True)
    ]
    scored = comparisons[: len(reforms)]
    runs = [first, *(each.reform for each in scored)]
    assessed = [_with_risk(*each, where) for each in zip(runs, loaded, strict=True)]
    premises = [premise_text(*each, first.sample, seed) for each in zip(assessed[1:], reforms, strict=True)]
    sections = [
        finding_section(first, scored, premises, focus),
        *(
            reform_section(
                label, each.description * (each.definitions[-1].source != COMMAND_LINE), own, each.rules
            )
            for label, each, own in zip(labels, reforms, parts, strict=False)
        ),
        closing.warnings_section(runs, loaded),
        *(
            effects_section(
                f"Each provision's effect{f': {label}' * (label != REFORM)}",
                each.table("provision_effects"),
                own,
                each.table("solvency_changes"),
            )
            for label, each, own in zip(labels, scored, parts, strict=False)
            if len(own) > 1
        ),
        finances.finances_section(runs),
        finances.budget_section(scored) if scored else None,
        people.benefits_section(scored, focus),
        people.winners_section(first, scored),
        people.poverty_section(first, scored, focus),
        people.returns_section(comparisons, len(reforms)),
        examples_section(comparisons),
        plans.transition_section(runs),
        *plans.plan_sections(runs),
        uncertainty.risk_section(assessed),
        uncertainty.value_section(assessed),
        closing.rules_section(runs, [scenario.assumed for scenario in loaded]),
        closing.provenance_section([stored[0].base, *(each.reform for each in stored[: len(reforms)])]),
        closing.limits_section(),
    ]
    title = (
        title
        or [
            "Social Security under current law",
            "A reform of Social Security",
            "Reforms of Social Security",
        ][min(len(reforms), 2)]
    )
    if edited := dict.fromkeys(name for each in loaded for name in edited_names(each.definitions)):
        title += f", with {', '.join(edited)} edited in SQL"
    subtitle = (
        f"A simulation of one person in {first.sample // replicates:,}"
        + ", beside current law" * bool(reforms)
    )
    write_page(path, title, subtitle, [section for section in sections if section])
    return path


def _with_risk(run: Run, scenario: Scenario, where: dict[str, Any]) -> Run:
    """The run once `risk` has been asked about it. For a pooled one, that is its first sample."""
    if not run.table("risk_analyses").empty:
        return run
    horizon = int(run.rules.horizon_year[0])  # `compare` may have made it later
    on_horizon = scenario.with_settings(
        None if horizon == scenario.rules.horizon_year[0] else {"horizon_year": horizon}
    )
    return replace(risk(on_horizon, paths=PATHS, **where).run, scenario=run.scenario)
