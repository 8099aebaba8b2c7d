"""`risk`: a scenario's outcomes on many economic paths, stored with its run."""

from dataclasses import asdict
from typing import NamedTuple

import pandas as pd

from ...calibration.paths import PathSettings, draw_shocks
from ...calibration.paths.shocks import check_between
from .. import defaults
from ..analyses import Analysis, find_analysis, save_analysis, simulated_run
from ..distribution.comparing import on_one_horizon
from ..jobs import Job, Progress, Tables
from ..running import Run
from ..scenarios import Settings, load_scenario
from ..scenarios.resolve import Reference
from ..store.database import Database, Store
from .books import Outcomes
from .checking import repricing_errors
from .economies import uncertain_years
from .repricing import Repricer, RunTotals, check_paths_fit, real_wage_spread
from .tables import pair_tables, risk_tables

HELD_FIXED = (
    "Demography is held fixed: births, deaths, migration, work, disability and claiming "
    "are the same on every path."
)
MOST_CHECKS = 100


def risk(
    scenario: Reference = defaults.SCENARIO,
    *,
    against: Reference | None = None,
    paths: int = defaults.PATHS,
    process: str = "arma",
    path_seed: int = defaults.SEED,
    volatility: float = 1.0,
    kappa: float = defaults.KAPPA,
    block_years: int = 5,
    check: int = 0,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Analysis:
    """Re-price a scenario's run on many economies, and store the spread of its outcomes.

    `against` is a baseline to meet the same paths. `check` also makes full runs on that many of them.
    """
    settings = PathSettings(paths, process, path_seed, float(volatility), float(kappa), block_years)
    check_between("check", check, 0, min(paths, MOST_CHECKS))
    store = Store(db)
    scenarios = [load_scenario(scenario, store, set)] + (
        [] if against is None else [load_scenario(against, store)]
    )
    job, *base_jobs = (Job.checked(each, sample, seed, people=False) for each in on_one_horizon(*scenarios))
    check_paths_fit(paths, job.scenario.rules)
    terms = asdict(settings) | {"held_fixed": HELD_FIXED}
    found = find_analysis(store, job, "risk_analyses", terms)
    if found and not (base_jobs or check):
        return found
    plan = _assess(store, job, settings, check, progress)
    if not base_jobs:
        return save_analysis(plan.run, "risk_analyses", terms, plan.tables)
    base = _assess(store, base_jobs[0], settings, 0, progress)
    save_analysis(base.run, "risk_analyses", terms, base.tables)
    tables = plan.tables | pair_tables(base.outcomes, plan.outcomes, plan.groups)
    return save_analysis(plan.run, "risk_analyses", terms, tables, base.run)


class _Assessed(NamedTuple):
    run: Run
    outcomes: Outcomes
    groups: pd.DataFrame
    tables: Tables


def _assess(
    store: Store, job: Job, settings: PathSettings, check: int, progress: Progress | None
) -> _Assessed:
    run, simulation = simulated_run(store, job, progress)
    whole = RunTotals(simulation)
    del simulation  # most of the memory
    if progress:
        progress("Probing the benefit engine", 0, 1)
    repricer = Repricer(whole, job.sample, job.seed, real_wage_spread(settings, whole.rules))
    shocks, groups = draw_shocks(settings, uncertain_years(whole.rules)), repricer.retirees.groups()
    tables = (
        {"risk_checks": repricing_errors(repricer, shocks.of_paths(slice(check)), progress)} if check else {}
    )
    outcomes = repricer.outcomes(shocks, progress)
    return _Assessed(run, outcomes, groups, tables | risk_tables(outcomes, groups))
