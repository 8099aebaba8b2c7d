"""What a comparison needs of one simulation, so that two never have to be in memory together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import AGES
from ..outcomes.finances import Finances
from ..outcomes.lifetimes import VALUATION_AGE, Lifetimes
from ..simulation import Simulation
from .groups import TYPE_OF_KIND, Groups, age_groups, categories, lasting_groups, marital_status
from .labels import BENEFIT_TYPES
from .lifetime import lifetime_measures


class Year(NamedTuple):
    """Those born in the last AGES years, who are neighbours in the arrays of lives."""

    scheduled: Floats  # the year's benefits, in 2026 dollars
    payable: Floats
    weight: Floats
    age: Ints
    groups: Groups


class Side:
    def __init__(self, simulation: Simulation) -> None:
        self._simulation, self._people = simulation, simulation.lives.people
        self._lifetimes = Lifetimes(simulation, Finances(simulation).payable_share)
        self._lasting = lasting_groups(
            self._people, self._lifetimes.quintile, self._lifetimes.shared_quintile
        )

    def years(self, years: Sequence[int]) -> dict[int, Year]:
        return {year: self._year(year) for year in years}

    def _year(self, year: int) -> Year:
        rows = np.arange(*np.searchsorted(self._people.birth_year, [year - AGES + 1, year + 1]))
        people = self._people[rows]
        age = year - people.birth_year
        benefits, prices = self._simulation.benefits, self._simulation.economy.cpi[year]
        received = self._simulation.total_benefits[rows, age].astype(float)
        unpaid = benefits.paid[rows, age] * (1 - self._lifetimes.payable_share[year])
        groups = {
            **{name: category[rows] for name, category in self._lasting.items()},
            **age_groups(people.birth_year, year),
            "marital_status": marital_status(people, 12 * year + 11),
            "benefit_type": categories(TYPE_OF_KIND[benefits.kind[rows, age]], BENEFIT_TYPES),
        }
        return Year(received / prices, (received - unpaid) / prices, people.weight, age, groups)

    def lifetime_groups(self) -> Groups:
        return {
            **self._lasting,
            "marital_status": marital_status(self._people, self._people.born + 12 * VALUATION_AGE),
            "benefit_type": categories(self._main_benefit_types(), BENEFIT_TYPES),
        }

    def _main_benefit_types(self) -> Ints:
        """The type that each person draws for the most years."""
        lives, kinds = self._simulation.lives, self._simulation.benefits.kind
        types, none = np.zeros(len(kinds), int), BENEFIT_TYPES.index("none")
        for rows in map(lives.cohort, lives.birth_years):
            by_age = TYPE_OF_KIND[kinds[rows]]
            years = np.stack([(by_age == code).sum(axis=1) for code in range(none)], axis=1)
            types[rows] = np.where(years.any(axis=1), years.argmax(axis=1), none)
        return types

    def lifetime(self, groups: Groups) -> dict[bool, pd.DataFrame]:
        return lifetime_measures(self._lifetimes, groups)
