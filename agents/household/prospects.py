"""A household's expected benefits: what the engine pays for each way the deaths may fall, by its chance.

Up to two lives are uncertain. A death takes effect from a year's first payment, and benefits count while
either of the two lives.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.cases import attainment_month
from ...institutions.benefits.months import first_month
from ...institutions.law import Law
from ..lives.people import NOBODY
from .households import CLAIM, DEATH, Household, Households

_COPIES_AT_ONCE = 10_000  # some 60 MB for a couple


class Fate(NamedTuple):
    """Who dies first, and in which month. `chance` is that of being in this state in each year."""

    place: int  # or NOBODY
    death_month: int
    chance: Floats


class Prospects:
    """`alive` gives each uncertain member's chance of living in each of `years`, by place.

    `counted` are the places of those whose benefits are the household's income. A plan is the members'
    months, as in `Household.dates`.
    """

    def __init__(
        self,
        law: Law,
        household: Household,
        counted: Sequence[int],
        alive: Mapping[int, Floats],
        years: range,
    ) -> None:
        self.law, self.household, self.counted, self.years = law, household, list(counted), years
        self.fates = self._fates(alive, self._settled_year())

    def expected(self, plans: Ints) -> Floats:
        """Expected dollars, indexed [plan, 0 for OASI or 1 for DI, year]."""
        total = np.zeros((len(plans), 2, len(self.years)))
        each_paid = self.each_paid([self.dates_if(fate, plans) for fate in self.fates])
        for fate, paid in zip(self.fates, each_paid, strict=True):
            total += paid * fate.chance
        return total

    def each_paid(self, groups: Sequence[Ints]) -> Iterator[Floats]:
        """`paid` for each group of dates. Dates that come more than once are stepped once."""
        distinct, places = np.unique(np.concatenate(groups), axis=0, return_inverse=True)
        paid, ends = self.paid(distinct), np.cumsum([len(group) for group in groups])
        return (paid[rows] for rows in np.split(places.ravel(), ends[:-1]))

    def dates_if(self, fate: Fate, plans: Ints) -> Ints:
        """A claim that the death comes before is dropped, so that plans which differ only in it coincide."""
        dates = plans.copy()
        if fate.place != NOBODY:
            dates[:, fate.place, DEATH] = fate.death_month
            dates[dates[:, fate.place, CLAIM] >= fate.death_month, fate.place, CLAIM] = NEVER
        return dates

    def paid(self, dates: Ints) -> Floats:
        """The household's dollars after the earnings test, indexed [copy, 0 for OASI or 1 for DI, year]."""
        dollars = np.zeros((len(self.years), 2, len(dates)))
        for start in range(0, len(dates), _COPIES_AT_ONCE):
            some = slice(start, start + _COPIES_AT_ONCE)
            stepped = Households(self.law, self.household, dates[some])
            for place, year in enumerate(self.years):
                total, from_di = stepped.payments_in(year, self.counted)
                dollars[place, :, some] = total - from_di, from_di
        return np.ascontiguousarray(dollars.T)

    def _fates(self, alive: Mapping[int, Floats], settled_year: int) -> list[Fate]:
        """Deaths from `settled_year` on are one fate, since they leave the survivors the same amounts."""
        years, certain = np.array(self.years), np.ones(len(self.years))
        fates = [Fate(NOBODY, NEVER, np.prod([certain, *alive.values()], axis=0))]
        for place, own in alive.items():
            others = (self.household.members[each] for each in self.counted if each != place)
            if all(other.death_month <= first_month(years[0]) for other in others):
                continue
            other = np.prod([certain, *(alive[each] for each in alive if each != place)], axis=0)
            for step, year in enumerate(range(years[0], min(settled_year, years[-1]) + 1)):
                before, after = own[step - 1] if step else 1.0, own if year == settled_year else own[step]
                fates.append(Fate(place, first_month(year), (years >= year) * (before - after) * other))
        return fates

    def _settled_year(self) -> int:
        """The first year after all claims and pay, and after any change in the survivors' shares."""
        law, members, last = self.law, self.household.members, self.years[0]
        for member in (members[place] for place in self.counted if not members[place].parents):
            born = attainment_month(member.birth_date)
            ages = law[born // 12 + 62].last_credit_age_months, law[born // 12 + 62].full_age_months
            stated = [month for month in (member.claim_month, member.survivor_claim_month) if month != NEVER]
            last = max(last, *(month // 12 + 2 for month in (born + max(ages), *stated)))
            last = max(last, *(year + 2 for year, pay in member.earnings.items() if pay), 0)
        shares = np.array([law.survivor_share, law.surviving_child_share])[:, : self.years[-1]]
        return int(max(last, np.flatnonzero(np.diff(shares).any(axis=0)).max(initial=0) + 2))


def chance_alive(death_probabilities: Floats, born: int, from_month: int, years: range) -> Floats:
    """In the middle of each year, for one who is alive in `from_month`. Probabilities are by year and age."""
    months = np.arange(from_month, 12 * years[-1] + 7)
    ages = np.clip((months - born) // 12, 0, death_probabilities.shape[1] - 1)
    alive = np.cumprod([1.0, *(1 - death_probabilities[months // 12, ages]) ** (1 / 12)])
    return alive[np.maximum(12 * np.array(years) + 6 - from_month, 0)]
