"""Warnings about rules that a scenario sets to no effect, or seemingly in the wrong unit.

No rule is named here. What is checked comes from each rule's terms: `needs`, `uses`, `law_only`, `usual`
and `caveat`.
"""

import logging
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np
from xxhash import xxh3_128_digest

from ...calibration.files.formats.escaping import terminal_text
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.rules import Change, Rule, Rules, catalog, current_law, economy_of
from ...institutions.rules.mechanisms import needs_of
from ...institutions.rules.needs import Condition
from ..store.schema.inputs import ASSUMPTIONS_LAYER, FILES_LAYER
from .clashes import clash_warnings
from .composing import Composition
from .definition import BUILT_IN, Definition, first_year, lineages
from .scenario import Scenario
from .shipped import builtin_definition, builtin_names

_BENEATH_RULES = ASSUMPTIONS_LAYER, FILES_LAYER
FEWEST_DOLLARS = 5  # a smaller change was probably meant as a share or a multiple
LARGE_AMOUNT, NEGLIGIBLE_SHARE = 10_000, 0.001


def scenario_warnings(scenario: Scenario) -> list[str]:
    """Sentences on what the user wrote or combined. An unedited built-in scenario alone has none."""
    found = [each.text for each in scenario.rules.replacements]
    found += [*clash_warnings(scenario.definitions), *_made_idle(scenario), *_about_dates(scenario)]
    if any(map(_written, scenario.definitions)):
        found += [*_about_changes(scenario), *_restated(scenario)]
    return list(dict.fromkeys(found))


def caveats(rules: Rules, base: Rules) -> list[str]:
    """What to keep in mind beside tables of who gains and loses from `base` to `rules`."""
    changed = [rule for name, rule in catalog().items() if rules.differs(name, base)]
    if not any(rule.topic == "assumptions" and not rule.caveat for rule in changed):
        return _caveats(rule.name for rule in changed)
    return [
        *_caveats(rule.name for rule in changed if rule.topic != "assumptions"),
        "the assumptions are not the baseline's, so the changes are not those of the law alone.",
    ]


def warn_of(scenario: Scenario) -> None:
    """Log the warnings. They reach standard error unless the program sends its logging elsewhere."""
    _log(scenario.name, scenario_warnings(scenario))


def warn_of_trials(base: Scenario, trials: Sequence[Scenario]) -> None:
    """Log the warnings at the two ends of a sweep or a search, but for those that `base` has had.

    One end is often current law itself, so a value that is merely restated is passed over.
    """
    known = scenario_warnings(base)
    found = [text for end in (*trials[:1], *trials[-1:]) for text in _about_changes(end)]
    _log(base.name, [text for text in dict.fromkeys(found) if text not in known])


def warn_of_all(name: str, packages: Iterable[Scenario]) -> None:
    """Log the warnings that every one of the packages has."""
    common: list[str] | None = None
    for package in packages:
        common = [text for text in _about_changes(package) if common is None or text in common]
        if not common:
            return
    _log(name, common or [])


def warn_of_enacted(base: Scenario, enacted: Definition, rules: Rules) -> None:
    """Log the warnings on a law that is enacted midway. `rules` are those that it leaves in force."""
    definitions = base.definitions[0], enacted
    _log(base.name, _about_changes(Scenario(definitions, rules, definitions)))


def _log(name: str, texts: Iterable[str]) -> None:
    for text in texts:
        logging.getLogger("bendpoint").warning("Warning: %s", terminal_text(f"in {name}, {text}"))


def _about_changes(scenario: Scenario) -> Iterator[str]:
    rules = scenario.rules
    pairs = zip(scenario.definitions, scenario.acting, strict=True)
    written = [
        change for own, acting in pairs for change in _written(own) if change.rule in acting.rule_names
    ]
    changed = [name for name in _names(written) if rules.differs(name, current_law())]
    for name in changed:
        rule = catalog()[name]
        units = (_wrong_unit(rule, change, rules) for change in written if change.rule == name)
        unit = next(filter(None, units), "")
        yield from filter(None, [unit, _no_effect(rule, rules), _backdated(rule, rules)])
    yield from _caveats(changed)


