"""What can be run, and what can be changed."""

import pandas as pd
from sqlalchemy import select

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_REFORM_YEAR
from ...institutions.rules import Change, Rule, Rules, catalog, find_rule
from ...institutions.rules.indexing import first_known_year
from ..store.catalog import rule_record
from ..store.database import Database, Store
from ..store.defaults import SCENARIO as CURRENT_LAW
from ..store.frozen import drop_unused_attachments
from ..store.schema.inputs import scenario_parents
from .checked import nearest
from .definition import Definition
from .resolve import Reference, open_scenario
from .search import ranked
from .shipped import PLAN, PROVISION, builtin_definition, builtin_names
from .stored import delete_definition, replace_definition, stored_definition, stored_names

# How each kind's names begin. The Chief Actuary gives each category of provision a letter.
KINDS = {
    "cola": f"{PROVISION}a",
    "benefits": f"{PROVISION}b",
    "ages": f"{PROVISION}c",
    "family": f"{PROVISION}d",
    "payroll-tax": f"{PROVISION}e",
    "coverage": f"{PROVISION}f",
    "investment": f"{PROVISION}g",
    "benefit-tax": f"{PROVISION}h",
    "plan": PLAN,
    "other": "",
}


def list_scenarios(*, db: Database = None, search: str = "", kind: str | None = None) -> pd.DataFrame:
    """The built-in and stored scenarios. `edited` marks one whose rows were changed in SQL.

    With `search`, those that have each word, or are known by it, come best first. `kind` is one of KINDS.
    """
    if kind is not None and kind not in KINDS:
        raise InputError(f"--kind is {quoted(kind)}; use one of {', '.join(KINDS)}")
    store = Store(db)
    found: dict[str, Definition] = {name: builtin_definition(name) for name in builtin_names()}
    if store.exists():
        with store.reading() as connection:
            for name in stored_names(connection):
                found[name] = stored_definition(connection, name, store.name) or found[name]
    rows = [
        (each.name, each.source, each.edited, each.description, kind_of(each.name))
        for each in ranked(found.values(), search)
        if kind in (None, kind_of(each.name))
    ]
    return pd.DataFrame(rows, columns=["scenario", "source", "edited", "description", "kind"])


def kind_of(name: str) -> str:
    return next(kind for kind, starts in KINDS.items() if name.startswith(starts))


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
    rules = open_scenario(scenario, db).rules
    rows = [
        {"rule": name, "value": value_in(rules, name, FIRST_REFORM_YEAR)} | rule_record(rule)
        for name, rule in catalog().items()
    ]
    return pd.DataFrame(rows)


def rule_history(name: str, scenario: Reference = CURRENT_LAW, *, db: Database = None) -> pd.DataFrame:
    """A rule's value from each year in which it changes, or an indexed amount in each year to the horizon."""
    rule, rules = find_rule(name), open_scenario(scenario, db).rules
    changes = rules.changes()
    if rule.is_indexed:
        amounts, years = rules.in_force(name), range(first_known_year(name), int(rules.horizon_year[-1]) + 1)
        changes = [Change(name, year, float(amounts[year])) for year in years]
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
    if catalog()[name].is_indexed:
        return float(rules.in_force(name)[year])
    return rules.choice(name, year) if catalog()[name].choices else float(rules.series[name][year])


def allowed(rule: Rule) -> str:
    return ", ".join(rule.choices) or f"{rule.range[0]:g} to {rule.range[1]:g}"
