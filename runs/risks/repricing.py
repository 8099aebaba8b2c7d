"""A run on many paths: its people's flows at each path's prices, stepped by the same model."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ...agents.memory import available_bytes
from ...calibration.markets.paths import PathSettings, Shocks, draw_shocks
from ...calibration.support.arrays import Floats
from ...calibration.support.errors import InputError
from ...calibration.support.threads import Progress, for_each
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.annuities import share_of
from ...institutions.finance.books import Books
from ...institutions.finance.ledger import DI, OASI
from ...institutions.finance.system import System
from ...institutions.rules import Rules
from ..engine.model import Model
from ..engine.simulation import Simulation, simulate
from .benefits import BenefitResponse
from .cohorts import RepricedCohorts, RepricedLaw
from .demography import DemographicResponse, Volumes
from .economies import FIRST_UNCERTAIN_YEAR, Economies, uncertain_years
from .outcomes import Outcomes, outcomes_of
from .payroll import PayrollResponse, law_on_paths
from .plans import OnPaths, Paths
from .prices import Prices
from .probes import Payments
from .retirees import RetireeResponse, quintiles_of
from .totals import RunTotals

PROBED_SAMPLE = 25_000  # how flows respond to prices is measured on no more than one person in this many
PATHS_AT_ONCE = 500  # smaller batches leave the threads waiting for the GIL
SPREAD_PATHS = 500
BYTES_PER_PATH_YEAR = 400  # shocks, outcomes and their sorted copies


class Settled(NamedTuple):
    system: System
    plans: list[OnPaths]
    real_benefits: Floats  # this and the next are [path, cohort, quintile]; see `Repricer._settle`
    plan_income: Floats
    volumes: Volumes


class Repricer:
    def __init__(self, whole: RunTotals, sample: int, seed: int, real_wage_spread: Floats) -> None:
        """`real_wage_spread` is the standard deviation of the log real wage in each uncertain year."""
        self.whole, self.rules, self.sample, self.seed = whole, whole.in_force, sample, seed
        with threadpool_limits(1, "blas"):  # the products are small, and other threads would only spin
            self._probe(simulate(self.rules, max(sample, PROBED_SAMPLE), seed), real_wage_spread)

    def _probe(self, run: Simulation, real_wage_spread: Floats) -> None:
        whole, self._law = self.whole, run.law
        self.economy, payments, quintiles = run.economy, Payments(run), quintiles_of(run)
        spread = np.interp(
            np.arange(YEARS) - FIRST_UNCERTAIN_YEAR, range(len(real_wage_spread)), real_wage_spread, left=0
        )
        self._benefits, self._payroll = BenefitResponse(payments, spread), PayrollResponse(run)
        years, on_ledger = np.arange(FIRST_PROJECTED_YEAR, whole.horizon + 1), payments.year <= whole.horizon
        self._by_fund = {
            fund: self._benefits.grouped(
                on_ledger & (payments.from_di == (fund == DI)),
                payments.year - FIRST_PROJECTED_YEAR,
                years,
                totals[years],
                disability=fund == DI,
            )
            for fund, totals in whole.benefits.items()
        }
        self.retirees = RetireeResponse(whole.retirements, payments, quintiles, self._benefits)
        self._demography = DemographicResponse(run, range(FIRST_UNCERTAIN_YEAR, whole.horizon + 1))
        for plan in whole.plans:
            plan.probe(run, quintiles)
        calm = Shocks(*np.zeros((len(Shocks._fields), 1, uncertain_years(whole.rules))))
        self._plan_income_in_run = self._settle(Economies.shocked(self.rules, calm)).plan_income

    def outcomes(
        self, shocks: Shocks, progress: Progress | None = None, demography: Floats | None = None
    ) -> Outcomes:
        starts, parts = range(0, len(shocks.inflation), PATHS_AT_ONCE), {}

        def reprice(first: int) -> None:
            some = slice(first, first + PATHS_AT_ONCE)
            people = None if demography is None else demography[:, some]
            parts[first] = self._outcomes(Economies.shocked(self.rules, shocks.of_paths(some), people))

        for_each(reprice, starts, "Re-pricing paths", progress)
        return Outcomes.joined([parts.pop(first) for first in starts])

    def _outcomes(self, economies: Economies) -> Outcomes:
        system, plans, benefits, income, volumes = self._settle(economies)
        whole = self.whole.retirements
        # The run's own plan income stands, and moves as that of the smaller sample does.
        income = whole.plan_income + whole.benefits * (income - self._plan_income_in_run)
        payable = self.retirees.over_retirement(system.payable.shares[OASI])
        groups = {
            "total_benefit": share_of(whole.benefits * benefits + income, whole.years),
            "total_benefit_payable": share_of(whole.benefits * benefits * payable + income, whole.years),
        }
        for plan in plans:
            groups |= plan.members_chances(payable)
        groups = {name: each.reshape(len(each), -1).astype(np.float32) for name, each in groups.items()}
        workers = self.whole.workers[system.books.span] * volumes.payroll
        return replace(outcomes_of(system, [each.plan for each in plans], workers), groups=groups)

    def _prices(self, economies: Economies) -> Prices:
        economy, run = economies.economy(), self.economy
        law = law_on_paths(self.rules, economy, run, self._law)
        payroll, benefits = self._payroll.prices(economy, law), self._benefits.prices(economy, law)
        is_varied = "fertility_rate" in economies.rates
        volumes = (
            self._demography.volumes(economies.rates) if is_varied else Volumes.unchanged(self.whole.horizon)
        )
        returns = economies.returns(economy)
        return Prices(economy, law, returns, economy.cpi / run.cpi, payroll, benefits, volumes)

    def _settle(self, economies: Economies) -> Settled:
        """Real benefits and what plans add to them come as multiples of each group's benefits in the run."""
        whole, prices, retirees = self.whole, self._prices(economies), self.retirees
        system = System(Books(self.rules, prices.economy, prices.returns))
        system.books.benefit_tax_rates = whole.benefit_tax_rates
        system.books.replaced_tax_rates = whole.replaced_tax_rates
        paths = Paths(prices, self._payroll, retirees)
        plans = [plan.on_paths(system, paths) for plan in whole.plans]
        model = Model[RepricedCohorts](RepricedLaw(system, whole, prices, self._benefits))
        model.living = RepricedCohorts(system, whole, paths, self._by_fund, plans)
        model.open_plans(each.plan for each in plans)
        for _ in system.books.years:
            model.step()
        # A Mesa model refers to itself, and would keep the batch's arrays until the collector came.
        del model.living, model.legislature, model.system, model.plans, model.institutions

        real_benefits = retirees.awards(prices) * retirees.real_colas(prices)
        income = np.zeros_like(real_benefits) + sum(plan.retirees_income(real_benefits) for plan in plans)
        if (distributed := system.books.distributed).any():
            bonus = share_of(distributed, system.books.by_year(system.statement(OASI).benefits))
            bonus[:, whole.horizon :] = bonus[:, whole.horizon, None]  # the last rate lasts
            income = income + real_benefits * retirees.over_retirement(bonus)
        return Settled(system, plans, real_benefits, income, prices.volumes)


def check_paths_fit(paths: int, rules: Rules) -> None:
    each, available = BYTES_PER_PATH_YEAR * uncertain_years(rules), available_bytes()
    if paths * each > available:
        raise InputError(
            f"{paths:,} paths need {paths * each / 1e9:,.1f} GB of memory, but {available / 1e9:,.1f} GB "
            f"is free; use --paths {available // each // 2} or fewer"
        )


def real_wage_spread(settings: PathSettings, rules: Rules) -> Floats:
    """From paths of its own, so that no path's result depends on which others are drawn."""
    shocks = draw_shocks(replace(settings, paths=SPREAD_PATHS, path_seed=0), uncertain_years(rules))
    return shocks.real_wage.cumsum(axis=1).std(axis=0)
