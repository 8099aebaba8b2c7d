"""Who holds an account, and for how long."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...calibration.arrays import Flags, Floats, Ints
from ...calibration.timeline import AGES
from ...institutions.funded.annuities import LifeTable

AGE = np.arange(AGES)


@dataclass(frozen=True)
class Members:
    """One cohort. Times are in years since 1 January of the birth year, so age 62 runs from 62 to 63.

    Money moves at year ends. An account closes at the end of the year of death or of the year before
    retirement, whichever comes first.
    """

    weight: Floats
    retirement: Floats
    death: Floats

    @cached_property
    def closing_age(self) -> Ints:
        return np.minimum(self.retirement - 1, self.death).astype(int)

    @cached_property
    def annuitizes(self) -> Flags:
        return self.death.astype(int) > self.closing_age

    @cached_property
    def saving(self) -> Flags:
        return self.closing_age[:, None] >= AGE

    @cached_property
    def years_retired(self) -> Floats:
        """The part of each age spent alive and retired."""
        years = np.minimum(self.death[:, None], AGE + 1.0)
        years -= np.maximum(self.retirement[:, None], AGE * 1.0)
        return np.maximum(years, 0, out=years)

    @cached_property
    def life_table(self) -> LifeTable:
        """The cohort's own, which follows whatever mortality the scenario assumes."""
        age = self.death.astype(int)
        deaths = np.bincount(age, self.weight, AGES + 1)
        last_years = np.bincount(age, self.weight * (self.death - age), AGES + 1)
        survivors = np.cumsum(deaths[::-1], dtype=np.float64)[::-1][1:]
        return LifeTable(survivors + last_years[:AGES], survivors)

    def total_at_closing(self, amounts: Floats) -> Floats:
        """The cohort's total, by age, of one amount for each member that falls when the account closes."""

        def by_age(weighted: Floats) -> Floats:
            return np.bincount(self.closing_age, weighted, AGES).astype(float)

        return np.apply_along_axis(by_age, -1, amounts * self.weight)
