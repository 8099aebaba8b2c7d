"""Getting a run from the store, or making and storing it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd
from sqlalchemy import Row

from ....calibration.support.arguments import checked
from ....calibration.support.errors import InputError
from ....calibration.support.tables import calibration_version
from ....institutions.rules import Rules
from ...scenarios import Settings, load_scenario
from ...scenarios.resolve import Reference
from ...scenarios.stored import save_definitions, unsaved_definitions
from ...store import defaults
from ...store.database import Database, Store
from ...store.frozen import frozen_rules
from ...store.plugin_views import declared_table
from ...store.provenance import code_version, plugin_difference
from ...store.records import complete_run, find_run, numbered_run, save_run
from ...store.results import is_of_lives, read_results
from ...store.schema.outcomes import FINANCE_VIEWS
from .histories import BirthYears, birth_years_in, check_room, lacking, save_histories
from .jobs import Job, Progress, Tables

if TYPE_CHECKING:
    from ...engine.simulation import Simulation


@dataclass(frozen=True)
class Run:
    """A stored run. Its results are read from the store when asked for.

    `edited` names the scenarios under it whose rules were edited in SQL. None means it was not recorded.
    """

    id: int
    scenario: str
    description: str
    seed: int
    sample: int
    replicates: int
    version: str
    calibration: str
    created_at: str
    store: Store = field(compare=False)
    plugins: str = ""
    edited: str | None = ""

    @classmethod
    def of(cls, record: Row[Any], store: Store) -> "Run":
        columns = record._asdict() | {"id": record.run_id, "store": store}
        return cls(**{each.name: columns[each.name] for each in fields(cls)})

    @property
    def finances_only(self) -> bool:
        """Whether only its finances are stored so far."""
        with self.store.reading() as connection:
            return bool(numbered_run(connection, self.id, self.store).finances_only)

    @checked
    def table(self, view: str) -> pd.DataFrame:
        """This run's rows of a view, such as "summary", "annual" or "people".

        A run that was made for its finances only is completed first, if the view needs that.
        """
        if is_of_lives(view) and self.finances_only:
            self._complete(view)
        return read_results(self.store, view, self.id)

    @property
    def rules(self) -> Rules:
        """The rules as they were when it ran."""
        return self._frozen_rules

    @cached_property
    def _frozen_rules(self) -> Rules:
        with self.store.reading() as connection:
            return frozen_rules(connection, self.id)

    def _complete(self, view: str) -> None:
        from ..views.on_demand import result_tables

        if self.replicates > 1:
            raise InputError(
                f"run {self.id} pools finances only, so it has no {view}; run it again without that"
            )
        self.store.backend.check_writable()
        tables = result_tables(self.simulation(), people="person_id" in declared_table(view).c)
        with self.store.writing() as connection:
            complete_run(connection, numbered_run(connection, self.id, self.store), tables)

    @checked
    def simulation(self, progress: Progress | None = None) -> "Simulation":
        """Every person's every year, which is not stored, made again from the frozen rules."""
        from ...engine.simulation import simulate

        if difference := plugin_difference(self.plugins):
            raise InputError(
                f"{self.store.name}: run {self.id} was made {difference}, so it cannot be simulated again; "
                "install the same plug-ins, or run its scenario afresh"
            )
        if (self.version, self.calibration) != (code_version(), calibration_version()):
            raise InputError(
                f"{self.store.name}: run {self.id} was made by version {self.version}, whose lives "
                "this one cannot draw again; run its scenario afresh"
            )
        if self.replicates > 1:
            raise InputError(f"{self.store.name}: run {self.id} pools several samples; use one of them")
        return simulate(self.rules, self.sample, self.seed, progress=progress)


def run(
    scenario: Reference = defaults.SCENARIO,
    *,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    people: bool = True,
    finances_only: bool = False,
    histories: BirthYears = None,
    progress: Progress | None = None,
) -> Run:
    """Simulate a scenario and store the results, unless the store already holds that very run.

    `set` changes rules as a file's `[rules]` would. `people=False` stores aggregates only.
    `finances_only` stores the funds' and the Treasury's views, and leaves the rest until they are asked for.
    `histories` stores `person_years` for some birth years: 1975, "1970-1979" or "all".
    """
    store = Store(db)
    job = Job.checked(load_scenario(scenario, store, set), sample, seed, people, finances_only)
    return run_job(store, with_histories(job, histories), progress)


def with_histories(job: Job, asked: BirthYears) -> Job:
    years = birth_years_in(asked, int(job.scenario.rules.horizon_year[-1]))
    if years and job.finances_only:
        raise InputError("--histories needs people's whole lives; leave out --finances-only")
    return replace(job, histories=years)


def run_job(
    store: Store, job: Job, progress: Progress | None, on_finances: Callable[[Tables], None] | None = None
) -> Run:
    """`on_finances` is given the funds' views of a new run as soon as they are known, if more is to come."""
    if found := find(store, job):
        remember(store, job)
        with store.reading() as connection:
            job = replace(job, histories=lacking(connection, found.id, job.histories))
        if not job.histories:
            return found
    store.backend.check_writable()
    if job.histories:
        check_room(store, job.lives(progress), job.histories)
    views = job.views(progress)
    if not found:
        if on_finances and not job.finances_only:
            on_finances(views.tables(FINANCE_VIEWS))
        tables, views = job.wanted(views), views if job.histories else None  # the run's arrays go with it
        if progress:
            progress("Storing", 0, 1)
        found = save(store, job, tables)
    if views:
        save_histories(store, found.id, views, job.histories, progress)
    return found


def stored_run(run_id: int | str, *, db: Database = None) -> Run:
    """An earlier run, by its number."""
    store = Store(db)
    store.require()
    with store.reading() as connection:
        found = Run.of(numbered_run(connection, run_id, store), store)
    store.note_edited_runs([found.id])
    return found


def sql(query: str, params: Mapping[str, Any] | None = None, *, db: Database = None) -> pd.DataFrame:
    """The result of one statement that only reads. `params` fill its `:name` places."""
    store = Store(db)
    frame = store.frame(query, params)
    if "run_id" in frame:
        store.note_edited_runs(frame[["run_id"]].to_numpy())
    return frame


def find(store: Store, job: Job, replicates: int = 1) -> Run | None:
    if not store.exists():
        return None
    with store.reading() as connection:
        record = find_run(connection, job.key(replicates))
    if (
        not record
        or (job.people and not record.has_people)
        or (record.finances_only and not job.finances_only)
    ):
        return None
    return Run.of(record, store)


def save(store: Store, job: Job, tables: Tables, replicates: int = 1) -> Run:
    """The scenario is written with its run, so that one which cannot run leaves nothing behind."""
    scenario = job.scenario
    with store.writing() as connection:
        save_definitions(connection, scenario.definitions)
        run_id = save_run(
            connection, job.key(replicates), scenario.description, scenario.rules, tables, job.finances_only
        )
        return Run.of(numbered_run(connection, run_id, store), store)


def remember(store: Store, job: Job) -> None:
    """Keep the stored scenario in step with its file. Where it is, a read-only store will do."""
    with store.reading() as connection:
        changed = unsaved_definitions(connection, job.scenario.definitions)
    if changed:
        with store.writing() as connection:
            save_definitions(connection, changed)
