"""A population too large for one machine: independent samples, pooled into one run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...calibration.errors import InputError
from .. import defaults
from ..jobs import Job, Progress, Tables, whole_number
from ..running import Run, find, remember, save
from ..scenarios import Settings, load_scenario
from ..scenarios.resolve import Reference
from ..store.database import Database, Store
from ..store.results import aggregate_views
from ..store.schema import RESULT_TABLES
from .batch import run_all
from .workers import Failure

MOST_REPLICATES = 1000

# Here a row that a sample lacks is a zero; elsewhere it is unknown.
_TOTALS = ("ledger", "cohort_years", "beneficiaries")
# Ratios of sums in `cohort_outcomes`, made again from the pooled sums.
_RATIOS = {
    "benefit_tax_ratio": ("pv_benefits", "pv_taxes"),
    "benefit_tax_ratio_payable": ("pv_benefits_payable", "pv_taxes"),
    "benefit_tax_ratio_shared": ("pv_benefits_shared", "pv_taxes_shared"),
}


def pooled_run(
    scenario: Reference,
    replicates: int,
    *,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Run:
    """Run a scenario with `replicates` seeds from `seed` up, and store their pooled aggregates."""
    store = Store(db)
    loaded = load_scenario(scenario, store, set)
    jobs = [Job.checked(loaded, sample, each, people=False) for each in replicate_seeds(seed, replicates)]
    if found := find(store, jobs[0], replicates):
        remember(store, jobs[0])
        return found
    finished = dict(run_all(store, jobs, workers, scheduler, progress))
    runs = []
    for place in sorted(finished):  # in a fixed order, so that sums do not depend on the workers
        if isinstance(result := finished[place], Failure):
            raise InputError(f"seed {jobs[place].seed}: {result.message}")
        runs.append(result)
    if replicates == 1:
        return runs[0]
    views = aggregate_views(store, runs[0].id)
    samples = {view: [run.table(view).drop(columns=["run_id", "scenario"]) for run in runs] for view in views}
    return save(store, jobs[0], pool(samples), replicates)


def replicate_seeds(seed: int, replicates: int) -> range:
    return range(seed, seed + whole_number("--replicates", replicates, 1, MOST_REPLICATES))


def standard_error(values: "pd.api.typing.SeriesGroupBy") -> pd.Series:
    """Of the mean over replicates."""
    return values.std() / np.sqrt(values.count())


def pool(samples: dict[str, list[pd.DataFrame]]) -> Tables:
    """Means over the samples, so totals still add up and the ledger still balances."""
    tables = {view: _mean(view, frames) for view, frames in samples.items()}
    outcomes = tables["cohort_outcomes"]
    for ratio, (benefits, taxes) in _RATIOS.items():
        outcomes[ratio] = outcomes[benefits] / outcomes[taxes].where(outcomes[taxes] > 0)
    annual = tables["annual"]
    depleted = annual[annual.reserves < 0].groupby("fund").year.min()
    stacked = pd.concat(samples["summary"]).astype({"depletion_year": float})
    years = stacked.groupby("fund").depletion_year
    agreed = years.min().where(years.nunique(dropna=False) == 1)
    tables["summary"]["depletion_year"] = tables["summary"].fund.map(agreed.fillna(depleted))
    errors = standard_error(stacked.melt("fund", var_name="measure").groupby(["fund", "measure"]).value)
    tables["sampling_errors"] = errors.rename("standard_error").reset_index()
    return tables


def _mean(view: str, frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    key = [column.name for column in RESULT_TABLES[view].primary_key if column.name != "run_id"]
    stacked = pd.concat(frames).set_index(key)
    numbers = stacked.select_dtypes("number").astype(float)
    if view in _TOTALS:
        pooled = numbers.groupby(key).sum() / len(frames)
    elif "people" in numbers:  # means per person, so each sample counts by its people
        weights = numbers.notna().mul(numbers.people, axis=0)
        pooled = (numbers * weights).groupby(key).sum() / weights.groupby(key).sum()
        pooled["people"] = numbers.people.groupby(key).sum() / len(frames)
    else:
        pooled = numbers.groupby(key).mean()
    words = stacked.drop(columns=list(numbers.columns)).groupby(key).first()
    return pooled.join(words).reset_index()
