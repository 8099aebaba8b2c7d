"""What can be run, and what can be changed."""

import pandas as pd
from sqlalchemy import select

from ...calibration.errors import InputError
from ...calibration.reading.text import quoted
from ...calibration.timeline import FIRST_REFORM_YEAR
from ...institutions.rules import Change, Rule, Rules, catalog, find_rule
from ..defaults import SCENARIO as CURRENT_LAW
from ..store.database import Database, Store
from ..store.frozen import drop_unused_attachments
from ..store.schema.inputs import scenario_parents
from .checked import nearest
from .definition import Definition
from .resolve import Reference, load_scenario
from .shipped import builtin_definition, builtin_names
from .stored import delete_definition, replace_definition, rule_record, stored_definition, stored_names


def list_scenarios(*, db: Database = None) -> pd.DataFrame:
    """The built-in and stored scenarios. `edited` marks a built-in whose stored rules were changed."""
    store = Store(db)
    found: dict[str, Definition] = {name: builtin_definition(name) for name in builtin_names()}
    if store.exists():
        with store.reading() as connection:
            for name in stored_names(connection):
                found[name] = stored_definition(connection, name, store.name) or found[name]
    rows = [
        (
            name,
            each.source,
            name in builtin_names() and each.digest != builtin_definition(name).digest,
            each.description,
        )
        for name, each in found.items()
    ]
    return pd.DataFrame(rows, columns=["scenario", "source", "edited", "description"])


def reset_scenario(name: str, *, db: Database = None) -> None:
    """Restore a built-in scenario's rules as shipped, or forget any other. Runs are kept."""
    store = Store(db)
    if name not in builtin_names():
        store.require()
    with store.writing() as connection:
        if name in builtin_names():
            replace_definition(connection, builtin_definition(name))
            return
        if name not in (stored := stored_names(connection)):
            fix = nearest(name, [*builtin_names(), *stored]) or "`bendpoint scenarios` lists them"
            raise InputError(f"{store.name}: there is no scenario {quoted(name)}; {fix}")
        if child := connection.scalar(select(scenario_parents.c.scenario).filter_by(parent=name)):
            raise InputError(f"{store.name}: {child} extends {name}; reset {child} first")
        delete_definition(connection, name)
        drop_unused_attachments(connection)


def list_rules(scenario: Reference = CURRENT_LAW, *, db: Database = None) -> pd.DataFrame:
    """Every rule, with its value under a scenario in the first year that a reform can change."""
    rules = load_scenario(scenario, db).rules
    rows = [
        {"rule": name, "value": value_in(rules, name, FIRST_REFORM_YEAR)} | rule_record(rule)
        for name, rule in catalog().items()
    ]
    return pd.DataFrame(rows)


def rule_history(name: str, scenario: Reference = CURRENT_LAW, *, db: Database = None) -> pd.DataFrame:
    """A rule's value from each year in which it changes."""
    rule = find_rule(name)
    changes = load_scenario(scenario, db).rules.changes()
    return change_table([change for change in changes if change.rule == rule.name])[["rule", "year", "value"]]


def change_table(changes: list[Change]) -> pd.DataFrame:
    rows = [
        (
            each.rule,
            each.year,
            None if each.add else each.value,
            each.value if each.add else None,
            each.phase_in,
        )
        for each in changes
    ]
    return pd.DataFrame(rows, columns=["rule", "year", "value", "change", "phase_in"])


def value_in(rules: Rules, name: str, year: int) -> float | str:
    return rules.choice(name, year) if catalog()[name].choices else float(rules.series[name][year])


def allowed(rule: Rule) -> str:
    return ", ".join(rule.choices) or f"{rule.range[0]:g} to {rule.range[1]:g}"
