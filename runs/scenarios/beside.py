"""The scenarios of a command that shows each beside current law."""

from collections.abc import Sequence

from ...calibration.support.errors import InputError
from ...institutions.rules import Change, Rules
from ...institutions.rules.rule import ALWAYS
from ..store.database import Database
from ..store.defaults import SCENARIO as CURRENT_LAW
from ..store.schema.inputs import FILES_LAYER
from .definition import COMMAND_LINE, Definition
from .resolve import Reference, Scenario, load_scenario
from .settings import Settings


def beside_current_law(references: Sequence[Reference], db: Database, set: Settings) -> list[Scenario]:
    """Load current law, unchanged, and then each other scenario once, with `set` applied.

    If one of them brings a later Trustees Report, current law rests on that too.
    """
    loaded = [load_scenario(CURRENT_LAW, db)]
    loaded += [load_scenario(reference, db, set) for reference in references or [CURRENT_LAW]]
    latest = max(loaded, key=lambda each: each.rules.report_year[-1])
    if latest is not loaded[0]:
        loaded = [_on_its_report(latest), *loaded[1:]]
        loaded[1:] = [each for each in loaded[1:] if each.rules.digest() != loaded[0].rules.digest()]
    by_name: dict[str, Scenario] = {}
    for scenario in loaded:
        if by_name.setdefault(scenario.name, scenario).rules.digest() != scenario.rules.digest():
            raise InputError(f'two scenarios are called {scenario.name}; give one another, with name = "..."')
    return list(by_name.values())


def _on_its_report(scenario: Scenario) -> Scenario:
    """Current law, on the later Trustees Report that a scenario brings."""
    source = [each for each in scenario.definitions if "report_year" in each.rule_names][-1]
    figures = tuple(value for value in source.values if value.layer == FILES_LAYER)
    name = f"{CURRENT_LAW}-{scenario.rules.report_year[-1]:.0f}"
    report = Definition(name, COMMAND_LINE, source.place, extends=(CURRENT_LAW,), values=figures)
    return Scenario.of([scenario.definitions[0], report])


def to_one_horizon(*all_rules: Rules) -> list[Rules]:
    latest = Change("horizon_year", ALWAYS, max(float(rules.horizon_year[0]) for rules in all_rules))
    return [rules.changed(latest) for rules in all_rules]


def share_people(*all_rules: Rules) -> bool:
    """Whether they draw the same lives, but for the cohorts that a later horizon adds."""
    return len({rules.digest(lives_only=True) for rules in to_one_horizon(*all_rules)}) == 1
