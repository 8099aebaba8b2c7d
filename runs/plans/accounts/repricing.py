"""Personal accounts on other paths: each cohort's flows in the run, moved as its carried members' move."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....agents.sample.ranks import QUINTILES
from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.timeline import FIRST_COHORT, FIRST_WORKING_AGE, YEARS
from ....institutions.finance.annuities import share_of
from ....institutions.finance.ledger import OASI
from ....institutions.finance.system import System
from ....institutions.plans.accounts.provider import AccountTotals
from ....institutions.plans.accounts.terms import contribution_caps
from ...engine.simulation import Simulation, under_current_law
from ...results.views.cross_sections import Survey
from ...risks.plans import MEMBER_OUTCOMES, OnPaths, Paths, Repricing
from ...risks.retirees import Retirements, retiring_cohorts
from .carried import CarriedDeaths, CarriedRetirees, Drivers, Lifetime, PayableShares, Standing
from .plan import Accounts


class AccountsOnPaths(OnPaths):
    """Its flows do not depend on any fund, so the provider is given them all before the first year."""

    def __init__(
        self,
        plan: Accounts,
        paths: Paths,
        income: Floats,
        shortfall: Floats,
        chances: Callable[[Floats], Floats],
    ) -> None:
        super().__init__(plan, paths, {})
        self._income, self._shortfall, self._chances = income, shortfall, chances

    def members_chances(self, payable: Floats) -> dict[str, Floats]:
        return {
            "shortfall": self._shortfall,
            **dict(zip(MEMBER_OUTCOMES, self._chances(payable), strict=True)),
        }

    def retirees_income(self, real_benefits: Floats) -> Floats:
        return self._income


class AccountsRepricing(Repricing):
    def __init__(self, plan: Accounts, run: Simulation) -> None:
        super().__init__(plan, run)
        self._rules, self._span, self._retiring = run.rules, plan.books.span, retiring_cohorts(run)
        first = max(int(run.rules.account_first_cohort[-1]), self._retiring.start)
        self._cohorts = np.arange(first, max(run.horizon - FIRST_WORKING_AGE, first) + 1).clip(
            max=run.horizon
        )
        by_year = np.array(list(plan.by_cohort.values()))[..., self._cohorts - FIRST_COHORT]
        # Each is [cohort, year of the ledger].
        self._whole = AccountTotals(*by_year.transpose(1, 2, 0).copy())
        self._retires = self._cohorts < self._retiring.stop
        self._places = np.minimum(self._cohorts - self._retiring.start, len(self._retiring) - 1)

    def probe(self, sample: Simulation, quintiles: Ints) -> None:
        plan = next(each for each in sample.plans if isinstance(each, Accounts))
        retirements, survey = Retirements.of(sample, quintiles), Survey(sample, keeps_years=False)
        shares, horizon = under_current_law(self._rules, sample.lives).payable.shares[OASI], sample.horizon
        self._payable_without = shares[np.minimum(np.arange(YEARS), horizon)] @ retirements.timing
        self._benefits = retirements.benefits
        self._deaths = [CarriedDeaths(sample, plan, year) for year in self._cohorts.tolist()]
        self._retirees = [
            CarriedRetirees(survey, plan, year, quintiles, year in self._retiring)
            for year in self._cohorts.tolist()
        ]
        died = np.concatenate([each.savings.closing_year for each in self._deaths])
        self._died_in = 1.0 * (died[:, None] == np.arange(YEARS)[self._span])
        as_in_run = Drivers(sample.system.books.returns, *np.ones((2, 1, YEARS)))
        ones = np.ones((1, len(self._retiring), QUINTILES))
        self._in_run, self._recovered_in_run = (
            self._lifetimes(as_in_run, ones, ones)[0],
            self._recovered(as_in_run),
        )

    def on_paths(self, system: System, paths: Paths) -> OnPaths:
        prices, real_colas = paths.prices, paths.retirees.real_colas(paths.prices)
        indexed = paths.retirees.awards(prices) * real_colas
        scheduled = paths.retirees.wage_indexed_awards(prices) * real_colas
        contributions = paths.payroll.capped_price(prices.economy, prices.law, self._earnings_at_cap)
        drivers = Drivers(prices.returns, prices.cpi, contributions)
        (lived, standings), plan = self._lifetimes(drivers, indexed, scheduled), Accounts(system)
        for name, dollars in self._flows(
            lived, drivers, prices.benefits.colas, real_colas[:, self._places, 0]
        ).items():
            getattr(plan.provider.totals, name)[:, self._span] = dollars

        income, shortfall = np.zeros(indexed.shape), np.full(indexed.shape, np.nan)
        retiring = self._places[self._retires]
        income[:, retiring] = (lived.annuities - lived.offsets + lived.guarantees)[:, self._retires]
        with_annuity = np.where(self._in_run.annuities > 0, lived.shortfall, np.nan)
        shortfall[:, retiring] = with_annuity[:, self._retires]
        return AccountsOnPaths(
            plan, paths, share_of(income, self._benefits), shortfall, partial(self._chances, standings)
        )

    def _chances(self, standings: list[Standing], payable: Floats) -> Floats:
        """As [outcome, path, cohort, quintile], from the payable share as [path, cohort, 1]."""
        chances = np.full((len(MEMBER_OUTCOMES), *payable.shape[:2], QUINTILES), np.nan, np.float32)
        for cohort in np.flatnonzero(self._retires):
            place, has_members = self._places[cohort], self._in_run.annuities[0, cohort] > 0
            shares = PayableShares(payable[:, place], float(self._payable_without[place]))
            found = self._retirees[cohort].chances(standings[cohort], shares)
            chances[:, :, place] = np.where(has_members, found, np.nan)
        return chances

    def _earnings_at_cap(self, economy: Economy) -> Floats:
        return contribution_caps(self._rules, economy.awi) / np.maximum(self._rules.account_rate, 1e-9)

    def _recovered(self, drivers: Drivers) -> Floats:
        """By path and year of the ledger."""
        return np.hstack([each.recovered(drivers) for each in self._deaths]) @ self._died_in

    def _lifetimes(
        self, drivers: Drivers, indexed: Floats, scheduled: Floats
    ) -> tuple[Lifetime, list[Standing]]:
        """Totals as [path, cohort, quintile], and each cohort's members."""
        found = [
            carried.lifetime(drivers, indexed[:, place], scheduled[:, place])
            for place, carried in zip(self._places, self._retirees, strict=True)
        ]
        lived, standings = zip(*found, strict=True)
        return Lifetime(*(np.stack(each, axis=1) for each in zip(*lived, strict=True))), list(standings)

    def _flows(
        self, lived: Lifetime, drivers: Drivers, colas: Floats, real_colas: Floats
    ) -> dict[str, Floats]:
        """Only those that touch the government, by path and year of the ledger."""
        whole = self._whole
        colas, cpi, contributions = (
            each[:, self._span] for each in (colas, drivers.cpi, drivers.contributions)
        )
        path, run = (Lifetime(*(part.sum(axis=-1) for part in each)) for each in (lived, self._in_run))

        def like_annuities(total: Floats) -> Floats:
            return share_of(total, run.annuities) @ whole.annuities

        # The run may pay no guarantee at all, so a rise in it is added and not multiplied.
        guaranteed = np.minimum(_moved(path.guarantees, run.guarantees), 1) @ whole.guarantees
        guaranteed += like_annuities(np.maximum(path.guarantees - run.guarantees, 0))
        gap = path.guaranteed_gap
        with_colas = like_annuities(gap / real_colas) * colas - like_annuities(gap) * cpi
        return {
            "carved_out": whole.carved_out.sum(axis=0) * contributions,
            "recovered": _moved(self._recovered(drivers), self._recovered_in_run)
            * whole.recovered.sum(axis=0)
            * cpi,
            "offsets": _moved(path.offsets, run.offsets) @ whole.offsets * cpi,
            "guarantees": np.maximum(guaranteed * cpi + with_colas, 0),
            "underwriting": _moved(path.annuities, run.annuities) @ whole.underwriting * cpi,
        }


def _moved(on_paths: Floats, in_run: Floats) -> Floats:
    return np.divide(on_paths, in_run, out=np.ones_like(on_paths), where=in_run > 0)
