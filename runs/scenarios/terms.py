"""The ways to write a rule's value, as dated changes."""

import re
from collections.abc import Mapping
from typing import Any

from ...calibration.errors import InputError
from ...calibration.reading.text import quoted
from ...calibration.timeline import FIRST_COHORT
from ...institutions.rules import Change, Rule, find_rule
from .checked import Checked

_SWITCHES = {True: ("yes", "on", "true"), False: ("no", "off", "false")}
_LONGEST_PHASE_IN = 200


class Step(Checked):
    start: int | None = None
    value: Any = None
    change: float | None = None
    phase_in: int = 1


def changes_of(name: str, terms: Any, start: int) -> list[Change]:
    """`terms` is a value, a table of years, a step, or a list of those."""
    rule = find_rule(name)
    if rule.dated_by == "birth year":  # `start` is a calendar year, which names no cohort
        start = FIRST_COHORT
    parts = terms if isinstance(terms, list) else [terms]
    if not parts or {} in parts:
        raise InputError(f"{name} is empty; give it a value, or leave it out")
    changes = [change for part in parts for change in _part(rule, part, start)]
    if rule.dated_by == "whole run" and any(change.year != start for change in changes):
        raise InputError(f"{name} holds for the whole run; give it a plain value, with no year")
    years = [change.year for change in changes if not change.add]
    if repeated := [year for year in years if years.count(year) > 1]:
        raise InputError(f"{name} has two values for {repeated[0]}; give each its own start")
    for change in changes:
        rule.check(change)
    return changes


def _part(rule: Rule, part: Any, start: int) -> list[Change]:
    if not isinstance(part, Mapping):
        return [Change(rule.name, start, _value(rule, part))]
    years = [key for key in part if str(key).isdecimal()]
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
    value = _value(rule, step.value) if step.change is None else float(step.change)
    width = rule.range[1] - rule.range[0]
    if step.change and rule.unit.startswith("fraction") and width < abs(step.change) <= 100 * width:
        raise InputError(
            f"change is {step.change:g}; it is a fraction, so for points write {step.change / 100:g}"
        )
    year = start if step.start is None else step.start
    return [Change(rule.name, year, value, step.phase_in, add=step.change is not None)]


def _value(rule: Rule, value: Any) -> float | str:
    if rule.choices and isinstance(value, bool | str):
        words = _SWITCHES[value] if isinstance(value, bool) else (value.strip().lower(),)
        return next((choice for choice in rule.choices if choice.lower() in words), str(value))
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    wanted = f"one of {', '.join(rule.choices)}" if rule.choices else f"a plain number ({rule.unit})"
    if rule.unit.startswith("fraction") and (percent := re.fullmatch(r"([-+]?\d*\.?\d+) ?%", str(value))):
        wanted = f"a plain number, which for {percent[0]} is {float(percent[1]) / 100:g}"
    raise InputError(f"{rule.name} is {quoted(value)}; use {wanted}")
