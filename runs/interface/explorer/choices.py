"""What the page offers: levers, plans with their parts, provisions and rules."""

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from ....calibration.support.timeline import FIRST_REFORM_YEAR, LAST_PROJECTED_YEAR
from ....institutions.rules import Change, Rules, catalog, current_law
from ....institutions.rules.mechanisms import mechanisms, terms_of
from ...scenarios.definition import Definition
from ...scenarios.listing import kind_of, value_in
from ...scenarios.shipped import builtin_definition, builtin_names, is_provision
from ...store import defaults
from ...store.catalog import rule_record
from ..report.terms import rule_sentences


@cache
def choices() -> dict[str, Any]:
    rules = [
        rule_record(rule) | {"value": value_in(current_law(), name, FIRST_REFORM_YEAR)}
        for name, rule in catalog().items()
    ]
    return {
        "scenarios": [_scenario(builtin_definition(name)) for name in builtin_names()],
        "rules": rules,
        "start": FIRST_REFORM_YEAR,
        **tomllib.loads(Path(__file__).with_name("levers.toml").read_text(encoding="utf-8")),
    }


def is_assumption(name: str) -> bool:
    """Whether a built-in scenario changes the world and not the law."""
    own = builtin_definition(name)
    return bool(own.values or own.extends) and not own.is_law and all(map(is_assumption, own.extends))


def _scenario(own: Definition) -> dict[str, Any]:
    group = "provision" if is_provision(own) else "assumptions" if is_assumption(own.name) else "plan"
    found = {"name": own.name, "kind": kind_of(own.name), "description": own.description, "group": group}
    if group != "plan" or own.name == defaults.SCENARIO:
        return found | {"group": group * (own.name != defaults.SCENARIO)}
    terms = terms_of(own.changes)
    parts = [[change for name in names for change in terms[name]] for names in mechanisms(terms)]
    of_rules = [{"text": " ".join(rule_sentences(part)), "rules": steps_of(part)} for part in parts]
    return found | {"parts": [*({"extends": name} for name in own.extends), *of_rules]}


def steps_of(changes: Iterable[Change]) -> dict[str, list[dict[str, Any]]]:
    """As the `[rules]` of a scenario file."""

    def step(change: Change) -> dict[str, Any]:
        dates = {"start": change.year} | ({"phase_in": change.phase_in} if change.phase_in > 1 else {})
        is_dated = catalog()[change.rule].dated_by != "whole run"
        return {"change" if change.add else "value": change.value} | (dates if is_dated else {})

    return {name: list(map(step, own)) for name, own in terms_of(changes).items()}


def final_values(rules: Rules) -> dict[str, float | str]:
    """Of the rules that differ from current law: each one's value once it has last changed."""
    last = {change.rule: change.year for change in rules.changes() if change.year <= LAST_PROJECTED_YEAR}
    return {
        name: value_in(rules, name, max(last.get(name, 0), FIRST_REFORM_YEAR))
        for name in catalog()
        if rules.differs(name, current_law())
    }
