"""The annuities that accounts have bought, on one life or with a share for a survivor."""

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import AGES, YEARS
from ...institutions.finance.annuities import LifeTable, annuity_prices, share_of
from ..lives.people import NOBODY
from .savers import Savers, annuity_price, years_retired

# An annuity has three amounts: what is paid, what the whole balance would have bought, and the offset.
PAID, WHOLE, NOTIONAL = range(3)


class Annuitants:
    """Arrays go by `person_id`. Amounts are a whole year's, in constant dollars."""

    def __init__(self, population: int, tables: LifeTable, real_rate: float, survivor_share: float) -> None:
        self._tables, self._rate, self._survivor_share = tables, real_rate, survivor_share
        self.prices = annuity_prices(tables, real_rate)  # at the year's end, by birth year and age
        self.amounts = np.zeros((3, population))
        self._for_survivor = np.zeros((3, population if survivor_share else 0))
        self._survivor = np.full(population if survivor_share else 0, NOBODY)
        self._youngest = NOBODY
        self._joint_prices: dict[tuple[int, int], Floats] = {}

    def price(self, savers: Savers, places: Ints) -> Floats:
        """For those who retire this year. The married name their spouse, and pay for the survivor's share."""
        price = annuity_price(savers, places, self._tables, np.full(YEARS, self._rate))
        if self._survivor_share and savers.family:
            spouse = savers.family.spouse[places]
            wed = np.flatnonzero((spouse != NOBODY) & ~savers.dies[spouse])
            self._survivor[savers.person_id[places[wed]]] = savers.person_id[spouse[wed]]
            self._youngest = savers.person_id[spouse[wed]].max(initial=self._youngest)
            born = savers.birth_year[places[wed]], savers.birth_year[spouse[wed]]
            price[wed] += self._survivor_share * self._price_after_death(*born, savers.year - 1)
        return price

    def buy(self, person_id: Ints, amounts: Floats) -> None:
        self.add(person_id, amounts)
        if self._survivor_share:
            self._for_survivor[:, person_id] = amounts * self._survivor_share

    def add(self, person_id: Ints, amounts: Floats) -> None:
        """Annuities on these people's own lives, of which one person may get several."""
        np.add.at(self.amounts.T, person_id, amounts.T)
        self._youngest = person_id.max(initial=self._youngest)

    def among(self, savers: Savers) -> Savers:
        """The oldest, as far as the youngest who has an annuity or is named in one."""
        return savers.oldest(int(np.searchsorted(savers.person_id, self._youngest, "right")))

    def pay(self, savers: Savers, retirement: Floats) -> Floats:
        """The year's three amounts, by saver. A survivor's share starts at the death."""
        ids, year = savers.person_id, savers.year
        # One who is not yet retired holds only what a spouse has left.
        start = np.where(np.isinf(retirement), year, retirement)
        due = self.amounts.take(ids, axis=1) * years_retired(start, savers.death, year)
        if self._survivor_share:
            dead, survivor = self._with_survivors(savers, savers.dies)
            passed = self._for_survivor[:, ids[dead]] * savers.weight[dead] / savers.weight[survivor]
            lived = years_retired(savers.death[dead], savers.death[survivor], year)
            np.add.at(due.T, survivor, (passed * lived).T)
            self.add(ids[survivor], passed)
        return due

    def reserves(self, savers: Savers) -> Floats:
        """What the life tables say is still owed at the year's end, by the birth year of each annuitant."""
        ages = np.clip(savers.year - np.arange(YEARS), 0, AGES - 1)
        held = savers.by_cohort(self.amounts[PAID][savers.person_id] * ~savers.dies)
        reserves = held * self.prices[np.arange(YEARS), ages]
        if self._survivor_share:
            living, survivor = self._with_survivors(savers, ~savers.dies)
            born, promised = savers.birth_year, self._for_survivor[PAID, savers.person_id[living]]
            owed = promised * self._price_after_death(born[living], born[survivor], savers.year)
            reserves += np.bincount(
                born[living], savers.weight[living] * owed * ~savers.dies[survivor], YEARS
            )
        return reserves

    def _with_survivors(self, savers: Savers, chosen: np.ndarray) -> tuple[Ints, Ints]:
        """The places of those chosen whose named survivor is alive this year, and the survivors'."""
        places = np.flatnonzero(chosen & (self._survivor[savers.person_id] != NOBODY))
        named = self._survivor[savers.person_id[places]]
        survivor = np.minimum(np.searchsorted(savers.person_id, named), len(savers.person_id) - 1)
        is_alive = savers.person_id[survivor] == named
        return places[is_alive], survivor[is_alive]

    def _price_after_death(self, born: Ints, survivor_born: Ints, year: int) -> Floats:
        """At a year's end, of a dollar a year for as long as the survivor outlives the annuitant."""
        pairs, pair = np.unique(born * YEARS + survivor_born, return_inverse=True)
        cohorts = [divmod(each, YEARS) for each in pairs.tolist()]
        jointly = np.array([self._while_both_live(*each)[year - each[0]] for each in cohorts])
        return self.prices[survivor_born, np.clip(year - survivor_born, 0, AGES - 1)] - jointly[pair]

    def _while_both_live(self, born: int, survivor_born: int) -> Floats:
        """The price by the annuitant's age. The two lives are taken to be independent."""
        if (born, survivor_born) not in self._joint_prices:
            ages = np.clip(np.arange(AGES) + born - survivor_born, 0, AGES - 1)
            sizes = (self._tables.years_lived[each, :1] for each in (born, survivor_born))
            size = np.multiply(*sizes)
            both = (share_of(each[born] * each[survivor_born, ages], size) for each in self._tables)
            self._joint_prices[born, survivor_born] = annuity_prices(LifeTable(*both), self._rate)
        return self._joint_prices[born, survivor_born]
