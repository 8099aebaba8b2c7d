"""A reform beside a baseline, in memory. Nothing is written to the database."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import pandas as pd

from ....institutions.rules import Rules
from ...results.comparison.budget import budget_window
from ...results.comparison.comparing import OF_TOTALS, VIEWS, on_one_horizon
from ...results.comparison.pairs import Pair, Worked
from ...results.comparison.solvency import changes_in_totals
from ...results.comparison.totals import TOTALS as OF_EACH_RUN
from ...results.comparison.totals import Totals
from ...results.running.jobs import Job, Progress, Tables
from ...results.views.examples import settlements
from ...results.views.on_demand import RunViews
from ...scenarios import Scenario
from ...store import defaults
from ...store.schema import RESULT_TABLES
from ..report.views import BASELINE, REFORM

TOTALS = (*OF_EACH_RUN, *OF_TOTALS)
OF_PEOPLE = (
    "beneficiaries",
    "income_profiles",
    "lifetime_profiles",
    "plan_results",
    *VIEWS[len(OF_TOTALS) :],
)
MOST_KEPT = 24

Kept = TypeVar("Kept")


def _view(tables: Tables, view: str) -> pd.DataFrame:
    """With the stored view's columns and order, but no numbers of runs."""
    stored = RESULT_TABLES[view]
    columns = [column.name for column in stored.c if not column.name.endswith("run_id")]
    table = tables.get(view, pd.DataFrame()).reindex(columns=columns)
    return table.sort_values([name for name in columns if stored.c[name].primary_key], ignore_index=True)


@dataclass(frozen=True)
class Side:
    scenario: str
    rules: Rules
    tables: Tables

    def table(self, view: str) -> pd.DataFrame:
        return _view(self.tables, view)


@dataclass(frozen=True)
class Score:
    base: Side
    reform: Side
    changes: Tables

    def table(self, view: str) -> pd.DataFrame:
        """A view of the comparison, or of the reform's run."""
        return _view(self.reform.tables | self.changes, view)


class Scorer:
    """It keeps its latest tables. One thread at a time may use it."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}

    def score(
        self, laws: tuple[Scenario, Scenario], sample: int, seed: int, of_people: bool, progress: Progress
    ) -> Score:
        """Without `of_people` it has only the views of the finances, in less than half the time."""
        base, reform = (Job.checked(each, sample, seed, people=False) for each in on_one_horizon(*laws))
        work = self._people if of_people else self._finances
        made = self._recall((_key(base), _key(reform), of_people), lambda: work(base, reform, progress))
        sides = (
            Side(BASELINE, base.scenario.rules, made.base),
            Side(REFORM, reform.scenario.rules, made.reform),
        )
        return Score(*sides, made.changes)

    def _finances(self, base: Job, reform: Job, progress: Progress) -> Worked:
        def of_base() -> tuple[Totals, Tables]:
            views = replace(base, finances_only=True).views(progress)
            return Totals.of(views), _of_finances(views, "beneficiaries")

        rules = base.scenario.rules, reform.scenario.rules
        old, before = new, after = self._recall(_key(base), of_base)  # no baseline here moves anyone's pay
        if _key(reform) != _key(base):
            views = replace(reform, finances_only=True).views(progress)
            new, after = Totals.of(views), _of_finances(views)
            new = new.with_wage_taxes(views, budget_window(old, new, rules))
        return Worked(before, after, changes_in_totals(old, new, rules))

    def _people(self, base: Job, reform: Job, progress: Progress) -> Worked:
        before = self._kept.get((_key(base), True), {})
        made = Pair(base, reform, defaults.COMPARED_YEARS, (bool(before), False), with_response=False).work(
            progress
        )
        before = self._recall((_key(base), True), lambda: _shown(made.base))
        return Worked(before, _shown(made.reform) or before, made.changes)

    def _recall(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """As the latest. The one longest unused makes room."""
        found = self._kept[key] = self._kept.pop(key) if key in self._kept else make()
        if len(self._kept) > MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return found


def _of_finances(views: RunViews, *others: str) -> Tables:
    return views.tables([*OF_EACH_RUN, *others]) | {"settlements": settlements(views.to_horizon)}


def _shown(tables: Tables) -> Tables:
    return {view: table for view, table in tables.items() if view in (*TOTALS, *OF_PEOPLE)}


def _key(job: Job) -> Hashable:
    return job.scenario.rules.digest(), job.sample, job.seed
