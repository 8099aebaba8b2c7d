"""Personal accounts on other paths: each cohort's flows in the run, moved as its carried members' move."""

from typing import NamedTuple

import numpy as np

from ...agents.accounts.savers import life_of
from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.funded.account_provider import AccountTotals
from ...institutions.funded.annuities import share_of
from ..outcomes.lifetimes import QUINTILES
from ..simulation import Simulation
from .carried import Carried, Drivers, Lifetime
from .prices import Prices
from .retirees import Retirements, retiring_cohorts

FIRST_WORKING_AGE = 15


class AccountsOnPaths(NamedTuple):
    totals: AccountTotals  # by calendar year; only the flows that touch the government
    # These are [path, retiring cohort, quintile].
    income: Floats  # annuity and guarantee less offset, over the group's Social Security in the run
    shortfall: Floats


class AccountResponse:
    def __init__(self, whole: dict[int, AccountTotals], sample: Simulation, quintiles: Ints) -> None:
        """`whole` holds the totals of the whole run's cohorts, by age."""
        self._retiring, horizon = retiring_cohorts(sample), sample.model.horizon
        self._years = slice(FIRST_PROJECTED_YEAR, horizon + 1)
        self._benefits = Retirements.of(sample, quintiles).benefits
        cohorts = range(
            max(min(whole), self._retiring.start), max(horizon - FIRST_WORKING_AGE, min(whole)) + 1
        )
        self._carried = {year: Carried(sample, year, quintiles, year in self._retiring) for year in cohorts}
        self._places = np.minimum(np.array(cohorts) - self._retiring.start, len(self._retiring) - 1)

        flows = np.zeros((len(AccountTotals._fields), len(cohorts), YEARS))
        for place, year in enumerate(cohorts):
            flows[:, place, life_of(year)] = whole[year]
        self._whole = AccountTotals(*flows[..., self._years].copy())  # each is [cohort, year from 2026]
        deaths = np.concatenate([carried.death_years for carried in self._carried.values()])
        self._died_in = 1.0 * (deaths[:, None] == np.arange(YEARS)[self._years])
        ones = np.ones((1, len(self._retiring), QUINTILES))
        self._in_run = self._lifetimes(
            Drivers(sample.model.savers.returns, *np.ones((2, 1, YEARS))), ones, ones
        )

    def on_paths(
        self, prices: Prices, indexed: Floats, scheduled: Floats, real_colas: Floats
    ) -> AccountsOnPaths:
        """The last three multiply benefits, as [path, retiring cohort, quintile]: two awards, then COLAs."""
        indexed, scheduled = indexed * real_colas, scheduled * real_colas
        drivers = Drivers(prices.returns, prices.cpi, prices.payroll.contributions)
        lived = self._lifetimes(drivers, indexed, scheduled)
        retiring = np.isin(list(self._carried), self._retiring)
        income, shortfall = np.zeros(indexed.shape), np.full(indexed.shape, np.nan)
        income[:, self._places[retiring]] = (lived.annuities - lived.offsets + lived.guarantees)[:, retiring]
        held = np.where(self._in_run.annuities > 0, lived.shortfall, np.nan)
        shortfall[:, self._places[retiring]] = held[:, retiring]
        flows = self._flows(lived, drivers, prices.benefits.colas, real_colas[:, self._places, 0])
        totals = AccountTotals(*(np.zeros(prices.cpi.shape) for _ in AccountTotals._fields))
        for name, dollars in flows.items():
            getattr(totals, name)[:, self._years] = dollars
        return AccountsOnPaths(totals, share_of(income, self._benefits), shortfall)

    def _lifetimes(self, drivers: Drivers, indexed: Floats, scheduled: Floats) -> Lifetime:
        """With an axis of cohorts after that of paths; but what is recovered goes by year."""
        found = [
            carried.lifetime(drivers, indexed[:, place], scheduled[:, place])
            for place, carried in zip(self._places, self._carried.values(), strict=True)
        ]
        recovered, *others = zip(*found, strict=True)
        return Lifetime(np.hstack(recovered) @ self._died_in, *(np.stack(each, axis=1) for each in others))

    def _flows(
        self, lived: Lifetime, drivers: Drivers, colas: Floats, real_colas: Floats
    ) -> dict[str, Floats]:
        whole = self._whole
        colas, cpi, contributions = (each[:, self._years] for each in (colas, *drivers[1:]))
        path, run = (
            Lifetime(each[0], *(part.sum(axis=-1) for part in each[1:])) for each in (lived, self._in_run)
        )

        def moved(name: str) -> Floats:
            value, central = getattr(path, name), getattr(run, name)
            return np.divide(value, central, out=np.ones_like(value), where=central > 0)

        def like_annuities(total: Floats) -> Floats:
            return share_of(total, run.annuities) @ whole.annuities

        # The run may pay no guarantee at all, so a rise in it is added and not multiplied.
        guaranteed = np.minimum(moved("guarantees"), 1) @ whole.guarantees
        guaranteed += like_annuities(np.maximum(path.guarantees - run.guarantees, 0))
        gap = path.guaranteed_gap
        with_colas = like_annuities(gap / real_colas) * colas - like_annuities(gap) * cpi
        return {
            "carved_out": whole.carved_out.sum(axis=0) * contributions,
            "recovered": moved("recovered") * whole.recovered.sum(axis=0) * cpi,
            "offsets": moved("offsets") @ whole.offsets * cpi,
            "guarantees": np.maximum(guaranteed * cpi + with_colas, 0),
            "underwriting": moved("annuities") @ whole.underwriting * cpi,
        }
