"""The provisions that a reform is made of."""

from collections.abc import Iterator
from dataclasses import replace

from ...calibration.people.attachments import NO_ATTACHMENTS
from ...calibration.support.errors import InputError
from ...institutions.rules.mechanisms import mechanisms
from ..store.schema.inputs import RULES_LAYER
from .definition import COMMAND_LINE, Definition
from .delays import delayed
from .scenario import Scenario
from .shipped import is_provision


def parts_of(reform: Scenario, base: Scenario) -> list[Definition]:
    """Each scenario that the reform extends and the base does not, and each group of its own rules."""
    shared, definitions = (
        {each.name: each.changes for each in delayed(base.definitions)},
        delayed(reform.definitions),
    )
    own = {each.name: each.changes for each in definitions}
    if lacking := [name for name, changes in shared.items() if changes and own.get(name) != changes]:
        raise InputError(
            f"{reform.name} does not extend {lacking[0]}, so it is not {base.name} with parts added; "
            "compare it with a scenario that it extends"
        )
    extended = {name for each in reform.definitions if each.source != COMMAND_LINE for name in each.extends}
    parts: dict[str, Definition] = {}
    for each in definitions:
        if each.name not in shared and (each.values or each.attached is not NO_ATTACHMENTS):
            is_whole = each.name in extended or is_provision(each) or not _has_only_rules(each)
            for part in [each] if is_whole else _by_rules(each):
                name = f"{part.name} (again)" if part.name in parts else part.name
                parts[name] = replace(part, name=name)
    return list(parts.values())


def _has_only_rules(definition: Definition) -> bool:
    return bool(definition.values) and all(layer == RULES_LAYER for layer, _ in definition.values)


def _by_rules(definition: Definition) -> Iterator[Definition]:
    for names in mechanisms(dict.fromkeys(change.rule for _, change in definition.values)):
        yield replace(definition.keeping(names.__contains__), name=", ".join(sorted(names)), description="")
