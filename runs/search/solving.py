"""The value of a rule that meets a target."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import LATEST_HORIZON
from ...institutions.rules import Rules, find_rule
from ..results.running.jobs import Job, Progress, Tables
from ..results.running.stored_runs import Run, run_job
from ..scenarios import Settings, load_scenario
from ..scenarios.cautions import warn_of_trials
from ..scenarios.checked import nearest
from ..scenarios.resolve import Reference
from ..scenarios.settings import as_mapping, takes_whole_numbers
from ..store import defaults
from ..store.database import Database, Store
from .roots import Search

# Each column of `summary` that can be a target, and how close counts as meeting it.
TOLERANCES = {
    "actuarial_balance_pct": 0.0005,
    "final_year_balance_pct": 0.0005,
    "summarized_income_rate_pct": 0.0005,
    "summarized_cost_rate_pct": 0.0005,
    "payable_at_depletion_pct": 0.005,
    "payable_final_year_pct": 0.005,
    "depletion_year": 0,
    "unfunded_obligation": 5e9,
}
FUNDS = ("oasi", "di", "oasdi")


@dataclass(frozen=True)
class Solution:
    """`met` is false where the measure jumps over the target, so that `value` only comes closest."""

    rule: str
    value: float
    measure: str
    target: float
    achieved: float
    met: bool
    trials: int
    run: Run


def solve(
    rule: str,
    scenario: Reference = defaults.SCENARIO,
    *,
    target: Settings = None,
    fund: str = "oasdi",
    between: tuple[float, float] | None = None,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    progress: Progress | None = None,
) -> Solution:
    """Find the value of `rule` at which a column of `summary` meets `target`, and store that run.

    The default target is a 75-year balance of zero. Every trial uses the same people.
    """
    store = Store(db)
    measure, goal = _target(target, fund)
    base = Job.checked(load_scenario(scenario, store), sample, seed, people=False)
    fixed = as_mapping(set)
    start, step, low, high = _bounds(rule, base.scenario.rules, between)
    store.backend.check_writable()
    trials: dict[float, tuple[Job, Tables]] = {}

    def gap(value: float) -> float:
        if progress:
            progress(f"Trying {rule} = {value:g}", len(trials), len(trials) + 2)
        job = replace(base, scenario=base.scenario.with_settings(fixed | {rule: value}))
        trials[value] = job, replace(job, finances_only=True).views().tables(["summary"])
        return _measured(trials[value][1], measure, fund) - goal

    search = Search(gap, TOLERANCES[measure], takes_whole_numbers(rule))
    found = search.solve(start, step, low, high)
    value = search.best()
    warn_of_trials(base.scenario, [job.scenario for job, _ in trials.values()])
    achieved = _measured(trials[value][1], measure, fund)
    if not found:
        raise InputError(
            f"no value of {rule} from {low:g} to {high:g} gives {measure} = {goal:g}: the closest found is "
            f"{achieved:.4g}, at {value:g}; change the target, or combine it with another reform"
        )
    stored = run_job(store, trials[value][0], progress)
    return Solution(rule, value, measure, goal, achieved, search.gap(value) == 0, len(trials), stored)


def _target(target: Settings, fund: str) -> tuple[str, float]:
    if fund not in FUNDS:
        raise InputError(f"--fund is {quoted(fund)}; use one of {', '.join(FUNDS)}")
    terms: Mapping[str, object] = as_mapping(target, "--target") or {"actuarial_balance_pct": 0}
    (measure, goal), *others = terms.items()
    if measure not in TOLERANCES:
        fix = nearest(measure, TOLERANCES) or f"use one of {', '.join(TOLERANCES)}"
        raise InputError(f"--target: there is no measure {quoted(measure)}; {fix}")
    if others or not isinstance(goal, int | float) or not abs(goal) < 1e300:
        raise InputError("--target: give one measure and a number, as in actuarial_balance_pct=0")
    return measure, float(goal)


def _measured(tables: Tables, measure: str, fund: str) -> float:
    value = tables["summary"].set_index("fund")[measure][fund]
    if pd.isna(value):  # the fund never runs out
        return LATEST_HORIZON + 1 if measure == "depletion_year" else 100
    return float(value)


def _bounds(key: str, rules: Rules, between: tuple[float, float] | None) -> tuple[float, float, float, float]:
    """Where to start, the first step, and the lowest and highest values to try."""
    name, _, term = key.partition(".")
    rule = find_rule(name)
    if rule.choices and term != "start":
        raise InputError(
            f"{name} is a choice, so it has no value to solve for; try each with `bendpoint sweep`"
        )
    low, high = rule.range
    later = rules.series[name][rules.first_reform_year :]
    start = float(later[0])
    step = min((high - low) / 50, abs(start) / 10 if abs(start) > 1 else 1000)
    if term == "change":
        start, low, high = 0, low - float(later.min()), high - float(later.max())
    elif term in ("start", "phase_in"):
        low, high = (rules.first_reform_year, rules.valuation_years[-1]) if term == "start" else (1, 75)
        start = low
        step = 10
    if between is not None:
        low, high = between
        if not low < high:
            raise InputError(f"--between is {low:g}:{high:g}; put the lower number first")
        start, step = low, high - low
    return start, max(step, float(takes_whole_numbers(key))), low, high
