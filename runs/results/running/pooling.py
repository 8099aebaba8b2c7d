"""A population too large for one machine: independent samples, pooled into one run."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ....calibration.support.errors import InputError
from ...scenarios import Settings, load_scenario
from ...scenarios.resolve import Reference
from ...store import defaults
from ...store.database import Database, Store
from ...store.plugin_views import declared_table
from ...store.results import aggregate_views, is_of_lives
from ..groups.flags import THIN_SAMPLE
from .batch import run_all
from .jobs import LARGEST_SEED, Job, Progress, Tables, whole_number
from .stored_runs import Run, find, remember, save
from .workers import Failure

MOST_REPLICATES = 1000

# Here a row that a sample lacks is a zero; elsewhere it is unknown.
_TOTALS = ("ledger", "cohort_years", "beneficiaries")
_COUNTS = ["people", "sample_size"]
# Ratios of sums, which are made again from the pooled sums.
_RATIOS = (
    ("cohort_outcomes", "benefit_tax_ratio", "pv_benefits", "pv_taxes"),
    ("cohort_outcomes", "benefit_tax_ratio_payable", "pv_benefits_payable", "pv_taxes"),
    ("cohort_outcomes", "benefit_tax_ratio_shared", "pv_benefits_shared", "pv_taxes_shared"),
    ("lifetime_profiles", "benefit_tax_ratio_net", "pv_benefits_net", "pv_taxes"),
)


def pooled_run(
    scenario: Reference,
    replicates: int,
    *,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    finances_only: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Run:
    """Run a scenario with `replicates` seeds from `seed` up, and store their pooled aggregates."""
    store = Store(db)
    loaded = load_scenario(scenario, store, set)
    first = replace(Job.checked(loaded, sample, seed, False, finances_only), keep=replicates == 1)
    jobs = [replace(first, seed=each) for each in replicate_seeds(seed, replicates)]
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

    def frames(view: str) -> Iterator[pd.DataFrame]:
        return (run.table(view).drop(columns=["run_id", "scenario"]) for run in runs)

    samples = {
        view: frames(view)
        for view in aggregate_views(store, runs[0].id)
        if not (finances_only and is_of_lives(view))
    }
    return save(store, jobs[0], pool(samples), replicates)


def replicate_seeds(seed: int, replicates: int) -> range:
    seeds = range(seed, seed + whole_number("--replicates", replicates, 1, MOST_REPLICATES))
    whole_number("--seed", seed, 0, LARGEST_SEED + 1 - len(seeds))
    return seeds


def standard_error(values: "pd.api.typing.SeriesGroupBy") -> pd.Series:
    """Of the mean over replicates."""
    return values.std() / np.sqrt(values.count())


def pool(samples: Mapping[str, Iterable[pd.DataFrame]]) -> Tables:
    """Means over the samples, so totals still add up and the ledger still balances."""
    summaries = list(samples["summary"])
    tables = {view: _mean(view, frames) for view, frames in {**samples, "summary": summaries}.items()}
    for view, ratio, benefits, taxes in _RATIOS:
        if (table := tables.get(view)) is not None:
            table[ratio] = table[benefits] / table[taxes].where(table[taxes] > 0)
    annual = tables["annual"]
    depleted = annual[annual.reserves < 0].groupby("fund").year.min()
    stacked = pd.concat(summaries).astype({"depletion_year": float})
    years = stacked.groupby("fund").depletion_year
    agreed = years.min().where(years.nunique(dropna=False) == 1)
    tables["summary"]["depletion_year"] = tables["summary"].fund.map(agreed.fillna(depleted))
    errors = standard_error(stacked.melt("fund", var_name="measure").groupby(["fund", "measure"]).value)
    tables["sampling_errors"] = errors.rename("standard_error").reset_index()
    return tables


def _mean(view: str, frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """It holds one sample at a time, and running sums."""
    # With `run_id`, made the same in every sample, a view of one row a run has a key too.
    table, count = declared_table(view), 0
    key = [column.name for column in table.primary_key]
    sums = weights = counted = words = pd.DataFrame()
    for count, frame in enumerate(frames, 1):
        frame = frame.filter(table.columns.keys()).assign(run_id=0).set_index(key)
        numbers = frame.select_dtypes("number").astype(float)
        # Means per person, so each sample counts by its people.
        weight = numbers.people if "people" in numbers and view not in _TOTALS else 1.0
        own = numbers.mul(weight, axis=0), numbers.notna().mul(weight, axis=0), numbers.filter(_COUNTS)
        if count > 1:
            own = tuple(
                new.add(old, fill_value=0) for new, old in zip(own, (sums, weights, counted), strict=True)
            )
        sums, weights, counted = own
        own_words = frame.drop(columns=list(numbers.columns))
        words = own_words if count == 1 else pd.concat([words, own_words]).groupby(key).first()
    pooled = sums.fillna(0) / count if view in _TOTALS else sums / weights
    if "people" in pooled:
        pooled["people"] = counted.people / count
    if "sample_size" in pooled and "thin" in words:
        pooled["sample_size"] = counted.sample_size
        words = words.assign(thin=pooled.sample_size < THIN_SAMPLE)
    return pooled.join(words).sort_index().reset_index().drop(columns="run_id")
