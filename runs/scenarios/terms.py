"""The ways to write a rule's value, as dated changes."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.rules import Change, Rule, find_rule
from ...institutions.rules.rule import percentage
from .checked import Checked, unquoted

_SWITCHES = {True: ("yes", "on", "true"), False: ("no", "off", "false")}
_LONGEST_PHASE_IN = 200


class Step(Checked):
    start: int | None = None
    value: Any = None
    change: Any = None
    phase_in: int = 1


def changes_of(name: str, terms: Any, start: int) -> list[Change]:
    """The dated changes that a rule's entry stands for: a value, a table of years, a step, or a list."""
    rule = find_rule(name)
    if rule.dated_by == "birth year":  # `start` is a calendar year, which names no cohort
        start = FIRST_COHORT
    parts = terms if isinstance(terms, list) else [terms]
    if not parts or {} in parts:
        raise InputError(f"{name} is empty; give it a value, or leave it out")
    changes = [change for part in parts for change in _part(rule, part, start)]
    if rule.dated_by == "whole run" and any(change.year != start for change in changes):
        raise InputError(f"{name} holds for the whole run; give it a plain value, with no year")
    years = Counter(change.year for change in changes if not change.add)
    if repeated := [year for year, count in years.items() if count > 1]:
        raise InputError(f"{name} has two values for {repeated[0]}; give each its own start")
    for change in changes:
        rule.check(change)
    return changes


def _part(rule: Rule, part: Any, start: int) -> list[Change]:
    if not isinstance(part, Mapping):
        return [Change(rule.name, start, _value(rule, part))]
    years = [key for key in part if str(key).isdecimal() and len(str(key)) < 10]
    if len(years) == len(part):
        return [Change(rule.name, int(year), _value(rule, part[year])) for year in years]
    if years:
        raise InputError(
            f"{rule.name} mixes years with other keys; write {{ start = {years[0]}, value = ... }}"
        )
    step = Step.read(part)
    if (step.value is None) == (step.change is None):
        raise InputError(f"{rule.name} needs one of value (the new level) and change (what to add); give one")
    if step.phase_in > _LONGEST_PHASE_IN:
        raise InputError(f"phase_in is {step.phase_in}; it counts years, so use 1 to {_LONGEST_PHASE_IN}")
    value = _value(rule, step.value) if step.change is None else _amount_added(rule, step.change)
    year = start if step.start is None else step.start
    return [Change(rule.name, year, value, step.phase_in, add=step.change is not None)]


def _amount_added(rule: Rule, change: Any) -> float | str:
    if rule.is_dollars and (share := percentage(change)) is not None:
        return f"{100 * share:+.12f}".rstrip("0").rstrip(".") + "%"
    amount, width = _value(rule, change), rule.range[1] - rule.range[0]
    if rule.unit.startswith("fraction") and isinstance(amount, float) and width < abs(amount) <= 100 * width:
        raise InputError(f"change is {amount:g}; it is a fraction, so for points write {amount / 100:g}")
    return amount


def _value(rule: Rule, value: Any) -> float | str:
    if rule.choices and isinstance(value, bool | str):
        words = _SWITCHES[value] if isinstance(value, bool) else (value.strip().lower(),)
        return next((choice for choice in rule.choices if choice.lower() in words), str(value))
    if isinstance(value, str) and not rule.choices:
        value = unquoted(value)
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    wanted = f"one of {', '.join(rule.choices)}" if rule.choices else f"a plain number ({rule.unit})"
    if (share := percentage(value)) is not None and rule.unit.startswith("fraction"):
        wanted = f"a plain number, which for {value} is {share:g}"
    elif share is not None and rule.is_dollars:
        wanted = f'a number of dollars, or {{ change = "{value}" }} to move the amount by that share'
    raise InputError(f"{rule.name} is {quoted(value)}; use {wanted}")
