"""One year's winners and losers, in the form of the tables of SSA's MINT model."""

from typing import Any

import numpy as np
import pandas as pd

from ...calibration.arrays import Floats
from .groups import Groups, members
from .statistics import THIN_SAMPLE, percentiles, ratio

THRESHOLD_PERCENT = 1  # a smaller change counts as neither a cut nor a rise
NEAR_ZERO_BENEFIT = 600  # 2026 dollars a year
NEAR_ZERO_SHARE = 0.1  # of a group: enough to set its 10th or 90th percentile


def benefit_changes(base: Floats, reform: Floats, weight: Floats, groups: Groups) -> pd.DataFrame:
    """A row for each group, from each person's benefits for the year in 2026 dollars."""
    return pd.DataFrame(
        {"characteristic": characteristic, "category": category}
        | _group_changes(base[inside], reform[inside], weight[inside])
        for characteristic, category, inside in members(groups)
    )


def _group_changes(base: Floats, reform: Floats, weight: Floats) -> dict[str, Any]:
    """Of the baseline's beneficiaries. Those whom only the reform pays have no percent change."""
    paid = base > 0
    newly_paid = weight[~paid & (reform > 0)].sum()
    base, reform, weight = base[paid], reform[paid], weight[paid]
    people = weight.sum()
    change = 100 * (reform / base - 1)
    reaches = np.round(np.abs(change), 4) >= THRESHOLD_PERCENT  # benefits are held to seven digits
    low, middle, high = percentiles(change, weight, [10, 50, 90])
    return {
        "percent_with_cut": 100 * ratio(weight[reaches & (change < 0)].sum(), people),
        "percent_with_rise": 100 * ratio(weight[reaches & (change > 0)].sum(), people),
        "percent_change_p10": low,
        "percent_change_p50": middle,
        "percent_change_p90": high,
        "percent_change": 100 * ratio(weight @ (reform - base), weight @ base),
        "base_benefit": ratio(weight @ base, people),
        "reform_benefit": ratio(weight @ reform, people),
        "newly_paid": newly_paid,
        "people": people,
        "sample_size": len(base),
        "thin": len(base) < THIN_SAMPLE,
        "near_zero_base": bool(weight[base < NEAR_ZERO_BENEFIT].sum() >= NEAR_ZERO_SHARE * people),
    }
