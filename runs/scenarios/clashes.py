"""Values that a user's file or a set of assumptions overwrites, in a scenario that stands beside it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ...institutions.rules import Change, catalog
from ...institutions.rules.mechanisms import terms_of
from ..store.schema.inputs import RULES_LAYER
from .definition import BUILT_IN, COMMAND_LINE, Definition, lineages


def overwritten_rules(earlier: Iterable[Change], later: Sequence[Change]) -> list[str]:
    """The rules that both set, and to which `later` gives values of its own rather than adding to them."""
    before, after = terms_of(earlier), terms_of(later)
    given = {change.rule for change in later if not change.add}
    return sorted(
        name
        for name in given & before.keys()
        if before[name] != after[name] and not _is_one_value([*before[name], *after[name]])
    )


def clash_warnings(definitions: Sequence[Definition]) -> Iterator[str]:
    """On scenarios that the user put side by side. One that amends what it extends means to."""
    extended = lineages(definitions)
    reforms = [each for each in definitions[1:] if each.source != COMMAND_LINE]  # the first is current law
    for earlier, later in combinations(reforms, 2):
        if earlier.name in extended[later.name]:
            continue
        rules = overwritten_rules(_own_rules(earlier), _own_rules(later))
        if later.source == BUILT_IN:  # a provision replaces the law of another, and only overwrites the rest
            rules = [name for name in rules if catalog()[name].assumption and not _is_provision(earlier)]
        if rules:
            rest = f" The other terms of {earlier.name} stay." * (len(rules) < len(earlier.rule_names))
            yield (
                f"{later.name} replaces what {earlier.name} sets for {', '.join(rules)}, "
                f"so the two do not add up.{rest}"
            )


def _is_provision(definition: Definition) -> bool:
    return definition.source == BUILT_IN and definition.is_law


def _own_rules(definition: Definition) -> list[Change]:
    return [change for layer, change in definition.values if layer == RULES_LAYER]


def _is_one_value(changes: Sequence[Change]) -> bool:
    """Two scenarios that give a rule the same plain value agree, whatever their dates."""
    return len({(each.value, each.phase_in) for each in changes}) == 1 and not any(
        each.add for each in changes
    )
