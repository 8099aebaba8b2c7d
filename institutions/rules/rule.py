"""What a rule is, and what a change to one is."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, LATEST_HORIZON

Value = float | str
ALWAYS = 1900  # the date of a value that has always applied
INDEXES = ("wages", "prices", "none")  # the choices of a rule that says what a dollar amount grows with


def percentage(value: object) -> float | None:
    """The fraction that a text such as "22%" stands for, or None for anything else."""
    found = re.fullmatch(r"\s*([-+]?\d{0,9}\.?\d{1,30}) ?%\s*", value) if isinstance(value, str) else None
    return float(found[1]) / 100 if found else None


@dataclass(frozen=True)
class Change:
    """One dated value. It replaces the rule's values from `year` on, or with `add` shifts them.

    With a phase-in of n years, `year` goes 1/n of the way there and `year + n - 1` all the way.
    A dollar amount may also be shifted by a share of itself, with `add` and a value such as "22%".
    """

    rule: str
    year: int
    value: Value
    phase_in: int = 1
    add: bool = False


class Replacement(NamedTuple):
    """A provision that ends when a later one starts, because their terms collide."""

    earlier: str
    later: str
    replaced_rules: str  # empty where the whole of `earlier` goes
    year: int
    colliding_rules: str
    took_effect: bool  # whether `earlier` had any years in force

    @property
    def text(self) -> str:
        part = f"that part of {self.earlier}" if self.replaced_rules else self.earlier
        fate = "holds only until then" if self.took_effect else "never takes effect"
        return (
            f"{self.later} replaces {self.earlier}{f' in {self.replaced_rules}' * bool(self.replaced_rules)} "
            f"from {self.year}, because their terms for {self.colliding_rules} collide, so {part} {fate}."
        )


@dataclass(frozen=True)
class Rule:
    """One entry of the catalog. Every field but `name`, `topic` and `plugin` is a term of its TOML table."""

    name: str
    topic: str
    description: str
    unit: str
    dated_by: Literal["calendar year", "eligibility year", "birth year", "whole run"]
    plugin: str
    source: str = ""
    # For the report: what the rule is called, or a sentence with {} for its value, or one for each choice.
    says: str | Mapping[str, str] = ""
    range: tuple[float, float] = (0, 1)
    choices: tuple[str, ...] = ()
    whole: bool = False
    shapes_lives: bool = False  # changing it draws other people
    indexed_by: str = ""  # the rule that says what a dollar amount grows with; without one, wages
    rounded_to: float = 0  # an indexed amount is rounded to a multiple of this many dollars
    assumption: bool = False  # it describes the world and not the law, so nothing replaces or delays it
    is_date: bool = False  # its value is a year, which a delay moves
    zero_is_off: bool = False  # 0 is no small value, so a phase-in may not start or end there
    # These four, with `needs` and `uses`, say how provisions combine: see `mechanisms`.
    governs: tuple[str, ...] = ()  # rules whose work it does in another way
    separate_for: tuple[str, ...] = ()  # those that it needs and that can each read their own value of it
    carries: tuple[str, ...] = ()  # rules that it extends to more people, as its own scenario sets them
    outlasts: bool = False  # it prices what has accrued, so it stays when its provision is replaced
    # These five let a scenario be warned of a rule that does nothing, or not what was meant.
    needs: tuple[str, ...] = ()  # it has no effect unless each is met: see `needs.alternatives`
    uses: tuple[str, ...] = ()  # rules that have no effect unless this one, or another that uses them, is set
    law_only: bool = False  # only provisions read it, so it has no effect if the law table stays the same
    usual: tuple[float, float] | None = None  # any other value but 0 is probably in the wrong unit
    caveat: str = ""  # follows the rule's name beside tables of people, wherever it is changed
    # Empty for an assumption, whose values come from the Trustees' tables.
    current_law: Mapping[int, Value] = field(default_factory=dict)

    @property
    def is_dollars(self) -> bool:
        return self.unit.startswith("dollars")

    @property
    def follows_the_years(self) -> bool:
        """Whether its value can change from one year's law to the next."""
        return self.dated_by in ("calendar year", "eligibility year")

    @property
    def is_indexed(self) -> bool:
        """Whether it is a dollar amount that grows over time. `Rules.in_force` gives it for each year."""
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

    def written_number(self, text: str) -> float:
        """Like `number`, for a value that is part of a longer text."""
        is_number = not self.choices and re.fullmatch(r"[-+]?\d*\.?\d+", text)
        return self.number(float(text) if is_number else text)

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
        """Refuse a change that is wrong whatever values it is applied to."""
        is_relative = change.add and self.is_dollars and percentage(change.value) is not None
        value = 0.0 if is_relative else self.number(change.value)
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
