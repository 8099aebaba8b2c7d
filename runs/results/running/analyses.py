"""Analyses of a stored run, as `risk` and `value` make them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
from sqlalchemy import Connection, delete, func, select

from ....calibration.support.arguments import checked
from ...engine.simulation import Simulation
from ...store.database import Store
from ...store.results import insert_results, read_results
from ...store.schema import RESULT_TABLES
from ..views.on_demand import result_tables
from .jobs import Job, Progress, Tables
from .stored_runs import Run, find, remember, save


@dataclass(frozen=True)
class Analysis:
    """A stored analysis of a `run`, and the `base` that it was set against, if any."""

    id: int
    run: Run
    base: Run | None = None

    @checked
    def table(self, view: str) -> pd.DataFrame:
        """This analysis's rows of a view, such as "risk_bands" or "value_summary"."""
        rows = read_results(self.run.store, view, self.run.id)
        for column, wanted in (("analysis_id", self.id), ("base_run_id", self.base and self.base.id)):
            if column in rows:
                rows = rows.loc[rows[column] == wanted]
        return rows.reset_index(drop=True)


def find_analysis(store: Store, job: Job, index: str, terms: Mapping[str, Any]) -> Analysis | None:
    """The analysis of the job's run that has these terms in the view `index`."""
    if not (run := find(store, job)):
        return None
    remember(store, job)
    with store.reading() as connection:
        found = _number(connection, run, index, terms)
    return None if found is None else Analysis(found, run)


def simulated_run(store: Store, job: Job, progress: Progress | None) -> tuple[Run, Simulation]:
    """The job's run, stored now if it is not yet, and every person's every year in it."""
    store.backend.check_writable()
    found, simulation = find(store, job), job.simulation(progress)
    return found or save(store, job, result_tables(simulation, people=job.people)), simulation


def save_analysis(
    run: Run, index: str, terms: Mapping[str, Any], tables: Tables, base: Run | None = None
) -> Analysis:
    """All or nothing. An analysis with the same terms keeps its number, and has these tables replaced."""
    with run.store.writing() as connection:
        number = _number(connection, run, index, terms)
        if number is None:
            number = (connection.scalar(select(func.max(RESULT_TABLES[index].c.analysis_id))) or 0) + 1
        for view, frame in {index: pd.DataFrame([terms]), **tables}.items():
            table, keys = RESULT_TABLES[view], {"analysis_id": number}
            if base and "base_run_id" in table.c:
                keys["base_run_id"] = base.id
            connection.execute(delete(table).filter_by(run_id=run.id, **keys))
            insert_results(connection, run.id, {view: frame.assign(**keys)})
    return Analysis(number, run, base)


def _number(connection: Connection, run: Run, index: str, terms: Mapping[str, Any]) -> int | None:
    return connection.scalar(select(RESULT_TABLES[index].c.analysis_id).filter_by(run_id=run.id, **terms))
