"""A report's small print: warnings, the rules that changed, where the figures come from, and their limits."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR, LATEST_HORIZON
from ....institutions.rules import Rule, Rules, catalog, current_law
from ...results.running.sampling_note import sampling_note
from ...results.running.stored_runs import Run
from ...scenarios import Scenario
from ...scenarios.definition import assumption_text
from ...scenarios.listing import value_in
from ..notes import reform_warnings
from ..tables.table import TextTable
from .document import Section
from .views import in_sentence

LIMITS = [
    "These are projections on stated assumptions, not forecasts. Small lasting changes in wages, births, "
    "deaths, immigration or interest move them a good deal.",
    "The people are simulated from published totals, not drawn from SSA's records. "
    "Bendpoint's validate command shows where the model matches the official figures and where it misses.",
    "People respond to a reform only in the few ways that the Chief Actuary assumes, unless a rule above "
    "says otherwise.",
    "Race, education, pensions and savings are imputed. Trust a change in poverty more than its level, and "
    "a large group's figure more than a small one's. Medicare and benefits in kind are outside the model.",
    "The errors shown are of sampling alone. What the assumptions and the model get wrong is larger.",
    "Bendpoint is not a product of the Social Security Administration, and these are not official estimates.",
]
_ATTACHED = {
    "population": "population",
    "death_probabilities": "death probabilities",
    "panel": "earnings panel",
}


def warnings_section(runs: Sequence[Run], scenarios: Sequence[Scenario]) -> Section | None:
    points = [
        f"In {in_sentence(run)}, {text}"
        for run, each in zip(runs, scenarios, strict=True)
        for text in reform_warnings(each, scenarios[0].rules)
    ]
    return Section("Warnings", points=points) if points else None


def rules_section(runs: Sequence[Run], assumed: Sequence[Sequence[str]]) -> Section:
    """From each run's frozen rules, so that an edit made in SQL shows as well."""
    tables, points = [], []
    for run, terms in zip(runs, assumed, strict=True):
        if rows := list(_changed_rules(run.rules)):
            caption = run.scenario
            tables.append(TextTable(["Rule", "Was", "Becomes", "What it is"], rows, caption))
        attached = [name for part, name in _ATTACHED.items() if getattr(run.rules.attached, part) is not None]
        points += [f"{run.scenario} takes its {name} from a file of its own." for name in attached]
        points += [f"{run.scenario}. {assumption_text(term)}" for term in dict.fromkeys(terms)]
    unchanged = [] if tables or points else ["None. This is current law, on the Trustees' assumptions."]
    return Section("Rules and assumptions", unchanged, tables=tables, points=points)


def provenance_section(runs: Sequence[Run]) -> Section:
    columns = ["Scenario", "Run", "Sample", "Seed", "Code", "Calibration", "Rules", "Made (UTC)"]
    rows = [
        [
            *(run.scenario, str(run.id), f"1 in {run.sample:,}", str(run.seed), run.version, run.calibration),
            *(run.rules.digest(), run.created_at[:16].replace("T", " ")),
        ]
        for run in runs
    ]
    text = (
        "Unless a rule above says otherwise, the assumptions are the intermediate ones of the "
        f"{runs[0].rules.report_year[-1]:.0f} OASDI Trustees Report. "
        "The same code, calibration, rules, sample and seed give the same figures."
    )
    notes = [f"{run.scenario}: {note}" for run in runs if (note := sampling_note(run))]
    return Section("Provenance", [text, *notes], tables=[TextTable(columns, rows)])


def limits_section() -> Section:
    return Section("Limits", points=LIMITS)


def _changed_rules(rules: Rules) -> Iterator[list[str]]:
    usual = current_law()
    for name, rule in catalog().items():
        years = np.flatnonzero(~np.isclose(rules.series[name], usual.series[name], rtol=1e-9, atol=1e-12))
        if len(years := years[years <= LATEST_HORIZON]):
            first = int(years[0])
            dating = "" if rule.dated_by in ("whole run", "calendar year") else f" Dated by {rule.dated_by}."
            unit = "" if rule.choices else f" Unit: {rule.unit}."
            yield [
                name,
                _path_text(rule, usual, first),
                _path_text(rule, rules, first, True),
                rule.description + unit + dating,
            ]


def _path_text(rule: Rule, rules: Rules, first: int, dated: bool = False) -> str:
    """A rule's values from a year on: each of a few steps, or the two ends of many."""
    values = rules.series[rule.name]

    def value(year: int) -> str:
        if isinstance(held := value_in(rules, rule.name, year), str):
            return held
        return f"{held:,.0f}" if abs(held) >= 10_000 else f"{held:.5g}"

    if rule.dated_by == "whole run":
        return value(FIRST_PROJECTED_YEAR)
    later = (first + 1 + np.flatnonzero(np.diff(values[first : LAST_PROJECTED_YEAR + 1]))).tolist()
    if len(later) > 3:
        return f"{value(first)} in {first}, then by steps to {value(later[-1])} in {later[-1]}"
    if rule.is_indexed:  # it goes on growing, so an amount is that of its year alone
        return ", ".join(f"{value(year)} in {year}" for year in [first, *later])
    return (
        ", ".join(f"{value(year)} from {year}" for year in [first, *later])
        if later or dated
        else value(first)
    )
