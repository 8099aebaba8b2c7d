"""The share of scheduled benefits that each Trust Fund can pay, from a run of the whole population."""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import YEARS
from ..results.running.jobs import Progress
from ..results.running.stored_runs import run
from ..scenarios import Scenario
from ..store.database import Database

FUNDS = ("oasi", "di")


def payable_shares(scenario: Scenario, db: Database, sample: int | None, progress: Progress | None) -> Floats:
    """Indexed [fund, year of payment]. The share of the run's last year holds after it."""
    annual = run(scenario, db=db, sample=sample, finances_only=True, progress=progress).table("annual")
    annual["share"] = annual.benefits_payable / annual.benefits.where(annual.benefits > 0)
    by_year = annual.pivot(index="year", columns="fund", values="share").reindex(np.arange(YEARS))
    return by_year[list(FUNDS)].ffill().fillna(1.0).to_numpy(float).T
