"""A sweep: one run at each point of a design, recorded so that it can resume."""

import hashlib
from collections.abc import Sequence
from contextlib import closing

import pandas as pd
from sqlalchemy import delete, insert, update

from ...calibration.support.errors import InputError
from ..results.running.batch import run_all
from ..results.running.jobs import Job, Progress
from ..results.running.workers import Failure
from ..scenarios import Scenario, Settings, load_scenario
from ..scenarios.cautions import warn_of_trials
from ..scenarios.resolve import Reference
from ..scenarios.settings import as_mapping
from ..store import defaults
from ..store.database import Database, Store
from ..store.frozen import value_columns
from ..store.schema.experiments import parameters, points
from .points import Point, Variations, design

OUTCOMES = ["actuarial_balance_pct", "final_year_balance_pct", "depletion_year", "unfunded_obligation"]


def sweep(
    vary: Variations,
    scenario: Reference = defaults.SCENARIO,
    *,
    latin: int | None = None,
    name: str | None = None,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    people: bool = False,
    finances_only: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Run a scenario at every combination of values: one row a point, with the combined funds' outcome.

    `vary` gives each rule, or "seed", a list of values, "LOW:HIGH:COUNT", or "LOW:HIGH" for a Latin
    hypercube of `latin` points. Stored runs are not repeated. A point that fails has an `error`.
    `finances_only` is as for `run`.
    """
    store = Store(db)
    base = Job.checked(load_scenario(scenario, store), sample, seed, people, finances_only)
    fixed = as_mapping(set)
    plan = design(vary, latin, base.seed)
    if twice := [key for key in plan[0] if key in fixed]:
        raise InputError(f"{twice[0]} is in both --set and --vary; give it once")
    prepared = [_job(base, fixed | point) for point in plan]
    jobs = {place: job for place, job in enumerate(prepared) if isinstance(job, Job)}
    if not jobs and isinstance(prepared[0], Failure):
        raise InputError(prepared[0].message)

    warn_of_trials(base.scenario, [job.scenario for job in jobs.values()])
    name = name or _default_name(base.scenario, (base.sample, base.seed, fixed, plan))
    places = list(jobs)
    with closing(run_all(store, list(jobs.values()), workers, scheduler, progress)) as finished:
        for count, (index, result) in enumerate(finished):
            if count == 0:  # not sooner, so that a cluster that is not there leaves no trace
                _record_plan(store, name, plan, prepared, base.seed)
            outcome = {"error": result.message} if isinstance(result, Failure) else {"run_id": result.id}
            with store.writing() as connection:
                connection.execute(
                    update(points).filter_by(sweep=name, point=places[index] + 1).values(outcome)
                )
    return _results(store, name, plan)


def _job(base: Job, settings: Point) -> Job | Failure:
    changes = {key: value for key, value in settings.items() if key != "seed"}
    try:
        scenario = base.scenario.with_settings(changes, option="--vary")
        return Job.checked(
            scenario, base.sample, settings.get("seed", base.seed), base.people, base.finances_only
        )
    except InputError as error:
        return Failure(str(error))


def _default_name(scenario: Scenario, terms: object) -> str:
    return (
        f"{scenario.name}-{hashlib.sha256(repr((scenario.rules.digest(), terms)).encode()).hexdigest()[:6]}"
    )


def _record_plan(
    store: Store, name: str, plan: list[Point], jobs: Sequence[Job | Failure], seed: int
) -> None:
    rows = [
        {"sweep": name, "point": number}
        | (
            {"seed": job.seed, "error": None}
            if isinstance(job, Job)
            else {"seed": seed, "error": job.message}
        )
        for number, job in enumerate(jobs, start=1)
    ]
    values = [
        {"sweep": name, "point": number, "parameter": key} | value_columns(value)
        for number, point in enumerate(plan, start=1)
        for key, value in point.items()
    ]
    with store.writing() as connection:
        for table, new in (points, rows), (parameters, values):
            connection.execute(delete(table).filter_by(sweep=name))
            connection.execute(insert(table), new)


def _results(store: Store, name: str, plan: list[Point]) -> pd.DataFrame:
    stored = store.frame(
        f"""SELECT DISTINCT sweep, point, run_id, seed, {", ".join(OUTCOMES)}, error
        FROM sweep_results WHERE sweep = :name ORDER BY point""",
        {"name": name},
    )
    stored = stored.astype(dict.fromkeys(OUTCOMES, float)).astype(
        {"run_id": "Int64", "depletion_year": "Int64"}
    )
    varied = pd.DataFrame(plan).drop(columns="seed", errors="ignore")
    return pd.concat([stored.iloc[:, :4], varied, stored.iloc[:, 4:]], axis=1)
