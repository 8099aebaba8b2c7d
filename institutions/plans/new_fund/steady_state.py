"""Closed forms for identical workers in a steadily growing economy (Modigliani et al., tables 1A and 1B)."""

from typing import NamedTuple

import numpy as np

from ....calibration.support.arrays import Floats


class StylizedLife(NamedTuple):
    """Contributions fall at the end of each working year, and a level real pension starts a year later."""

    retired_years: int
    wage_growth: float = 0
    working_years: int = 40
    replacement_rate: float = 0.5

    def wages(self) -> Floats:
        return _powers(self.wage_growth, self.working_years)

    def pension(self) -> float:
        """The paper's mean wage includes that of the first year of retirement."""
        return self.replacement_rate * float(_powers(self.wage_growth, self.working_years + 1).mean())

    def funded_contribution(self, real_return: float) -> float:
        saved = self.wages() @ _powers(real_return, self.working_years)[::-1]
        annuity_price = (1 / _powers(real_return, self.retired_years + 1)[1:]).sum()
        return float(self.pension() * annuity_price / saved)

    def paygo_cost(self, population_growth: float) -> float:
        """Pensions over payroll, where the newest pension is set on the mean of the working years' wages."""
        workers = _powers(population_growth, self.working_years).sum()
        retirees = 1 / _powers(population_growth, self.retired_years + 1)[1:]
        pensions = self.replacement_rate * self.wages().mean() / _powers(self.wage_growth, self.retired_years)
        return float(retirees @ pensions / (workers * self.wages()[-1]))

    def mature_pensions(self) -> float:
        """A mature fund's pensions over payroll, with no population growth."""
        wages_since = _powers(self.wage_growth, self.working_years + self.retired_years)[self.working_years :]
        return float((self.pension() / wages_since).sum() / self.working_years)

    def mature_assets(self, real_return: float) -> float:
        """Year-end assets over payroll: their return, net of growth, pays what contributions do not."""
        net_return = (1 + real_return) / (1 + self.wage_growth) - 1
        return (self.mature_pensions() - self.funded_contribution(real_return)) / net_return


def _powers(rate: float, count: int) -> Floats:
    return (1 + rate) ** np.arange(count, dtype=float)
