"""The goal file of `bendpoint design`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from ...calibration.files.formats import read_toml
from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, FIRST_REFORM_YEAR, LATEST_HORIZON
from ...institutions.rules import Change, find_rule
from ..results.measures import MEASURES, Selection
from ..scenarios import Scenario
from ..scenarios.cautions import warn_of_all
from ..scenarios.checked import Checked, lower_keys, nearest
from ..scenarios.clashes import overwritten_rules
from ..scenarios.composing import collide
from ..scenarios.definition import Definition, located
from ..scenarios.document import OneOrMore, definition_of
from ..scenarios.resolve import open_scenario, scenario_of
from ..store import defaults
from ..store.database import Store

SIGNIFICANT_DIGITS = 5  # of a rule's value in a package


class Bounds(Checked):
    at_least: float = -math.inf
    at_most: float = math.inf


class Range(Checked):
    """Of a rule's value, or with `change` of what is added to it."""

    low: float = Field(allow_inf_nan=False)
    high: float = Field(allow_inf_nan=False)
    change: bool = False
    start: int | None = None
    phase_in: int | None = None


class _File(Checked):
    base: str = defaults.SCENARIO
    start: int | None = Field(None, ge=FIRST_PROJECTED_YEAR, le=LATEST_HORIZON)
    candidates: OneOrMore = Field(default_factory=list)
    ranges: dict[str, Any] = Field(default_factory=dict)
    measures: dict[str, dict[str, Any]] = Field(default_factory=dict)
    constraints: dict[str, dict[str, Any]] = Field(default_factory=dict)
    aims: dict[str, Literal["least", "most"]] = Field(default_factory=dict)


@dataclass(frozen=True)
class Goal:
    path: Path
    store: Store
    base: str
    start: int
    candidates: list[str]
    ranges: dict[str, Range]
    measures: dict[str, Selection]  # those that the constraints and aims name
    constraints: dict[str, Bounds]
    aims: dict[str, Literal["least", "most"]]

    def document(self, choice: Sequence[float]) -> dict[str, Any]:
        """A scenario file's table, from 0 or 1 for each candidate and then 0 to 1 along each range."""
        chosen = [name for name, taken in zip(self.candidates, choice, strict=False) if taken]
        rules = {}
        for (name, span), share in zip(self.ranges.items(), choice[len(self.candidates) :], strict=True):
            value = span.low + share * (span.high - span.low)
            value = round(value) if find_rule(name).whole else float(f"{value:.{SIGNIFICANT_DIGITS}g}")
            step = {
                "change" if span.change else "value": value,
                "start": span.start,
                "phase_in": span.phase_in,
            }
            rules[name] = {key: each for key, each in step.items() if each is not None}
        dating = {"start": self.start} if _takes_start(self.ranges) else {}
        return {"extends": [self.base, *chosen], **dating, "rules": rules}

    def scenario(self, document: dict[str, Any]) -> Scenario:
        return scenario_of(
            definition_of({"name": f"a package for {self.path.stem}", **document}, self.path), self.store
        )

    def check_ranges(self) -> None:
        """Refuse a range that a rule cannot take, and warn of one that is doubtful beside every candidate."""
        places = range(len(self.candidates))
        for end in (0, 1) if self.ranges else ():
            choices = (
                [*(each == taken for each in places), *[end] * len(self.ranges)] for taken in (-1, *places)
            )
            warn_of_all(self.path.name, (self.scenario(self.document(choice)) for choice in choices))

    def rivals(self) -> Iterator[tuple[int, int]]:
        """Pairs of candidates of which one would replace or overwrite the other."""
        in_base = {each.name for each in self.scenario({"extends": self.base}).definitions}
        own = [
            [each for each in self.scenario({"extends": name}).acting if each.name not in in_base]
            for name in self.candidates
        ]
        for (first, one), (second, other) in combinations(enumerate(own), 2):
            shared = {each.name for each in one} & {each.name for each in other}
            earlier, later = ([each for each in side if each.name not in shared] for side in (one, other))
            if collide(earlier, later) or overwritten_rules(_values(earlier), _values(later)):
                yield first, second


def _values(definitions: Sequence[Definition]) -> list[Change]:
    return [change for each in definitions for change in each.changes if not change.add]


def read_goal(path: Path, store: Store) -> Goal:
    table = read_toml(path)
    with located(str(path)):
        file = _File.read(table)
        if not file.candidates and not file.ranges:
            raise InputError("there is nothing to choose from; add `candidates` or a table of [ranges]")
        if len(set(file.candidates)) < len(file.candidates):
            raise InputError("a candidate is listed twice; list it once")
        if len(file.aims) not in (1, 2):
            raise InputError('give one or two [aims], such as summarized_income_rate_pct = "least"')
    known, constraints, ranges, aims = dict(MEASURES), {}, {}, lower_keys(file.aims)
    for name, terms in lower_keys(file.measures).items():
        with located(f"{path}, measures.{name}"):
            known[name] = Selection.read(terms)
            known[name].check()
    for name, terms in lower_keys(file.constraints).items():
        with located(f"{path}, constraints.{name}"):
            constraints[name] = bounds = Bounds.read(terms)
            if not bounds.at_least <= bounds.at_most or (
                math.isinf(bounds.at_least) and math.isinf(bounds.at_most)
            ):
                raise InputError("give `at_least`, `at_most`, or both with the first no greater")
    for name, terms in lower_keys(file.ranges).items():
        with located(f"{path}, ranges.{name}"):
            ranges[name] = _range(name, terms)
    if file.start not in (None, FIRST_REFORM_YEAR) and not _takes_start(ranges):
        raise InputError(
            f"{path}: start is {file.start}, which moves nothing: it dates only ranges that have no start. "
            "To put off a candidate, extend it in a file that has `delay`"
        )
    for name in *constraints, *aims:
        if name not in known:
            fix = nearest(name, known) or f"define it under [measures], or use one of {', '.join(known)}"
            raise InputError(f"{path}: there is no measure {quoted(name)}; {fix}")
    measures = {name: known[name] for name in (*aims, *constraints)}
    start = file.start or open_scenario(file.base, store).rules.first_reform_year
    return Goal(path, store, file.base, start, file.candidates, ranges, measures, constraints, aims)


def _takes_start(ranges: dict[str, Range]) -> bool:
    return any(span.start is None and find_rule(name).follows_the_years for name, span in ranges.items())


def _range(name: str, terms: Any) -> Range:
    if find_rule(name).choices:
        raise InputError(
            "it is a choice, and has no range; put it in a scenario, and list that as a candidate"
        )
    if isinstance(terms, list) and len(terms) == 2:
        terms = {"low": terms[0], "high": terms[1]}
    if not isinstance(terms, dict) or (span := Range.read(terms)).low >= span.high:
        raise InputError("write it as [LOW, HIGH], with the lower number first")
    return span
