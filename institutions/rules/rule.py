"""What a rule is, and the catalog of them in `catalog/*.toml`."""

import difflib
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

from ...calibration.errors import InputError
from ...calibration.timeline import FIRST_PROJECTED_YEAR, LATEST_HORIZON

Value = float | str
ALWAYS = 1900  # the date of a value that has always applied


@dataclass(frozen=True)
class Change:
    """One dated value. It replaces the rule's values from `year` on, or with `add` shifts them.

    With a phase-in of n years, `year` goes 1/n of the way there and `year + n - 1` all the way.
    """

    rule: str
    year: int
    value: Value
    phase_in: int = 1
    add: bool = False


@dataclass(frozen=True)
class Rule:
    name: str
    topic: str
    description: str
    unit: str
    dated_by: Literal["calendar year", "eligibility year", "birth year", "whole run"]
    source: str = ""
    range: tuple[float, float] = (0, 1)
    choices: tuple[str, ...] = ()
    whole: bool = False
    shapes_lives: bool = False  # changing it draws other people
    # Empty for an assumption, whose values come from the Trustees' tables.
    current_law: Mapping[int, Value] = field(default_factory=dict)

    @property
    def is_dollars(self) -> bool:
        """Such a rule's series holds the amount last set, which the law then indexes."""
        return self.unit.startswith("dollars of the year")

    def number(self, value: Value) -> float:
        """The value as the engine holds it: a choice is its place in `choices`."""
        if self.choices:
            if value not in self.choices:
                raise InputError(f"{self.name} is {value!r}; use one of {', '.join(self.choices)}")
            return float(self.choices.index(str(value)))
        if isinstance(value, str) or not math.isfinite(value):
            raise InputError(f"{self.name} is {value!r}; use a number ({self.unit})")
        return float(value)

    def check_range(self, value: float, year: int) -> None:
        low, high = self.range
        if self.choices or low - 1e-12 <= value <= high + 1e-12:
            return
        when = "" if self.dated_by == "whole run" else f" in {year}"
        fix = f"use a value from {low:g} to {high:g} ({self.unit})"
        if self.unit.startswith("fraction") and low <= value / 100 <= high:
            fix = f"it is a fraction, so for {value:g}% write {value / 100:g}"
        raise InputError(f"{self.name} is {value:g}{when}, outside {low:g} to {high:g}; {fix}")

    def check(self, change: Change) -> None:
        """Check all that does not depend on the values being changed."""
        value = self.number(change.value)
        first = ALWAYS if self.current_law else FIRST_PROJECTED_YEAR
        if not first <= change.year <= LATEST_HORIZON:
            raise InputError(f"{self.name} is dated {change.year}; use {first} to {LATEST_HORIZON}")
        if change.phase_in < 1:
            raise InputError(f"{self.name} has a phase-in of {change.phase_in} years; use 1 or more")
        if change.phase_in > 1 and (self.choices or self.dated_by == "whole run"):
            raise InputError(f"{self.name} cannot be phased in; give it a plain value")
        if change.add and self.choices:
            raise InputError(f"{self.name} cannot be added to; use one of {', '.join(self.choices)}")
        if self.whole and not value.is_integer():
            raise InputError(f"{self.name} is {value:g}; use a whole number ({self.unit})")
        if not change.add:
            self.check_range(value, change.year)


@cache
def catalog() -> dict[str, Rule]:
    rules = {}
    for path in sorted((Path(__file__).parent / "catalog").glob("*.toml")):
        for name, terms in tomllib.loads(path.read_text(encoding="utf-8")).items():
            values = terms.pop("current_law", {})
            dated = values if isinstance(values, dict) else {ALWAYS: values}
            terms = {key: tuple(term) if isinstance(term, list) else term for key, term in terms.items()}
            history = {int(year): value for year, value in dated.items()}
            rules[name] = Rule(name, path.stem, current_law=history, **terms)  # pyright: ignore[reportArgumentType]
    return rules


def find_rule(name: str) -> Rule:
    if name in catalog():
        return catalog()[name]
    nearest = difflib.get_close_matches(name.lower(), catalog(), n=1, cutoff=0.4)
    hint = f"did you mean {nearest[0]}?" if nearest else "`bendpoint rules` lists them"
    raise InputError(f"there is no rule {name!r}; {hint}")
