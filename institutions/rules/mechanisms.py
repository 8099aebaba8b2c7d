"""Which rules make one mechanism, and when two provisions' terms collide.

No rule is named here. It follows from the terms `needs`, `uses`, `governs`, `separate_for` and `carries`.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from .declared import catalog
from .needs import Condition, alternatives
from .rule import Change, Rule, Value

ACT = "act"  # the plug-in that holds the Act's own rules

Terms = Mapping[str, Sequence[Change]]  # what a provision sets, by rule


def terms_of(changes: Iterable[Change]) -> dict[str, list[Change]]:
    terms: dict[str, list[Change]] = {}
    for change in changes:
        terms.setdefault(change.rule, []).append(change)
    return terms


@cache
def needs_of(name: str) -> list[list[Condition]]:
    """A rule has an effect only if one condition of each list holds."""
    users = [Condition(other) for other, rule in catalog().items() if name in rule.uses]
    return [each for each in (*map(alternatives, catalog()[name].needs), users) if each]


def needed_rules(name: str) -> set[str]:
    return {condition.rule for conditions in needs_of(name) for condition in conditions}


def mechanisms(names: Iterable[str]) -> list[list[str]]:
    """The rules, in groups that make no sense apart. A plug-in's own rules are one group."""
    groups: list[list[str]] = []
    for name in names:
        linked = [group for group in groups if any(_are_linked(name, other) for other in group)]
        place = groups.index(linked[0]) if linked else len(groups)
        groups = [group for group in groups if group not in linked]
        groups.insert(place, [*(other for group in linked for other in group), name])
    return groups


def _are_linked(first: str, second: str) -> bool:
    one, other = catalog()[first], catalog()[second]
    return one.plugin == other.plugin != ACT or second in _links(first) or first in _links(second)


@cache
def _links(name: str) -> set[str]:
    rule = catalog()[name]
    return {*needed_rules(name), *rule.governs, *rule.carries, rule.indexed_by}


def collisions(one: Terms, other: Terms) -> list[str]:
    """The rules over which two provisions cannot both have their way. With none, both can act in full."""
    found = {name for name in one.keys() | other.keys() if _disagree(catalog()[name], one, other)}
    for first, second in (one, other), (other, one):
        both = {**first, **second}
        found |= {name for name in first if has_effect(name, first) and not has_effect(name, both)}
        governed = {each for name in second for each in (name, *catalog()[name].governs)}
        found |= {each for name in first for each in catalog()[name].governs if each in governed}
    return sorted({name for name in found if not is_detail(name)} or found)  # the details go without saying


def has_effect(name: str, terms: Terms) -> bool:
    """Whether the rule's needs are met by these terms, were it set beside them."""
    return all(
        any(condition.rule == name or _holds(condition, terms) for condition in conditions)
        for conditions in needs_of(name)
    )


@cache
def is_detail(name: str) -> bool:
    """Whether it only qualifies another rule, as a minimum benefit's years do."""
    return not has_effect(name, {})


def _disagree(rule: Rule, one: Terms, other: Terms) -> bool:
    """A detail that a provision relies on counts as its term even where it is left at current law."""
    if rule.carries or not is_detail(rule.name):
        is_switch = bool(rule.choices) and not rule.carries
        return rule.name in one and rule.name in other and not (is_switch and _agree(rule, one, other))
    if not all(rule.name in terms or has_effect(rule.name, terms) for terms in (one, other)):
        return False
    if rule.separate_for:
        readers = [needed_rules(rule.name) & terms.keys() for terms in (one, other)]
        if readers[0].isdisjoint(readers[1]) and (all(readers) or rule.assumption):
            return False
    return not _agree(rule, one, other)


def _agree(rule: Rule, one: Terms, other: Terms) -> bool:
    """One plain value is the same from any date, unless it is an amount that grows from its date."""
    first, second = (terms.get(rule.name, []) for terms in (one, other))
    is_plain = all(len(steps) < 2 for steps in (first, second)) and not any(
        step.add or step.phase_in > 1 or rule.is_indexed for step in (*first, *second)
    )
    return first == second or (is_plain and _values(rule, one) == _values(rule, other))


def _holds(condition: Condition, terms: Terms) -> bool:
    rule = catalog()[condition.rule]
    if not condition.operator:
        return any(step.add or step.value != _usual(rule) for step in terms.get(rule.name, []))
    wanted = condition.value if rule.choices else rule.written_number(condition.value)
    return any((value == wanted) == (condition.operator == "=") for value in _values(rule, terms))


def _values(rule: Rule, terms: Terms) -> list[Value | None]:
    return [step.value for step in terms.get(rule.name, [])] or [_usual(rule)]


def _usual(rule: Rule) -> Value | None:
    return rule.current_law[max(rule.current_law)] if rule.current_law else None
