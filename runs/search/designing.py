"""The best packages for a goal. Every figure comes from a run of that very package."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ..results.measures import Levels, Measuring
from ..results.running.jobs import Job, Progress
from ..results.running.workers import Failure, completed
from .goal import Bounds, Goal
from .packages import Search
from .surrogate import Choice

BEST_SHOWN = 3  # for one aim


@dataclass(frozen=True)
class Design:
    """`packages` has a row for each run, answers first. `binding` says why there is no answer, if so."""

    packages: pd.DataFrame
    answers: dict[str, dict[str, Any]]  # each one's name, and the table of its scenario file
    binding: list[str]
    is_finished: bool  # False if the limit on runs ended the search


class _Judge:
    def __init__(
        self,
        goal: Goal,
        sample: int | None,
        seed: int,
        workers: int | None,
        scheduler: str | None,
        progress: Progress | None,
    ) -> None:
        self.goal = goal
        self.sample = sample
        self.seed = seed
        self.workers = workers
        self.scheduler = scheduler
        self.progress, self.expected = progress or (lambda *_: None), 0
        self.base = self._task({"extends": goal.base})()
        self.figures: dict[Choice, Levels] = {}

    def _task(self, document: dict[str, Any]) -> Measuring:
        return Measuring(
            Job.checked(self.goal.scenario(document), self.sample, self.seed), self.goal.measures
        )

    def __call__(self, choices: Sequence[Choice]) -> list[Floats | None]:
        is_first = not self.figures
        tasks = [self._task(self.goal.document(choice)) for choice in choices]
        with closing(completed(tasks, self.workers, self.scheduler)) as results:
            for place, result in results:
                if not isinstance(result, Failure):
                    self.figures[choices[place]] = {
                        name: each.against(result[name], self.base[name])
                        for name, each in self.goal.measures.items()
                    }
                elif is_first:
                    raise InputError(f"{_parts(self.goal, choices[place])}: {result.message}")
                self.progress("Running packages", len(self.figures), self.expected)
        return [self._outcome(self.figures[each]) if each in self.figures else None for each in choices]

    def _outcome(self, figures: Levels) -> Floats:
        slacks = [_slack(figures[name], bounds) for name, bounds in self.goal.constraints.items()]
        aims = [figures[name].mean() * (1 if way == "least" else -1) for name, way in self.goal.aims.items()]
        return np.hstack([*slacks, *aims])


def _slack(values: Floats, bounds: Bounds) -> Floats:
    slack = np.append(values - bounds.at_least, bounds.at_most - values)
    return slack[np.isfinite(slack)]


def _worst(values: Floats, bounds: Bounds) -> float:
    return float(values[np.minimum(values - bounds.at_least, bounds.at_most - values).argmin()])


def _parts(goal: Goal, choice: Choice) -> str:
    document = goal.document(choice)
    rules = [
        f"{name}.change={step['change']:g}" if "change" in step else f"{name}={step['value']:g}"
        for name, step in document["rules"].items()
    ]
    return " + ".join([*document["extends"][1:], *rules]) or goal.base


def best_packages(
    goal: Goal,
    runs: int,
    sample: int | None,
    seed: int,
    workers: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Design:
    rivals = list(goal.rivals())
    judge = _Judge(goal, sample, seed, workers, scheduler, progress)
    judge.expected = 1 + len(goal.candidates) + len(goal.ranges) + runs
    search = Search(judge, len(goal.candidates), len(goal.ranges), len(goal.aims), rivals)
    search.run(runs)
    feasible = search.feasible()
    of_each_set = {each[: len(goal.candidates)]: each for each in reversed(feasible)}.values()
    answers = (
        search.frontier() if len(goal.aims) == 2 else sorted(of_each_set, key=feasible.index)[:BEST_SHOWN]
    )
    names = {choice: f"{goal.path.stem}-{number}" for number, choice in enumerate(answers, 1)}
    rows = []
    for choice in dict.fromkeys([*answers, *feasible, search.nearest(), *search.outcomes]):
        figures = judge.figures[choice]
        rows.append(
            {"package": names.get(choice, ""), "parts": _parts(goal, choice), "feasible": choice in feasible}
            | {name: figures[name].mean() for name in goal.aims}
            | {
                name: _worst(figures[name], each)
                for name, each in goal.constraints.items()
                if name not in goal.aims
            }
        )
    documents = {name: goal.document(choice) for choice, name in names.items()}
    binding = [] if answers else _binding(goal, judge.figures, search.nearest())
    return Design(pd.DataFrame(rows), documents, binding, not search.ran_out)


def _binding(goal: Goal, figures: dict[Choice, Levels], nearest: Choice) -> list[str]:
    """The constraints that no package met, or else those that the nearest breaks."""

    def breaks(choice: Choice, name: str) -> bool:
        return _slack(figures[choice][name], goal.constraints[name]).min() < 0

    never = [name for name in goal.constraints if all(breaks(choice, name) for choice in figures)]
    sentences, parts = [], _parts(goal, nearest)
    for name in never or [name for name in goal.constraints if breaks(nearest, name)]:
        bounds = goal.constraints[name]
        value = _worst(figures[nearest][name], bounds)
        limit = f"at least {bounds.at_least:g}" if value < bounds.at_least else f"at most {bounds.at_most:g}"
        why = "No package met it" if never else "It can be met, but not with the others"
        sentences.append(f"{name} binds: it must be {limit}. {why}; the nearest, {parts}, gives {value:.4g}.")
    return sentences
