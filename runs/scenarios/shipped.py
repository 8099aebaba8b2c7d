"""The built-in scenarios: current law, and those whose files the plug-ins bring."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...calibration.support.timeline import FIRST_REFORM_YEAR
from ...institutions.plugins import by_name, installed
from ...institutions.rules import Change, catalog, current_law_changes
from ..store.defaults import SCENARIO as CURRENT_LAW
from ..store.schema.inputs import RULES_LAYER
from .definition import BUILT_IN, Definition, Layered
from .document import read_definition

# How the names begin of the Chief Actuary's provisions, and of named plans.
PROVISION, PLAN = "ocact-", "plan-"


@cache
def _files() -> dict[str, Path]:
    return by_name("scenario", lambda plugin: ((path.stem, path) for path in plugin.scenario_files))


@cache
def builtin_names() -> tuple[str, ...]:
    return (CURRENT_LAW, *sorted(_files(), key=_by_numbers))


def is_provision(definition: Definition) -> bool:
    """Whether it is one of the Chief Actuary's, and not only named after one, as `ocact-a3+RULE=VALUE` is."""
    return definition.source == BUILT_IN and definition.name.startswith(PROVISION)


def is_package(definition: Definition) -> bool:
    """Whether its mechanisms are replaced one by one, as a plan's or a user's are. A provision goes whole."""
    is_shipped = definition.source == BUILT_IN and definition.name in _files()
    return not is_shipped or bool(definition.extends) or definition.name in _plans()


@cache
def _plans() -> set[str]:
    """The named plans, and the scenarios of each plug-in that brings a funded plan."""
    funded = {path.stem for each in installed() if each.plugin.plans for path in each.scenario_files}
    return funded | {name for name in _files() if name.startswith(PLAN)}


def _by_numbers(name: str) -> str:
    """So that E2.10 follows E2.9."""
    return re.sub(r"\d+", lambda number: number[0].zfill(6), name)


@cache
def builtin_definition(name: str) -> Definition:
    if name == CURRENT_LAW:
        description = "Current law, on the Trustees' intermediate assumptions"
        values = tuple(Layered(RULES_LAYER, change) for change in _current_law_values())
        return Definition(name, BUILT_IN, name, description, values=values)
    definition = read_definition(_files()[name])
    extends = tuple(parent.removesuffix(".toml") for parent in definition.extends)
    return replace(definition, name=name, source=BUILT_IN, place=name, extends=extends, path=None)


def _current_law_values() -> list[Change]:
    """Each dated rule gets a row for the first reform year, so that an UPDATE can leave history alone."""
    changes = [
        change if isinstance(change.value, str) else replace(change, value=float(change.value))
        for change in current_law_changes()
    ]
    by_year = sorted(changes, key=lambda change: change.year)
    in_force = {change.rule: change for change in by_year if change.year <= FIRST_REFORM_YEAR}
    return changes + [
        replace(change, year=FIRST_REFORM_YEAR)
        for rule, change in in_force.items()
        if change.year < FIRST_REFORM_YEAR and catalog()[rule].dated_by not in ("whole run", "birth year")
    ]
