"""A reform beside current law, in memory. Nothing is written to the database."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import pandas as pd

from ....institutions.rules import Rules
from ...results.comparison.comparing import on_one_horizon
from ...results.comparison.pairs import Pair
from ...results.comparison.solvency import TOTALS as OF_EACH_RUN
from ...results.comparison.solvency import changes_in_totals
from ...results.running.jobs import Job, Progress, Tables
from ...scenarios import Scenario
from ...scenarios.resolve import scenario_of
from ...scenarios.shipped import builtin_definition
from ...store import defaults
from ...store.schema import RESULT_TABLES
from ..report.views import BASELINE, REFORM

TOTALS = (*OF_EACH_RUN, "solvency_changes", "budget_changes")
OF_PEOPLE = (
    *("beneficiaries", "income_profiles", "lifetime_profiles", "plan_results"),
    *("benefit_changes", "tax_changes", "poverty_changes", "lifetime_changes"),
)
MOST_KEPT = 8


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
        self.current_law = scenario_of(builtin_definition(defaults.SCENARIO))
        self._kept: dict[Hashable, Tables] = {}

    def score(self, reform: Scenario, sample: int, seed: int, of_people: bool, progress: Progress) -> Score:
        """Without `of_people` it has only the views in TOTALS, in less than half the time."""
        jobs = [
            Job.checked(each, sample, seed, people=False) for each in on_one_horizon(self.current_law, reform)
        ]
        if of_people:
            before, after, changes = self._people(*jobs, progress=progress)
        else:
            (before, after), changes = (self._totals(job, progress) for job in jobs), {}
        totals = changes_in_totals(before, after)
        totals["solvency_changes"] = totals["solvency_changes"].drop(columns="response")
        rules = [job.scenario.rules for job in jobs]
        return Score(Side(BASELINE, rules[0], before), Side(REFORM, rules[1], after), changes | totals)

    def _totals(self, job: Job, progress: Progress) -> Tables:
        if found := self._recall(_key(job)):
            return found
        return self._keep(_key(job), replace(job, finances_only=True).views(progress).tables(OF_EACH_RUN))

    def _people(self, base: Job, reform: Job, *, progress: Progress) -> tuple[Tables, Tables, Tables]:
        keys = _key(base), _key(reform), (_key(base), _key(reform))
        before, after, changes = (self._recall(key) for key in keys)
        has_base, has_reform = ("income_profiles" in each for each in (before, after))
        if not (has_base and has_reform and changes):
            stored = before if has_base else {}, after if has_reform else {}
            made = Pair(base, reform, defaults.COMPARED_YEARS, stored, with_response=False).work(progress)
            found = zip(keys, made, (before, after, changes), strict=True)
            before, after, changes = (self._keep(key, new or old) for key, new, old in found)
        return before, after, changes

    def _recall(self, key: Hashable) -> Tables:
        return self._keep(key, self._kept[key]) if key in self._kept else {}

    def _keep(self, key: Hashable, tables: Tables) -> Tables:
        """As the latest. The one longest unused makes room."""
        self._kept.pop(key, None)
        self._kept[key] = {view: table for view, table in tables.items() if view in (*TOTALS, *OF_PEOPLE)}
        if len(self._kept) > MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return self._kept[key]


def _key(job: Job) -> Hashable:
    return job.scenario.rules.digest(), job.sample, job.seed
