"""People who save in an account until they retire or die, and then may draw an annuity.

Times are in years, so that 2040.5 is the middle of 2040. Money moves at year ends.
"""

from typing import Any, NamedTuple, cast

import numpy as np

from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.timeline import AGES, YEARS
from ...institutions.finance.annuities import LifeTable, annuity_prices, share_of
from ..cohort.members import Heirs, Members


class Kinship(NamedTuple):
    """As `Members` gives them, by place among the savers."""

    spouse: Ints
    divorces: Ints
    heirs: Heirs


class Savers(NamedTuple):
    """Those who are alive in some of one year, oldest first."""

    year: int
    person_id: Ints
    birth_year: Ints
    weight: Floats
    earnings: Floats  # on which they may contribute
    retirement: Floats  # any later time will do, until the year in which it comes
    death: Floats  # an emigrant's account ends as if by death
    family: Kinship | None = None

    @property
    def dies(self) -> Flags:
        return self.death <= self.year + 1

    def oldest(self, count: int) -> "Savers":
        """Without their families."""
        return Savers(self.year, *(cast(Any, each)[:count] for each in self[1:-1]))

    def by_cohort(self, dollars: Floats) -> Floats:
        """The country's total, by birth year."""
        totals = np.zeros(YEARS)
        if len(born := self.birth_year):
            # Several times as fast as `bincount`, which cannot know that each cohort lies together.
            firsts = np.searchsorted(born, np.arange(born[0], born[-1] + 1))
            firsts = firsts[np.append(firsts[:-1] < firsts[1:], True)]
            totals[born[firsts]] = np.add.reduceat(self.weight * dollars, firsts)
        return totals


def savers_among(members: Members, takes_part: Flags, with_family: bool = False) -> Savers:
    """Only those who take part contribute. `takes_part` goes by `person_id`."""
    ids = members.person_id
    family = Kinship(members.spouse, members.divorces, members.heirs) if with_family else None
    earnings, death = members.taxable_earnings * takes_part[ids], members.everyone.leaves[ids]
    return Savers(
        members.year, ids, members.birth_year, members.weight, earnings, members.retires, death, family
    )


def life_tables(birth_year: Ints, weight: Floats, death: Floats) -> LifeTable:
    """Each cohort's own, which follows whatever mortality the scenario assumes, as [birth year, age]."""
    lived = np.clip(death - birth_year, 1e-9, AGES)
    age = np.ceil(lived).astype(int) - 1
    deaths, last_years = (
        np.bincount(birth_year * AGES + age, each, YEARS * AGES).astype(float).reshape(YEARS, AGES)
        for each in (weight, weight * (lived - age))
    )
    survivors = np.cumsum(deaths[:, ::-1], axis=1)[:, ::-1] - deaths
    return LifeTable(survivors + last_years, survivors)


def years_retired(retirement: Floats, death: Floats, year: Ints | int) -> Floats:
    """The part of a year that is spent alive and retired."""
    return np.maximum(np.minimum(death, year + 1.0) - np.maximum(retirement, year), 0)


class Careers:
    """When each person's saving ended, by `person_id`."""

    def __init__(self, population: int) -> None:
        self.retirement = np.full(population, np.inf)

    def retire(self, savers: Savers) -> Ints:
        """The places among the savers of those who retire this year, and close their accounts as it opens."""
        places = np.flatnonzero(savers.retirement < savers.year + 1)
        places = places[np.isinf(self.retirement[savers.person_id[places]])]
        self.retirement[savers.person_id[places]] = savers.retirement[places]
        return places


def annuity_price(savers: Savers, places: Ints, tables: LifeTable, real_rates: Floats) -> Floats:
    """What those who retire this year pay for one real dollar a year. `real_rates` go by birth year."""
    born, cohort = np.unique(savers.birth_year[places], return_inverse=True)
    table, rates = LifeTable(*(each[born] for each in tables)), real_rates[born]
    cohorts, age = np.arange(len(born)), savers.year - born
    whole_years = annuity_prices(table, rates)[cohorts, age - 1]
    first_year = share_of(table.years_lived[cohorts, age], table.survivors[cohorts, age - 1]) / (1 + rates)
    return whole_years[cohort] - savers.retirement[places] % 1 * first_year[cohort]


class Balances:
    """One kind of account, by `person_id`."""

    def __init__(self, population: int) -> None:
        self.dollars = np.zeros(population)

    def close(self, person_id: Ints) -> Floats:
        dollars, self.dollars[person_id] = self.dollars[person_id], 0
        return dollars

    def grow(self, savers: Savers, growth: Floats | float, contributions: Floats, shared: bool) -> Floats:
        """Pass a year, with `growth` by saver, and return what the dead leave.

        With `shared`, their balances go to those of their cohort who still save, in proportion to their own.
        """
        dollars, dead = self.dollars[savers.person_id] * growth + contributions, np.flatnonzero(savers.dies)
        left = np.zeros(len(dollars))
        left[dead], dollars[dead] = dollars[dead], 0
        if shared:
            credit = share_of(savers.by_cohort(left), savers.by_cohort(dollars))[savers.birth_year]
            dollars, left = dollars * (1 + credit), left * (credit == 0)
        self.dollars[savers.person_id] = dollars
        return left
