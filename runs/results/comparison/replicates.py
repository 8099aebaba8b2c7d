"""Comparisons on independent samples, pooled, with the standard error of each change."""

from collections.abc import Sequence

import pandas as pd

from ...store.schema import RESULT_TABLES
from ...store.schema.distribution import BUDGET_MEASURES, CHANGE_MEASURES, TAX_MEASURES
from ..groups.flags import THIN_SAMPLE
from ..running.pooling import standard_error

# For each view: the columns that get a standard error, and its name.
_ERRORS = {
    "solvency_changes": {"change": "standard_error"},
    "benefit_changes": {measure: f"{measure}_se" for measure in CHANGE_MEASURES},
    "income_changes": {measure: f"{measure}_se" for measure in CHANGE_MEASURES},
    "tax_changes": {measure: f"{measure}_se" for measure in TAX_MEASURES},
    "budget_changes": {measure: f"{measure}_se" for measure in BUDGET_MEASURES},
    "worker_examples": {},
    "poverty_changes": {"change": "standard_error"},
    "lifetime_changes": {"change": "standard_error"},
}


def pool_changes(view: str, samples: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Means over the samples. Each change is paired within its sample, so its error is small."""
    key = [column.name for column in RESULT_TABLES[view].primary_key if not column.name.endswith("run_id")]
    groups = pd.concat(samples).groupby(key)
    pooled = groups[list(samples[0].select_dtypes("float").columns)].mean()
    for column, name in _ERRORS[view].items():
        pooled[name] = standard_error(groups[column])
    if "year_kind" in samples[0]:
        pooled["year_kind"] = groups.year_kind.first()
    if "sample_size" in samples[0]:
        pooled["people"] = groups.people.sum() / len(samples)
        pooled["sample_size"] = groups.sample_size.sum()
        pooled["thin"] = pooled.sample_size < THIN_SAMPLE
    if "near_zero_base" in samples[0]:
        pooled["near_zero_base"] = groups.near_zero_base.mean() >= 0.5
    return pooled.reset_index()
