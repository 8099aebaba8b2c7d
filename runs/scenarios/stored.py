"""Scenarios as rows of the store, where users may edit them."""

import hashlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any

from sqlalchemy import Connection, delete, insert, select, type_coerce, union, update
from sqlalchemy.types import NullType

from ...calibration.files.formats.text import printable
from ...calibration.support.errors import InputError
from ...calibration.support.remarks import remark
from ...institutions.plugins import installed
from ...institutions.rules import Change, catalog, find_rule
from ..store.catalog import absent_rules, save_catalog
from ..store.defaults import SCENARIO as CURRENT_LAW
from ..store.frozen import load_attachments, save_attachments, value_columns
from ..store.schema.inputs import RULES_LAYER, rule_values, scenario_parents, scenarios
from .definition import BUILT_IN, COMMAND_LINE, Definition, Layered, located
from .document import LONGEST_DELAY
from .shipped import builtin_definition, builtin_names

WRITTEN_IN_SQL = "SQL"  # the source of a scenario that no file and no release brought


def stored_names(connection: Connection) -> list[str]:
    """Every scenario that has a row in any of the tables of rules."""
    names = union(*(select(table.c.scenario) for table in (scenarios, scenario_parents, rule_values)))
    return sorted(name for name in connection.scalars(names) if isinstance(name, str))


def stored_definition(connection: Connection, name: str, database: str) -> Definition | None:
    """A scenario as its rows give it. None if it has none, or is an unedited built-in of another release.

    Rows that were inserted for a built-in before its first run are laid over those that it ships with.
    """
    place = f"{database}, scenario {name}"
    parents = select(scenario_parents.c.parent).filter_by(scenario=name).order_by(scenario_parents.c.position)
    extends = tuple(map(str, connection.scalars(parents)))
    # Read `adds` as it is stored, because SQLAlchemy would take any text for true.
    columns = rule_values.c["id", "layer", "rule", "year", "value", "choice", "phase_in"]
    rows = select(*columns, type_coerce(rule_values.c.adds, NullType())).filter_by(scenario=name)
    values = tuple(_value(row, place) for row in connection.execute(rows.order_by(rule_values.c.id)).all())
    found = Definition(name, WRITTEN_IN_SQL, place, extends=extends, values=values, stored=True)
    shipped = builtin_definition(name) if name in builtin_names() else None
    if record := connection.execute(select(scenarios).filter_by(scenario=name)).first():
        with located(place):
            attached = load_attachments(connection, record.attachments_digest)
        found = replace(
            found,
            source=record.source,
            description=str(record.description),
            assumed=tuple(str(record.assumed).splitlines()),
            attached=attached,
            delay=_delay(record.delay, place),
        )
        is_own = record.source == WRITTEN_IN_SQL and shipped is None
        found = replace(found, edited=not is_own and _rows_digest(found) != record.loaded_digest)
        is_other_release = (
            shipped and record.source == BUILT_IN and _shipped_digest(name) != record.loaded_digest
        )
        if is_other_release and not found.edited:
            return None
        if shipped and not found.edited:
            found = replace(found, official=shipped.official)
    elif not (extends or values):
        return None
    elif shipped:
        both = {"extends": shipped.extends + extends, "values": shipped.values + values}
        found = replace(shipped, place=place, stored=True, edited=True, **both)
    return _with_absent_rules(connection, found)


def edited_names(definitions: Iterable[Definition]) -> list[str]:
    """The scenarios among these whose rows were edited in SQL."""
    return [definition.name for definition in definitions if definition.edited]


def note_edits(definitions: Iterable[Definition]) -> None:
    """Tell the user of each scenario that no longer is what its name says."""
    for name in map(printable, edited_names(definitions)):
        remark(f"the rules of {name} were edited in SQL; `bendpoint scenarios --reset {name}` undoes that.")


def check_values(definition: Definition) -> None:
    """Check a stored scenario against the installed rules, which the database's constraints cannot do."""
    if definition.missing_plugins:
        raise InputError(
            f"{definition.place}: it sets rules of the plug-in {definition.missing_plugins[0]}, "
            "which is not installed; install its package"
        )
    for change in definition.changes:
        with located(f"{definition.place}, rule_values for {change.year}"):
            find_rule(change.rule).check(change)


def unsaved_definitions(connection: Connection, definitions: Iterable[Definition]) -> list[Definition]:
    """Those that differ from their rows. A built-in never replaces rows that a user edited."""
    unsaved = []
    for definition in definitions:
        if definition.source == COMMAND_LINE:  # its name says it all
            continue
        if definition.stored and _has_record(connection, definition.name):
            continue
        try:
            stored = stored_definition(connection, definition.name, "")
        except InputError:  # rows spoilt in SQL, which only a file may replace
            unsaved += [definition] * (definition.source != BUILT_IN and not definition.stored)
            continue
        if stored and stored.source == BUILT_IN and not _has_record(connection, stored.name):
            unsaved.append(stored)
        elif not definition.stored and (
            stored is None
            or (definition.source != BUILT_IN and _rows_digest(stored) != _rows_digest(definition))
        ):
            unsaved.append(definition)
    return unsaved


def save_definitions(connection: Connection, definitions: Iterable[Definition]) -> None:
    for definition in unsaved_definitions(connection, definitions):
        if not definition.stored:
            _set_edits_aside(connection, definition)
        replace_definition(connection, definition)


