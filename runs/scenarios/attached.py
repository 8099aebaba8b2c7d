"""The `[files]` table of a scenario: SSA's files, or the user's own, in place of the built-in figures."""

import difflib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast, get_args

from ...calibration.economy.trustees import ALTERNATIVES
from ...calibration.files.datasets.by_age import read_death_probabilities, read_population
from ...calibration.files.datasets.panel import Gaps, read_panel
from ...calibration.files.datasets.trustees_workbook import workbook_assumptions
from ...calibration.files.formats.text import quoted
from ...calibration.people.attachments import Attachments
from ...calibration.support.errors import InputError
from ...calibration.support.outputs import user_path
from ...calibration.support.timeline import LATEST_HORIZON
from ...institutions.rules import Change, find_rule
from .yearly_file import yearly_changes

_FILES = ("trustees_workbook", "yearly", "population", "death_probabilities", "panel")
_LISTS = ("yearly", "death_probabilities")
# Each option, and the file that it is about.
_OPTIONS = {"alternative": "trustees_workbook", "panel_gaps": "panel", "panel_earnings_column": "panel"}
_MOST_FILES = 8


def read_files(table: Mapping[str, Any], scenario_path: Path) -> tuple[list[Change], Attachments]:
    """Read a scenario's `[files]`: the rule changes that they imply, and the data that no rule can hold."""
    _check_keys(table, scenario_path)
    paths = {key: _paths(table, key, scenario_path) for key in _FILES}
    alternative = _choice(table, "alternative", ALTERNATIVES, scenario_path)
    gaps = cast(Gaps, _choice(table, "panel_gaps", get_args(Gaps), scenario_path))
    changes = [
        change for path in paths["trustees_workbook"] for change in _workbook_changes(path, alternative)
    ]
    changes += [change for path in paths["yearly"] for change in yearly_changes(path)]
    deaths = paths["death_probabilities"]
    return changes, Attachments(
        population=next(map(read_population, paths["population"]), None),
        death_probabilities=read_death_probabilities(deaths) if deaths else None,
        panel=next(
            (read_panel(path, gaps, _panel_columns(table, scenario_path)) for path in paths["panel"]), None
        ),
    )


def _check_keys(table: Mapping[str, Any], scenario_path: Path) -> None:
    known = [*_FILES, *_OPTIONS]
    for key in table:
        if key not in known:
            nearest = difflib.get_close_matches(key.lower()[:60], known, n=1, cutoff=0.5)
            fix = f"did you mean {nearest[0]}?" if nearest else f"use {', '.join(known)}"
            raise InputError(f"{scenario_path}, files: there is no key {quoted(key)}; {fix}")
        if _OPTIONS.get(key, key) not in table:
            raise InputError(f"{scenario_path}, files.{key}: has no effect without {_OPTIONS[key]}; add that")


def _paths(table: Mapping[str, Any], key: str, scenario_path: Path) -> list[Path]:
    given = table.get(key, [])
    names = given if isinstance(given, list) else [given]
    most = _MOST_FILES if key in _LISTS else 1
    if len(names) > most or not all(isinstance(name, str) and name.isprintable() for name in names):
        wanted = f"a path in quotes, or a list of up to {most}" if key in _LISTS else "one path in quotes"
        raise InputError(f"{scenario_path}, files.{key}: {quoted(given)} is not a path; give {wanted}")
    paths = [scenario_path.parent / user_path(name.replace("\\", "/")) for name in names]
    for path in paths:
        if not os.path.isfile(path):  # nor a device or a pipe, which someone else's scenario could hang on
            fix = "give its path from the scenario file's folder"
            raise InputError(f"{scenario_path}, files.{key}: there is no file {path}; {fix}")
    return paths


def _panel_columns(table: Mapping[str, Any], scenario_path: Path) -> list[str]:
    given = table.get("panel_earnings_column", [])
    names = given if isinstance(given, list) else [given]
    if not all(type(name) in (str, int) for name in names):
        fix = "give a heading in quotes, a column's number, or a list of those to add"
        raise InputError(f"{scenario_path}, files.panel_earnings_column: {quoted(given)} is no column; {fix}")
    return [str(name) for name in names]


def _choice(table: Mapping[str, Any], key: str, choices: Sequence[str], scenario_path: Path) -> str:
    value = str(table.get(key, choices[0])).strip().lower()
    if value not in choices:
        raise InputError(f"{scenario_path}, files.{key}: {quoted(value)} is none of {', '.join(choices)}")
    return value


def _workbook_changes(path: Path, alternative: str) -> list[Change]:
    changes = [
        Change(name, year, value)
        for name, dated in workbook_assumptions(path, alternative).items()
        for year, value in dated.items()
        if year <= LATEST_HORIZON
    ]
    try:
        for change in changes:
            find_rule(change.rule).check(change)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return changes
