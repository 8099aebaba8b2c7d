"""What is known to miss a published figure, and why."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ..scenarios import Scenario
from ..scenarios.definition import BUILT_IN
from ..scenarios.official import BALANCE, FINAL_YEAR
from ..scenarios.shipped import builtin_definition, builtin_names
from .scoreboard import scoreboard


def cause_of(figure: str) -> str:
    """Why a figure misses: from its scenario's file if it is a score, and otherwise from `causes.toml`."""
    name = figure.partition(",")[0]
    if name in builtin_names():
        official = builtin_definition(name).official
        return official.miss if official else ""
    return next((cause for opening, cause in _causes().items() if figure.startswith(opening)), "")


def known_misses(scenario: Scenario) -> Iterator[str]:
    """A sentence on each of the scenario's provisions or plans whose score is not the official one."""
    for definition in scenario.in_effect:
        if definition.source == BUILT_IN and (text := known_miss(definition.name)):
            yield text


def known_miss(name: str) -> str:
    official = builtin_definition(name).official if name in builtin_names() else None
    if official is None or not official.miss:
        return ""
    scores = [
        f"its {measure} is {missed[0]:+.2f}% of payroll officially, and {missed[1]:+.2f}% here"
        for measure in (BALANCE, FINAL_YEAR)
        if (missed := _missed().get(f"{name}, {measure}"))
    ]
    if not scores:
        return ""
    return (
        f"{name} misses the Chief Actuary's score on the {official.basis} Trustees Report. "
        f"Alone and as written, {'; '.join(scores)}. {official.miss}"
    )


@cache
def _missed() -> dict[str, tuple[float, float]]:
    misses = (board := scoreboard())[~board.ok.fillna(True)]
    return dict(zip(misses.figure, zip(misses.published, misses.computed, strict=True), strict=True))


@cache
def _causes() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("causes.toml").read_text(encoding="utf-8"))
