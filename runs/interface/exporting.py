"""Any view as a CSV or Parquet file."""

from collections.abc import Iterator, Sequence
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.outputs import check_input, not_reading, output_path, replacing
from ...calibration.support.tables import calibration_files
from ..results.running.jobs import Job, Progress
from ..results.running.stored_runs import find, run, with_histories
from ..scenarios import Settings, load_scenario
from ..scenarios.checked import nearest
from ..scenarios.resolve import Reference
from ..store import defaults
from ..store.database import Database, Store
from ..store.plugin_views import declared_views, stored_layouts
from ..store.results import read_results
from ..store.schema import RESULT_TABLES
from .writing import csv_text


def export(
    view: str,
    *scenarios: Reference,
    output: str | PathLike[str],
    db: Database = None,
    sample: int | None = None,
    seed: int | None = None,
    set: Settings = None,
    progress: Progress | None = None,
) -> int:
    """Write a view to a .csv or .parquet file, and return the number of rows.

    It holds every stored run, unless scenarios, `sample`, `seed` or `set` pick runs, which are made if new.
    `person_years` is everyone's, simulated afresh, whether it is stored or not.
    """
    path, store, view = output_path(output, ".csv", ".parquet"), Store(db), view.lower()
    with not_reading(path):
        for shipped in calibration_files():
            check_input(shipped)
        stored = store.frame("SELECT run_id FROM runs").run_id.tolist() if store.exists() else []
        picks = (
            scenarios or set or sample is not None or seed is not None or not stored or view == "person_years"
        )
        loaded = [load_scenario(each, store, set) for each in scenarios or [defaults.SCENARIO] if picks]
    if view not in store.views() and view not in declared_views():
        known = sorted({*store.views(), *declared_views()})
        fix = nearest(view, known) or f"use one of {', '.join(known)}"
        raise InputError(f"there is no view {quoted(view)}; {fix}")
    seed = defaults.SEED if seed is None else seed
    write = _write_csv if path.suffix.lower() == ".csv" else _write_parquet
    if view == "person_years":
        jobs = [with_histories(Job.checked(each, sample, seed, people=False), "all") for each in loaded]
        with replacing(path) as draft:
            return write(_histories(store, jobs, progress), draft, are_alike=True)
    people = view in ("people", "marriages") or (
        view in declared_views() and "person_id" in declared_views()[view].key
    )
    runs = (
        run(each, db=store, sample=sample, seed=seed, people=people, progress=progress) for each in loaded
    )
    picked = list(dict.fromkeys(done.id for done in runs))
    if not picked:
        store.note_edited_runs()
    with replacing(path) as draft:
        return write(_parts(store, view, sorted(stored), picked), draft)


def _histories(store: Store, jobs: Sequence[Job], progress: Progress | None) -> Iterator[pd.DataFrame]:
    """A year at a time. `run_id` is that of the same run, if the database has it."""
    for job in jobs:
        survey, found, done = job.views(progress).whole_survey, find(store, job), 0
        from ..results.views.histories import person_years, years_lived  # once Mesa is in

        total = int(years_lived(survey.simulation.lives).sum())
        for frame in person_years(survey, job.histories):
            frame.insert(0, "run_id", pd.Series(found.id if found else None, frame.index, "Int64"))
            frame.insert(1, "scenario", pd.Series(job.scenario.name, frame.index, "category"))
            yield frame
            done += len(frame)
            if progress:
                progress(f"Writing {job.scenario.name}", done, total)
        del survey


def _parts(store: Store, view: str, stored: Sequence[int], picked: Sequence[int]) -> Iterator[pd.DataFrame]:
    """A run at a time, because rows take far more memory on their way from the database than after."""
    with store.reading() as connection:
        layouts = stored_layouts(connection).get(view, [])
    # Where a plug-in has changed its columns, only the whole view has the same types for every run.
    if view in RESULT_TABLES or len(layouts) == 1 or view not in store.views():
        yield from (read_results(store, view, run_id) for run_id in picked or stored)
    else:
        frame = store.frame(f'SELECT * FROM "{view}"')
        yield frame.loc[frame.run_id.isin(picked)] if picked and "run_id" in frame else frame


def _write_csv(parts: Iterator[pd.DataFrame], path: Path, are_alike: bool = False) -> int:
    rows = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        for number, part in enumerate(parts):
            file.write(csv_text(part, header=number == 0))
            rows += len(part)
    return rows


def _write_parquet(parts: Iterator[pd.DataFrame], path: Path, are_alike: bool = False) -> int:
    """Parts that `are_alike` in their types are written as they come, and others gathered first."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    tables = (pa.Table.from_pandas(part, preserve_index=False).replace_schema_metadata() for part in parts)
    if not are_alike:  # a column that is null throughout one run takes its type from the others
        every = list(tables)
        tables = iter(
            [pa.concat_tables([each for each in every if len(each)] or every, promote_options="permissive")]
        )
    first, rows = next(tables), 0
    repeating: Any = [field.name for field in first.schema if not pa.types.is_floating(field.type)]
    with pq.ParquetWriter(path, first.schema, use_dictionary=repeating) as writer:
        for table in chain([first], tables):
            writer.write_table(table)
            rows += len(table)
    return rows
