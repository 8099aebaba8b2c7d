"""The pools' years, kept for the results, the solvers and `risk`."""

import numpy as np

from ....agents.plans.new_fund import CohortYear
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.timeline import YEARS
from ....institutions.plans.new_fund.pools import Pools


class History:
    """Arrays are [cohort, calendar year]: dollars, apart from `rates`."""

    def __init__(self, birth_years: Ints) -> None:
        self.birth_years = birth_years
        self.brought: dict[int, CohortYear] = {}
        self.payroll, self.claims, self.contributions, self.annuities, self.kept = self._series(5)
        self.balances, self.annuity_reserves, self.rates = self._series(3)

    def _series(self, count: int) -> list[Floats]:
        return [np.zeros((len(self.birth_years), YEARS), order="F") for _ in range(count)]

    def record(self, year: int, pools: Pools, brought: CohortYear, claims: Floats) -> None:
        """`claims` are the scheduled benefits that each pool stands behind."""
        self.brought[year], self.payroll[:, year], self.claims[:, year] = brought, brought.payroll, claims
        for name in ("contributions", "annuities", "kept", "balances", "annuity_reserves", "rates"):
            getattr(self, name)[:, year] = getattr(pools, name)
