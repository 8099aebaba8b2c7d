"""The New Fund's cohort arithmetic, on one identical worker for each birth year."""

import numpy as np
import pandas as pd

from ...agents.accounts.members import AGE, Members
from ...agents.accounts.pool import cohort_pool
from ...calibration.arrays import Floats
from ...calibration.timeline import AGES, FIRST_REFORM_YEAR
from ...institutions.funded.steady_state import StylizedLife
from ...institutions.rules import Change, current_law

RETIREMENT_AGE = 62


def stylized_fund(life: StylizedLife, real_return: float, contribution_rates: Floats) -> pd.DataFrame:
    """`pensions` and year-end `assets` in percent of payroll, for each year of `contribution_rates`."""
    rules = current_law().changed(Change("new_fund_annuities", FIRST_REFORM_YEAR, "individual"))
    worker = Members(np.ones(1), np.full(1, RETIREMENT_AGE), np.full(1, RETIREMENT_AGE + life.retired_years))
    working = worker.saving & (RETIREMENT_AGE - life.working_years <= AGE)
    rates = np.pad(contribution_rates, AGES)
    wages = (1 + life.wage_growth) ** np.arange(len(rates), dtype=float)
    pensions, assets = np.zeros(len(rates)), np.zeros(len(rates))
    for birth in range(len(rates) - AGES):
        years = slice(birth, birth + AGES)
        pool = cohort_pool(
            rules,
            worker,
            working * (rates * wages)[years],
            scheduled=np.zeros((1, AGES)),
            growth=np.full(AGES, 1 + real_return),
            cpi=np.ones(AGES),
            real_rate=real_return,
        )
        pensions[years] += pool.annuity[0]
        assets[years] += pool.balances + pool.annuity_reserves
    amounts = np.array([pensions, assets]) / (life.working_years * wages)
    return pd.DataFrame(100 * amounts[:, AGES:-AGES].T, columns=["pensions", "assets"])