def _about_dates(scenario: Scenario) -> Iterator[str]:
    """Warn of a delay with nothing to move, and of the usual `start` on a reform that starts later."""
    definitions, extended = scenario.definitions, lineages(scenario.definitions)
    for each in definitions[1:]:
        lineage = [other for other in definitions[1:] if other.name in extended[each.name]]
        if not any(other.is_law for other in lineage):
            yield from ["delay has no effect, because it moves only changes to the law."] * bool(each.delay)
        elif each.idle_start and not scenario.refusal and not each.delay:
            year = first_year(change for other in lineage for change in other.changes)
            if year > each.idle_start:
                yield f"start is {each.idle_start}, which moves nothing: the reform starts in {year}."


def _made_idle(scenario: Scenario) -> Iterator[str]:
    """Warn of a built-in scenario's rule that would have an effect but for what is set beside it."""
    replaced = {each.earlier for each in scenario.rules.replacements}
    for definition in (each for each in scenario.definitions[1:] if each.name not in replaced):
        for name in _names(set(definition.changes) - set(_written(definition))):
            rule = catalog()[name]
            need = scenario.rules.differs(name, current_law()) and _unmet_need(rule, scenario.rules)
            if need and not _unmet_need(rule, current_law().changed(*definition.changes)):
                yield f"{definition.name} sets {name}, which has no effect unless {need}."


def _written(definition: Definition) -> list[Change]:
    is_shipped = definition.source == BUILT_IN and definition.name in builtin_names()
    values = builtin_definition(definition.name).values if is_shipped else ()
    if definition.values == values:
        return []
    shipped = {change for _, change in values}
    return [
        change for layer, change in definition.values if layer not in _BENEATH_RULES and change not in shipped
    ]


def _names(changes: Iterable[Change]) -> list[str]:
    return sorted({change.rule for change in changes})


def _restated(scenario: Scenario) -> Iterator[str]:
    """Warn of rules set to the value they already had, unless they spell out a provision in use."""
    acting = scenario.acting
    for place, definition in enumerate(scenario.definitions):
        if not (names := set(_names(_written(definition))) & acting[place].rule_names):
            continue
        before, after = (Composition(acting[:end]).rules() for end in (place, place + 1))
        # A rule may also undo what the same file's assumptions or attached files would have set.
        beneath = {change.rule for layer, change in definition.values if layer in _BENEATH_RULES}
        for name in sorted(names - beneath):
            rule = catalog()[name]
            is_detail = (
                rule.needs and _unmet_need(rule, current_law()) and not _unmet_need(rule, scenario.rules)
            )
            if not (is_detail or after.differs(name, before)):
                yield f"{name} has no effect, because it is set to the value that it already has."


def _caveats(names: Iterable[str]) -> list[str]:
    """Rules that share a caveat give it once, under the first of their names."""
    first_names = {catalog()[name].caveat: name for name in sorted(names, reverse=True)}
    return sorted(f"{name} {caveat}" for caveat, name in first_names.items() if caveat)


def _no_effect(rule: Rule, rules: Rules) -> str:
    unchanged = rule.law_only and _leaves_law_unchanged(rule, rules)
    if unchanged is None:
        return ""  # the rules contradict each other, and a run will say how
    if need := _unmet_need(rule, rules):
        return f"{rule.name} has no effect unless {need}."
    first, horizon = _first_changed_year(rule, rules), int(rules.horizon_year[-1])
    if first > horizon:
        return f"{rule.name} starts in {first}, so it has no effect up to horizon_year, which is {horizon}."
    if unchanged:
        return f"{rule.name} has no effect: with the other rules as they are, the law is the same without it."
    return ""


