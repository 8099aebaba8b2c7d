"""`risk`: a scenario's outcomes on many economic paths, stored with its run."""

from dataclasses import asdict
from functools import partial

import pandas as pd

from ...calibration.paths import PathSettings, draw_shocks
from ...calibration.paths.shocks import check_between
from .. import defaults
from ..analyses import Analysis, find_analysis, save_analysis
from ..distribution.comparing import on_one_horizon
from ..jobs import Progress, Tables
from ..running import Run, run
from ..scenarios import Settings, load_scenario
from ..scenarios.resolve import Reference
from ..store.database import Database
from .books import Outcomes
from .checking import repricing_errors
from .economies import uncertain_years
from .repricing import real_wage_spread, repricer_of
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
    scenarios = [load_scenario(scenario, db, set)] + ([] if against is None else [load_scenario(against, db)])
    plan, *bases = (
        run(each, db=db, sample=sample, seed=seed, people=False, progress=progress)
        for each in on_one_horizon(*scenarios)
    )
    terms = asdict(settings) | {"held_fixed": HELD_FIXED}
    if not (bases or check) and (found := find_analysis(plan, "risk_analyses", terms)):
        return found
    plan.store.backend.check_writable()
    outcomes, groups, tables = _assess(plan, settings, check, progress)
    for base in bases:
        base_outcomes, _, base_tables = _assess(base, settings, 0, progress)
        save_analysis(base, "risk_analyses", terms, base_tables)
        tables |= pair_tables(base_outcomes, outcomes, groups)
    return save_analysis(plan, "risk_analyses", terms, tables, *bases)


def _assess(
    stored: Run, settings: PathSettings, check: int, progress: Progress | None
) -> tuple[Outcomes, pd.DataFrame, Tables]:
    simulation, spread = partial(stored.simulation, progress), partial(real_wage_spread, settings)
    repricer = repricer_of(simulation, stored.sample, stored.seed, spread)
    shocks, groups = draw_shocks(settings, uncertain_years(stored.rules)), repricer.retirees.groups()
    checks = (
        {"risk_checks": repricing_errors(repricer, shocks.of_paths(slice(check)), progress)} if check else {}
    )
    outcomes = repricer.outcomes(shocks, progress)
    return outcomes, groups, risk_tables(outcomes, groups) | checks
