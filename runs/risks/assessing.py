"""`risk`: a scenario's outcomes on many economic paths, stored with its run."""

from dataclasses import asdict
from typing import NamedTuple

import pandas as pd

from ...calibration.markets.paths import PathSettings, draw_demography, draw_shocks
from ...calibration.markets.paths.shocks import check_between, named_sources
from ..results.comparison.comparing import on_one_horizon
from ..results.running.analyses import Analysis, find_analysis, save_analysis, simulated_run
from ..results.running.jobs import Job, Progress, Tables
from ..results.running.stored_runs import Run
from ..scenarios import Settings, load_scenario
from ..scenarios.resolve import Reference
from ..store import defaults
from ..store.database import Database, Store
from .checking import repricing_errors
from .economies import uncertain_years
from .outcomes import Outcomes
from .repricing import Repricer, check_paths_fit, real_wage_spread
from .sources import held_fixed, sources_table
from .tables import pair_tables, risk_tables
from .totals import RunTotals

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
    vary: str = "all",
    check: int = 0,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Analysis:
    """Re-price a scenario's run on many economies, and store the spread of its outcomes.

    `against` is a baseline to meet the same paths. `check` also makes full runs on that many of them.
    `vary` names the sources of risk, with commas; "economy" holds demography and long-run means fixed.
    """
    settings = PathSettings(
        paths, process, path_seed, float(volatility), float(kappa), block_years, named_sources(vary)
    )
    check_between("check", check, 0, min(paths, MOST_CHECKS))
    store = Store(db)
    scenarios = [load_scenario(scenario, store, set)] + (
        [] if against is None else [load_scenario(against, store)]
    )
    job, *base_jobs = (Job.checked(each, sample, seed, people=False) for each in on_one_horizon(*scenarios))
    check_paths_fit(paths, job.scenario.rules)
    terms = asdict(settings) | {"held_fixed": held_fixed(settings.varied)}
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
    people, tables = draw_demography(settings, uncertain_years(whole.rules)), {}
    if check:
        checked = None if people is None else people[:, :check]
        tables["risk_checks"] = repricing_errors(repricer, shocks.of_paths(slice(check)), progress, checked)
    outcomes = repricer.outcomes(shocks, progress, people)
    tables["risk_sources"] = sources_table(repricer, settings, outcomes)
    return _Assessed(run, outcomes, groups, tables | risk_tables(outcomes, groups))
