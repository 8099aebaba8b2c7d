"""Scenarios as rows of the store, where users may edit them."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, Row, delete, insert, select

from ...calibration.errors import InputError
from ...institutions.rules import Change, Rule, catalog, find_rule
from ..store.frozen import load_attachments, save_attachments, value_columns
from ..store.schema.inputs import rule_values, rules, scenario_parents, scenarios
from .definition import BUILT_IN, COMMAND_LINE, Definition, Layered, located
from .shipped import builtin_definition, builtin_names


def stored_names(connection: Connection) -> list[str]:
    return sorted(connection.scalars(select(scenarios.c.scenario)))


def stored_definition(connection: Connection, name: str, database: str) -> Definition | None:
    """None if it is not stored, or is an unedited built-in that this version has replaced."""
    record = connection.execute(select(scenarios).filter_by(scenario=name)).first()
    if record is None:
        return None
    place = f"{database}, scenario {name}"
    parents = select(scenario_parents.c.parent).filter_by(scenario=name).order_by(scenario_parents.c.position)
    rows = connection.execute(select(rule_values).filter_by(scenario=name).order_by(rule_values.c.id)).all()
    definition = Definition(
        name=name,
        source=record.source,
        place=place,
        description=record.description,
        assumed=tuple(record.assumed.splitlines()),
        extends=tuple(connection.scalars(parents)),
        values=tuple(_value(row, place) for row in rows),
        attached=load_attachments(connection, record.attachments_digest),
        stored=True,
    )
    unedited = record.source == BUILT_IN and definition.digest == record.loaded_digest
    if unedited and name in builtin_names() and builtin_definition(name).digest != record.loaded_digest:
        return None
    return definition


def check_values(definition: Definition) -> None:
    """Rows edited in SQL have met no check yet."""
    for change in definition.changes:
        with located(f"{definition.place}, rule_values for {change.year}"):
            find_rule(change.rule).check(change)


def _value(row: Row[Any], place: str) -> Layered:
    with located(f"{place}, rule_values id {row.id}"):
        if not all(isinstance(whole, int) for whole in (row.year, row.phase_in, row.layer)):
            raise InputError("year, phase_in and layer take whole numbers; correct the row")
        if (row.value is None) == (row.choice is None) or isinstance(row.value, bytes):
            raise InputError(f"{row.rule} needs a number in value or a word in choice; set one, and not both")
    value = row.choice if row.value is None else row.value
    return Layered(row.layer, Change(row.rule, row.year, value, row.phase_in, row.adds))


def unsaved_definitions(connection: Connection, definitions: Iterable[Definition]) -> list[Definition]:
    """Those read afresh that differ from their rows. A built-in never replaces rows that a user edited."""
    unsaved = []
    for definition in definitions:
        if definition.stored or definition.source == COMMAND_LINE:  # its name says it all
            continue
        try:
            stored = stored_definition(connection, definition.name, "")
        except InputError:  # rows spoilt in SQL, which the file is about to mend
            stored = None
        if stored is None or (definition.source != BUILT_IN and stored.digest != definition.digest):
            unsaved.append(definition)
    return unsaved


def save_definitions(connection: Connection, definitions: Iterable[Definition]) -> None:
    for definition in unsaved_definitions(connection, definitions):
        replace_definition(connection, definition)


def replace_definition(connection: Connection, definition: Definition) -> None:
    delete_definition(connection, definition.name)
    save_attachments(connection, definition.attached)
    owner = {"scenario": definition.name}
    record = owner | {
        "description": definition.description,
        "assumed": "\n".join(definition.assumed),
        "source": definition.source,
        "attachments_digest": definition.attached.digest,
        "loaded_digest": definition.digest,
    }
    parents = [owner | {"position": place, "parent": name} for place, name in enumerate(definition.extends)]
    values = [
        {"rule": change.rule, "year": change.year, "phase_in": change.phase_in, "adds": change.add}
        | {"layer": layer, **owner, **value_columns(change.value)}
        for layer, change in definition.values
    ]
    connection.execute(delete(rules))
    reference = [rule_record(rule) for rule in catalog().values()]
    for table, rows in (
        (scenarios, [record]),
        (scenario_parents, parents),
        (rule_values, values),
        (rules, reference),
    ):
        if rows:
            connection.execute(insert(table), rows)


def delete_definition(connection: Connection, name: str) -> None:
    for table in scenarios, scenario_parents, rule_values:
        connection.execute(delete(table).filter_by(scenario=name))


def rule_record(rule: Rule) -> dict[str, Any]:
    minimum, maximum = (None, None) if rule.choices else rule.range
    return {
        "rule": rule.name,
        "topic": rule.topic,
        "description": rule.description,
        "unit": rule.unit,
        "dated_by": rule.dated_by,
        "minimum": minimum,
        "maximum": maximum,
        "choices": ", ".join(rule.choices) or None,
        "source": rule.source,
    }
