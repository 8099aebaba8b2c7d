"""Re-pricing, checked against full runs on the same paths."""

import gc

import numpy as np
import pandas as pd

from ...agents.threads import Progress
from ...calibration.paths import Shocks
from ...calibration.timeline import FIRST_PROJECTED_YEAR
from ..funded.treasury import treasury_table
from ..outcomes.finances import COMBINED, Finances
from ..simulation import simulate
from .books import Outcomes
from .economies import Economies
from .repricing import Repricer


def repricing_errors(repricer: Repricer, shocks: Shocks, progress: Progress | None = None) -> pd.DataFrame:
    """For each path and year, re-pricing less a full run, in percent of that run's gross scheduled cost."""
    economies, outcomes, rows = Economies.shocked(repricer.rules, shocks), repricer.outcomes(shocks), []
    for path in range(len(economies)):
        if progress:
            progress("Checking against full runs", path, len(economies))
        full = Finances(simulate(economies.rules_of(path), repricer.sample, repricer.seed))
        rows.append(_errors(outcomes, path, full))
        del full
        gc.collect()
    return pd.concat(rows, ignore_index=True)


def _errors(outcomes: Outcomes, path: int, full: Finances) -> pd.DataFrame:
    years = np.arange(FIRST_PROJECTED_YEAR, full.simulation.model.horizon + 1)
    accounts, treasury = full.accounts[COMBINED], treasury_table(full)
    gross = (accounts["benefits"] + accounts["overhead"])[years]
    cost = outcomes.yearly["cost"][path] - accounts["cost"][years]
    net_cost = outcomes.yearly["net_cost"][path] - treasury.net_cost.to_numpy()
    errors = {"cost_error_pct": 100 * cost / gross, "treasury_error_pct": 100 * net_cost / gross}
    return pd.DataFrame({"path": path + 1, "year": years, **errors})
