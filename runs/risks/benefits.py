"""Benefits on other paths, without running the engine on each.

A payment is the wage index two years before eligibility, times the COLAs since, times something that belongs
to the person. That last part moves a little with wages after 60 and with the taxable maximum, which enter to
first order. Where the formula follows prices, it also moves with the level of real wages.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.law import Law
from ...institutions.law.indexing import LAG_YEARS
from .economies import FIRST_UNCERTAIN_YEAR
from .levels import RealWageLevels
from .probes import Payments

# Years from the indexing year: those of unindexed earnings, and those in which earnings reach the maximum.
LATE_WORK, PEAK_EARNINGS = (1, 10), (-26, 6)


class BenefitPrices(NamedTuple):
    """Each path against the run itself."""

    awards: Floats  # [path, term and eligibility year], less the COLAs before eligibility
    wage_indexed: Floats  # the same with one level, for a benefit that follows wages alone
    colas: Floats  # [path, calendar year]: all COLAs so far
    disability_colas: Floats


@dataclass(frozen=True)
class BenefitGroups:
    """Totals of payments, each in one calendar year."""

    dollars: Floats  # [term and eligibility year, group]
    at_run_level: Floats  # the same without the other levels
    years: Ints
    disability: bool

    def awarded(self, prices: BenefitPrices) -> Floats:
        return prices.awards @ self.dollars

    def wage_indexed(self, prices: BenefitPrices) -> Floats:
        return prices.wage_indexed @ self.at_run_level

    def priced(self, prices: BenefitPrices, groups: slice) -> Floats:
        colas = prices.disability_colas if self.disability else prices.colas
        return prices.awards @ self.dollars[:, groups] * colas[:, self.years[groups]]


class BenefitResponse:
    """A payment's terms are its dollars at each level of real wages, then the two first-order effects."""

    def __init__(self, payments: Payments, real_wage_spread: Floats) -> None:
        """`real_wage_spread` is the standard deviation of the log real wage, by calendar year."""
        self._run = run = payments.run
        self._years = np.arange(FIRST_UNCERTAIN_YEAR, run.horizon + LAG_YEARS + 1)
        self._levels = RealWageLevels(run, self._years, real_wage_spread)
        probed = payments.probed(self._levels.laws)
        self._eligibility = probed.eligibility_years
        # A year's earnings count from the next.
        uncertain = payments.paid * (payments.year > FIRST_UNCERTAIN_YEAR)
        first_order = uncertain * probed.years_past_indexing, uncertain * probed.elasticity_to_maximum
        self._terms = payments.weight * np.array([*probed.paid, *first_order])

        since = np.arange(YEARS)[:, None] - (self._years - LAG_YEARS)  # [calendar year, eligibility year]
        late, peak = ((first <= since) & (since <= last) for first, last in (LATE_WORK, PEAK_EARNINGS))
        peak[:FIRST_UNCERTAIN_YEAR] = False
        self._late_work, self._peak = late / (late * since).sum(axis=0), peak / peak.sum(axis=0)

    def grouped(
        self, chosen: Flags, group: Ints, years: Ints, totals: Floats, disability: bool = False
    ) -> BenefitGroups:
        """Put each chosen payment in its `group`, whose `years` and `totals` are those of the whole run.

        The sample gives only the mix within a group. One that it lacks became eligible eight years before.
        """
        count, last, middle = len(totals), len(self._years) - 1, self._levels.middle
        place = np.minimum(self._eligibility[chosen] - FIRST_UNCERTAIN_YEAR, last)
        lower = np.minimum(place.astype(int), last - 1)
        slots, size = lower * count + group[chosen], (last + 1) * count
        dollars = np.array(
            [
                np.bincount(slots, term * (lower + 1 - place), size)
                + np.bincount(slots + count, term * (place - lower), size)
                for term in self._terms[:, chosen]
            ],
            dtype=float,
        ).reshape(-1, last + 1, count)
        lacking = np.flatnonzero(dollars[middle].sum(axis=0) == 0)
        dollars[:-2, np.clip(years[lacking] - 8 - FIRST_UNCERTAIN_YEAR, 0, last), lacking] = 1
        dollars *= totals / dollars[middle].sum(axis=0)
        at_run_level = dollars[[middle, -2, -1]]
        return BenefitGroups(dollars.reshape(-1, count), at_run_level.reshape(-1, count), years, disability)

    def scale_awards(self, prices: BenefitPrices, eligibility_year: int, factors: Floats) -> None:
        """Change each path's awards of one year, in place."""
        if eligibility_year in self._years:
            for awards in (prices.awards, prices.wage_indexed):
                awards[:, eligibility_year - self._years[0] :: len(self._years)] *= factors[:, None]

    def prices(self, economy: Economy, law: Law) -> BenefitPrices:
        """Of many paths, whose law need hold only COLAs and taxes."""
        run, years = self._run, self._years
        recent = slice(FIRST_PROJECTED_YEAR - 1, years[-1] + LATE_WORK[1])
        colas, disability_colas = (
            _colas_so_far(getattr(law, name), run.law[name]) for name in ("cola", "disability_cola")
        )
        wages = economy.awi / run.economy.awi
        indexed = wages[:, years - LAG_YEARS]
        late_wages = wages[:, recent] @ self._late_work[recent] / indexed - self._late_work.sum(axis=0)
        maximum = law.current_law_maximum[:, recent] / run.law.current_law_maximum[recent] / wages[:, recent]
        # Ever fewer people earn above a higher maximum, so its effect levels off.
        first_order = np.stack([late_wages, (1 - 1 / maximum) @ self._peak[recent]], axis=1)
        award = (indexed / colas[:, years])[:, None, :]
        awards, wage_indexed = (
            (np.concatenate([levels, first_order], axis=1) * award).reshape(len(award), -1)
            for levels in (self._levels.weights(economy, law), np.ones_like(award))
        )
        return BenefitPrices(awards, wage_indexed, colas, disability_colas)


def _colas_so_far(on_paths: Floats, in_run: Floats) -> Floats:
    """Against the run's. A COLA is paid from the next year, and those of the past are the same."""
    granted, so_far = slice(FIRST_PROJECTED_YEAR, -1), np.ones(on_paths.shape)
    so_far[:, granted.start + 1 :] = np.cumprod((1 + on_paths[:, granted]) / (1 + in_run[granted]), axis=1)
    return so_far