def _backdated(rule: Rule, rules: Rules) -> str:
    first = _first_changed_year(rule, rules)
    if first >= FIRST_PROJECTED_YEAR or rule.dated_by in ("whole run", "birth year"):
        return ""
    return (
        f"{rule.name} starts in {first}, so it rewrites people's past, while the funds still open "
        f"{FIRST_PROJECTED_YEAR} with their actual reserves."
    )


def _first_changed_year(rule: Rule, rules: Rules) -> int:
    return int(np.argmax(rules.series[rule.name] != current_law().series[rule.name]))


def _unmet_need(rule: Rule, rules: Rules) -> str:
    """In words, the first of the rule's needs that these rules do not meet."""
    for conditions in needs_of(rule.name):
        if any(_holds(condition, rule, rules) for condition in conditions):
            continue
        if len(conditions) > 1 and not any(condition.operator for condition in conditions):
            return f"one of {', '.join(condition.rule for condition in conditions)} is changed"
        return " or ".join(map(_in_words, conditions))
    return ""


def _holds(condition: Condition, needy: Rule, rules: Rules) -> bool:
    """Whether the condition holds in a year that the rule which needs it can reach."""
    if not condition.operator:
        return rules.differs(condition.rule, current_law())
    needed, since = catalog()[condition.rule], FIRST_PROJECTED_YEAR
    if needed.dated_by == needy.dated_by:
        since = max(since, _first_changed_year(needy, rules))
    equal = rules.series[needed.name][since:] == needed.written_number(condition.value)
    return bool(equal.any() if condition.operator == "=" else not equal.all())


def _in_words(condition: Condition) -> str:
    if condition.operator:
        return f"{condition.rule} is {'not ' * (condition.operator == '!=')}{condition.value}"
    rule, value = catalog()[condition.rule], current_law().series[condition.rule][-1]
    return f"{rule.name} is changed from {current_law().choice(rule.name) if rule.choices else f'{value:g}'}"


def _leaves_law_unchanged(rule: Rule, rules: Rules) -> bool | None:
    """Whether the law table is the same with the rule put back to current law. None if there is no table."""
    reformed = _law_digest(rules, rules)
    return (
        None if reformed is None else reformed == _law_digest(rules.restored(rule.name, current_law()), rules)
    )


@lru_cache(maxsize=2)  # a scenario's own is asked for once for each of its rules
def _law_digest(rules: Rules, assumptions: Rules) -> bytes | None:
    from ...institutions.law import law_table  # it imports Numba, which most loads can do without

    try:
        with np.errstate(all="ignore"):
            return xxh3_128_digest(np.asarray(law_table(rules, economy_of(assumptions))).tobytes())
    except InputError:
        return None


def _wrong_unit(rule: Rule, change: Change, rules: Rules) -> str:
    if isinstance(change.value, str) or not change.value:  # a choice, a percentage, or none at all
        return ""
    amounts = rules.in_force(rule.name) if rule.is_indexed else rules.series[rule.name]
    reached = float(amounts[min(change.year + change.phase_in - 1, len(amounts) - 1)])
    if rule.is_dollars and abs(change.value) < FEWEST_DOLLARS:
        return (
            f"{rule.name} is {'changed by' if change.add else 'set to'} {change.value:g} dollars. "
            'To move it by a share of itself, write for example { change = "22%" }.'
        )
    if change.add and abs(change.value) < NEGLIGIBLE_SHARE * reached and reached >= LARGE_AMOUNT:
        return f"{rule.name} is changed by only {change.value:g} in {reached:,.0f}. Its unit is {rule.unit}."
    value = reached if change.add else change.value
    if rule.usual and value and not rule.usual[0] <= value <= rule.usual[1]:
        low, high = rule.usual
        return (
            f"{rule.name} is {value:,.10g}, where {low:,.10g} to {high:,.10g} is usual. "
            f"Check its unit: {rule.unit}. {rule.description}"
        )
    return ""
