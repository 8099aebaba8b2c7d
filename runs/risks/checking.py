"""Re-pricing, checked against full runs on the same paths."""

import pandas as pd

from ...calibration.markets.paths import Shocks
from ...calibration.support.arrays import Floats
from ...calibration.support.threads import Progress
from ..engine.simulation import Simulation, simulate
from .economies import Economies
from .outcomes import Outcomes
from .repricing import Repricer


def repricing_errors(
    repricer: Repricer, shocks: Shocks, progress: Progress | None = None, demography: Floats | None = None
) -> pd.DataFrame:
    """For each path and year, re-pricing less a full run, in percent of that run's gross scheduled cost."""
    economies = Economies.shocked(repricer.whole.rules, shocks, demography)
    outcomes, rows = repricer.outcomes(shocks, None, demography), []
    for path in range(len(economies)):
        if progress:
            progress("Checking against full runs", path, len(economies))
        full = simulate(
            economies.rules_of(path),
            repricer.sample,
            repricer.seed,
            keep=demography is None,
            whole_lives=False,
        )
        rows.append(_errors(outcomes, path, full))
        del full
    return pd.concat(rows, ignore_index=True)


def _errors(outcomes: Outcomes, path: int, full: Simulation) -> pd.DataFrame:
    years, funds = full.system.books.years, full.system.statement()
    gross = funds.benefits + funds.overhead
    cost = outcomes.yearly["cost"][path] - funds.cost
    net_cost = outcomes.yearly["net_cost"][path] - full.system.treasury.net_cost
    errors = {"cost_error_pct": 100 * cost / gross, "treasury_error_pct": 100 * net_cost / gross}
    return pd.DataFrame({"path": path + 1, "year": years, **errors})