def _set_edits_aside(connection: Connection, definition: Definition) -> None:
    """Give rows that were written or edited in SQL another name, before a file's take their place."""
    name, taken = definition.name, stored_names(connection)
    with suppress(InputError):  # rows that cannot be read were edited too
        stored = stored_definition(connection, name, "")
        if stored is None or not (stored.edited or stored.source == WRITTEN_IN_SQL):
            return
    names = (f"{name}-edited{f'-{number}' * (number > 1)}" for number in count(1))
    kept = next(each for each in names if each not in taken)
    for table in scenarios, scenario_parents, rule_values:
        connection.execute(update(table).filter_by(scenario=name).values(scenario=kept))
    connection.execute(update(scenarios).filter_by(scenario=kept).values(source=WRITTEN_IN_SQL))
    remark(
        f"{printable(definition.source)} replaces the stored scenario {printable(name)}, "
        f"whose rules were edited in SQL. They are kept as the scenario {printable(kept)}."
    )


def replace_definition(connection: Connection, definition: Definition) -> None:
    """Write a scenario's rows in place of any that it had."""
    delete_definition(connection, definition.name)
    save_attachments(connection, definition.attached)
    save_catalog(connection)
    owner = {"scenario": definition.name}
    record = owner | {
        "description": definition.description,
        "assumed": "\n".join(definition.assumed),
        "source": definition.source,
        "delay": definition.delay,
        "attachments_digest": definition.attached.digest,
        "loaded_digest": _shipped_digest(definition.name) if definition.edited else _rows_digest(definition),
    }
    parents = [owner | {"position": place, "parent": name} for place, name in enumerate(definition.extends)]
    values = [
        {"rule": change.rule, "year": change.year, "phase_in": change.phase_in, "adds": change.add}
        | {"layer": layer, **owner, **value_columns(change.value)}
        for layer, change in definition.values
    ]
    for table, rows in (scenarios, [record]), (scenario_parents, parents), (rule_values, values):
        if rows:
            connection.execute(insert(table), rows)


def delete_definition(connection: Connection, name: str) -> None:
    for table in scenarios, scenario_parents, rule_values:
        connection.execute(delete(table).filter_by(scenario=name))


def _has_record(connection: Connection, name: str) -> bool:
    return connection.scalar(select(scenarios.c.scenario).filter_by(scenario=name)) is not None


def _delay(years: object, place: str) -> int:
    if not isinstance(years, int) or not 0 <= years <= LONGEST_DELAY:
        raise InputError(
            f"{place}: delay is {years!r}; use a whole number of years, from 0 to {LONGEST_DELAY}"
        )
    return years


def _value(row: Sequence[Any], place: str) -> Layered:
    """A row that is older than the tables' constraints may hold anything."""
    number, layer, rule, year, value, choice, phase_in, adds = row
    if not (isinstance(year, int) and isinstance(phase_in, int) and isinstance(layer, int)):
        fault = "year, phase_in and layer take whole numbers; correct the row"
    elif adds not in (0, 1):
        fault = f"adds is {adds!r}; use 0 or 1"
    elif (value is None) == (choice is None) or bytes in map(type, row):
        fault = f"{rule} needs a number in value or a word in choice; set one, and not both"
    else:
        return Layered(layer, Change(rule, year, choice if value is None else value, phase_in, bool(adds)))
    raise InputError(f"{place}, rule_values id {number}: {fault}")


def _with_absent_rules(connection: Connection, definition: Definition) -> Definition:
    """Current law goes on without a plug-in's rules when that is gone. Any other scenario needs them."""
    unknown = {change.rule for _, change in definition.values} - catalog().keys()
    absent = (
        {name: row.plugin for name, row in absent_rules(connection).items() if name in unknown}
        if unknown
        else {}
    )
    if definition.name == CURRENT_LAW:
        return replace(definition, values=tuple(v for v in definition.values if v.change.rule not in absent))
    # An earlier release took more rules from the Trustees' tables. Nobody chose those values.
    chosen = tuple(v for v in definition.values if v.layer == RULES_LAYER or v.change.rule not in absent)
    definition = replace(definition, values=chosen)
    missing = set(absent.values()) - {plugin.name for plugin in installed()}
    return replace(definition, missing_plugins=tuple(sorted(missing)))


@cache
def _shipped_digest(name: str) -> str:
    return _rows_digest(builtin_definition(name))


def _rows_digest(definition: Definition) -> str:
    """A hash of what a scenario's rows hold, which tells whether they were edited after they were written.

    Databases keep it, so the text that is hashed must stay as it is, whatever becomes of the classes.
    """
    ordered: Sequence[Layered] = sorted(definition.values, key=lambda value: (value.layer, value.change.year))
    changes = ", ".join(
        f"Change(rule={each.rule!r}, year={int(each.year)}, "
        f"value={each.value if isinstance(each.value, str) else float(each.value)!r}, "
        f"phase_in={int(each.phase_in)}, add={bool(each.add)})"
        for _, each in ordered
    )
    assumed = tuple("\n".join(definition.assumed).splitlines())
    terms = f"{definition.description!r}, {assumed}, {tuple(definition.extends)}, [{changes}]"
    terms += f", delay={definition.delay}" * bool(definition.delay)
    return hashlib.sha256(f"({terms}, {definition.attached.digest!r})".encode()).hexdigest()[:16]
