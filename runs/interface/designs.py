"""`design`: from a goal file to scenario files and a chart."""

import logging
import os
import re
from pathlib import Path
from typing import Any

import tomli_w

from ...calibration.files.formats.escaping import terminal_text
from ...calibration.support.errors import InputError
from ...calibration.support.outputs import check_input, not_reading, replacing, user_path
from ..results.running.jobs import Progress, whole_number
from ..scenarios.document import is_file_name
from ..search.designing import Design, best_packages
from ..search.goal import Goal, read_goal
from ..store import defaults
from ..store.database import Database, Store
from .report.document import Section, write_page
from .report.plots import points
from .tables.table import TextTable

CHART = "chart.html"


def design(
    goal: str | os.PathLike[str],
    *,
    output: str | os.PathLike[str] | None = None,
    runs: int = defaults.DESIGN_RUNS,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Design:
    """Find the best packages for a goal, and write them and a chart to the folder `output`."""
    wanted = read_goal(user_path(goal), Store(db))
    wanted.check_ranges()
    folder = output_folder(goal, output)
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot make this folder ({error.strerror}); write somewhere else"
        ) from None
    found = best_packages(
        wanted, whole_number("--runs", runs, 1, 10_000), sample, seed, workers, scheduler, progress
    )
    everything = wanted.scenario({"extends": [wanted.base, *wanted.candidates]})
    for name, document in found.answers.items():
        path = folder / f"{name}.toml"
        with not_reading(path):
            for each in everything.definitions:
                check_input(each.path or wanted.path)
        with replacing(path) as draft:
            draft.write_text(tomli_w.dumps(_seen_from(folder, wanted, document)), encoding="utf-8")
    _warn_of_older_answers(folder, wanted, found)
    write_page(
        folder / CHART,
        f"Packages for {wanted.path.stem}",
        f"{len(found.packages)} were run",
        [_section(wanted, found)],
    )
    return found


def output_folder(goal: str | os.PathLike[str], output: str | os.PathLike[str] | None) -> Path:
    return Path(f"{Path(goal).stem}-packages") if output is None else user_path(output)


def _warn_of_older_answers(folder: Path, goal: Goal, found: Design) -> None:
    """They are left in place, because the user may have worked on them."""
    named = [
        path for path in folder.glob("*.toml") if re.fullmatch(rf"{re.escape(goal.path.stem)}-\d+", path.stem)
    ]
    if older := sorted(path.name for path in named if path.stem not in found.answers):
        text = (
            f"{folder} still holds {', '.join(older)} from an earlier search, which may not meet this goal."
        )
        logging.getLogger("bendpoint").warning("Warning: %s", terminal_text(text))


def _seen_from(folder: Path, goal: Goal, document: dict[str, Any]) -> dict[str, Any]:
    """A file that a scenario extends is named from the scenario's own folder."""
    extends = [
        Path(os.path.relpath(goal.path.parent / user_path(name), folder)).as_posix()
        if is_file_name(name)
        else name
        for name in document["extends"]
    ]
    return {
        "description": f"A package that meets the goal in {goal.path.name}",
        **document,
        "extends": extends,
    }


def _section(goal: Goal, found: Design) -> Section:
    packages = found.packages
    across, up = [*goal.measures, *goal.measures][:2]
    kinds = packages.feasible.map({True: "Feasible", False: "Breaks a constraint"}).mask(
        packages.package != "", "Best"
    )
    plot = points(f"{up} against {across}", up, packages[across], packages[up], packages.parts, kinds)
    rows = [
        [row["package"], row["parts"], *(f"{row[name]:.4g}" for name in goal.measures)]
        for row in packages[packages.package != ""].to_dict("records")
    ]
    table = TextTable(["Package", "Parts", *goal.measures], rows, figures=range(2, 2 + len(goal.measures)))
    return Section("The packages", found.binding, [plot], [table] if rows else [])
