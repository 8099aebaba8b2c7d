"""A run on many paths: its people's flows at each path's prices, settled by the model's own institutions."""

import gc
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...agents.cohort import flows_by_fund
from ...agents.lives import draw_lives
from ...agents.lives.memory import available_bytes
from ...agents.threads import Progress, for_each
from ...calibration.arrays import Floats
from ...calibration.errors import InputError
from ...calibration.paths import PathSettings, Shocks, draw_shocks
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...institutions.finance.ledger import BENEFICIARIES, WORKERS
from ...institutions.finance.trust_fund import DI, OASI
from ...institutions.funded.annuities import share_of
from ...institutions.funded.assembly import open_institutions
from ...institutions.rules import Rules
from ..outcomes.cohorts import by_year
from ..simulation import Simulation, simulate_lives
from .accounts import AccountResponse
from .benefits import BenefitResponse
from .books import Books, Outcomes
from .economies import FIRST_UNCERTAIN_YEAR, Economies, uncertain_years
from .ledger import PathLedger
from .new_fund import MembersOnPaths, NewFundResponse
from .payroll import PayrollResponse, law_on_paths
from .prices import Prices
from .probes import Payments
from .retirees import RetireeResponse, Retirements, quintiles_of

PROBED_SAMPLE = 25_000  # how flows respond to prices is measured on no more than one person in this many
PATHS_AT_ONCE = 500  # smaller batches leave the threads waiting for the GIL
SPREAD_PATHS = 500
BYTES_PER_PATH_YEAR = 400  # shocks, outcomes and their sorted copies


class RunTotals:
    """All that is kept of the whole run, so that its people can be let go."""

    def __init__(self, run: Simulation) -> None:
        self.rules, self.horizon = run.rules, run.model.horizon
        flows = [flows_by_fund(run.rules, run.benefits, year) for year in run.lives.birth_years]
        self.taxes, self.benefits = (
            {fund: by_year(np.array([each[fund][side] for each in flows])) for fund in (OASI, DI)}
            for side in (0, 1)
        )
        self.payroll, self.workers = (
            by_year(totals) for totals in (run.benefits.work.taxable_payroll, run.benefits.work.workers)
        )
        self.retirements = Retirements.of(run, quintiles_of(run))
        self.accounts = run.model.account_holders.by_cohort if run.model.account_holders else None
        self.new_fund = NewFundResponse(run.model.new_fund_members) if run.model.new_fund_members else None


class Settled(NamedTuple):
    books: Books
    real_benefits: Floats  # this and the next two are [path, cohort, quintile]; see `Repricer._settle`
    plan_income: Floats
    shortfall: Floats | None


class Repricer:
    def __init__(self, whole: RunTotals, sample: int, seed: int, real_wage_spread: Floats) -> None:
        """`real_wage_spread` is the standard deviation of the log real wage in each uncertain year."""
        self.whole, self.rules, self.sample, self.seed = whole, whole.rules, sample, seed
        gc.collect()  # of the whole run, whose institutions refer to each other
        run = simulate_lives(whole.rules, draw_lives(whole.rules, max(sample, PROBED_SAMPLE), seed, None))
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
        self._accounts = AccountResponse(whole.accounts, run, quintiles) if whole.accounts else None
        if whole.new_fund:
            whole.new_fund.measure_excess(run, quintiles)
        calm = Shocks(*np.zeros((len(Shocks._fields), 1, uncertain_years(whole.rules))))
        self._plan_income_in_run = self._settle(Economies.shocked(whole.rules, calm)).plan_income

    def outcomes(self, shocks: Shocks, progress: Progress | None = None) -> Outcomes:
        starts, parts = range(0, len(shocks.inflation), PATHS_AT_ONCE), {}

        def reprice(first: int) -> None:
            some = shocks.of_paths(slice(first, first + PATHS_AT_ONCE))
            parts[first] = self._outcomes(Economies.shocked(self.rules, some))

        for_each(reprice, starts, "Re-pricing paths", progress)
        return Outcomes.joined([parts.pop(first) for first in starts])

    def _outcomes(self, economies: Economies) -> Outcomes:
        books, benefits, income, shortfall = self._settle(economies)
        whole = self.whole.retirements
        # The run's own plan income stands, and moves as that of the smaller sample does.
        income = whole.plan_income + whole.benefits * (income - self._plan_income_in_run)
        payable = self.retirees.over_retirement(books.payable_share)
        groups = {
            "total_benefit": share_of(whole.benefits * benefits + income, whole.years),
            "total_benefit_payable": share_of(whole.benefits * benefits * payable + income, whole.years),
        }
        if shortfall is not None:
            groups["shortfall"] = shortfall
        groups = {name: each.reshape(len(each), -1).astype(np.float32) for name, each in groups.items()}
        return replace(books.outcomes(self.whole.workers), groups=groups)

    def _prices(self, economies: Economies) -> Prices:
        economy, run = economies.economy, self.economy
        law = law_on_paths(self.rules, economy)
        payroll, benefits = self._payroll.prices(economy, law), self._benefits.prices(economy, law)
        return Prices(economies.returns, economy.cpi / run.cpi, economy.awi / run.awi, payroll, benefits)

    def _settle(self, economies: Economies) -> Settled:
        """Real benefits and what plans add to them come as multiples of each group's benefits in the run."""
        whole, prices, retirees = self.whole, self._prices(economies), self.retirees
        awards, wage_indexed = retirees.awards(prices)
        real_colas = retirees.over_retirement(prices.benefits.colas / prices.cpi)
        real_benefits = awards * real_colas
        income, accounts, shortfall, members = np.zeros_like(awards), None, None, None
        if self._accounts:
            accounts, income, shortfall = self._accounts.on_paths(prices, awards, wage_indexed, real_colas)
        if whole.new_fund:
            shares = share_of(
                whole.retirements.benefits, whole.retirements.benefits.sum(axis=1, keepdims=True)
            )
            by_cohort = (awards * shares).sum(axis=-1)
            members = MembersOnPaths(whole.new_fund, prices, retirees.cohorts, by_cohort, real_colas[..., 0])

        ledger, payroll = PathLedger(len(economies), whole.horizon), whole.payroll * prices.payroll.payroll
        institutions = open_institutions(
            self.rules, economies.economy, prices.returns, ledger, accounts, members
        )
        benefits = {fund: groups.priced(prices.benefits) for fund, groups in self._by_fund.items()}
        for place, year in enumerate(range(FIRST_PROJECTED_YEAR, whole.horizon + 1)):
            for fund, paid in benefits.items():
                ledger.pay(
                    year, WORKERS, fund, "payroll_tax", whole.taxes[fund][year] * prices.payroll.tax[:, year]
                )
                ledger.pay(year, fund, BENEFICIARIES, "benefits", paid[:, place])
            for institution in institutions.settling:
                institution.settle(year, payroll[:, year])  # pyright: ignore[reportArgumentType]

        books = Books(economies, ledger, institutions, payroll)
        if members:
            income = income + real_benefits * members.excess
        if self.rules.target_fund_overshoot.any():
            income = income + real_benefits * retirees.over_retirement(books.bonus_share())
        return Settled(books, real_benefits, income, shortfall)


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
