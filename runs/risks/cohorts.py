"""The model's people and law, on many paths: the run's own, at each path's prices."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES
from ...institutions.finance.balancing import has_balancing
from ...institutions.finance.ledger import BENEFICIARIES, DI, OASI, WORKERS
from ...institutions.finance.system import System
from ...institutions.law.provisions.formula import changed_cola, reaches_disabled
from ..engine.plans import Plan
from .benefits import BenefitGroups, BenefitResponse
from .plans import OnPaths, Paths
from .prices import Prices
from .totals import RunTotals


def beyond_run(system: System, whole: RunTotals, lever: str, year: int) -> Floats:
    """How much further than in the run automatic balancing has moved a lever. The horizon's level lasts."""
    year = min(year, whole.horizon)
    return system.balancing.levels[lever][:, year] - whole.balancing_levels[lever][year]


class RepricedLaw:
    """Each path balances itself. Its benefits' prices take in how that differs from the run's balancing."""

    def __init__(self, system: System, whole: RunTotals, prices: Prices, benefits: BenefitResponse) -> None:
        self.system, self._whole, self._prices, self._benefits = system, whole, prices, benefits
        self._colas_so_far = np.ones(len(prices.cpi))
        self._cut_carried: Floats | float = 0.0

    def meet(self, year: int) -> None:
        if has_balancing(self._whole.rules):
            self.system.balancing.move(self._whole.rules, year)
            for each in range(year, year + (AGES if year == self._whole.horizon else 1)):
                self._move_benefits(each)

    def _move_benefits(self, year: int) -> None:
        rules, prices = self._whole.in_force, self._prices
        cola_cut, benefit_cut = (
            beyond_run(self.system, self._whole, lever, year) for lever in ("cola", "benefit")
        )
        kept = 1 - benefit_cut / max(1 + rules.benefit_change_new[year], 1e-9)
        # An award is priced net of the COLAs before its year, which the person never gets.
        self._benefits.scale_awards(prices.benefits, year, kept / self._colas_so_far)
        change = rules.cola_change[year] - cola_cut + self._cut_carried
        cola, self._cut_carried = changed_cola(rules, year, prices.economy.cola[:, year], change)
        factor = (1 + cola) / (1 + prices.law.cola[:, year])
        self._colas_so_far *= factor
        prices.benefits.colas[:, year + 1 :] *= factor[:, None]
        if reaches_disabled(rules, "cola_change_reach")[year]:
            prices.benefits.disability_colas[:, year + 1 :] *= factor[:, None]


class RepricedCohorts:
    def __init__(
        self,
        system: System,
        whole: RunTotals,
        paths: Paths,
        benefits: Mapping[str, BenefitGroups],
        plans: Sequence[OnPaths],
    ) -> None:
        """Each fund's `benefits` are grouped by year of the ledger."""
        self._system = system
        self._whole = whole
        self._paths = paths
        self._benefits = benefits
        self._plans = plans
        # Without balancing no year's prices depend on the years before, and one product serves them all.
        self._priced = None
        if not has_balancing(whole.rules):
            self._priced = {
                fund: each.priced(paths.prices.benefits, slice(None)) for fund, each in benefits.items()
            }

    def work(self, year: int) -> None:
        books, whole, prices = self._system.books, self._whole, self._paths.prices.payroll
        place = books.years.index(year)
        workers = self._paths.prices.volumes.payroll[:, place]
        books.taxable_payroll[:, year] = whole.payroll[year] * prices.payroll[:, year] * workers
        base_over_tax = self._paths.payroll.base_over_tax[place]
        base = (whole.taxes[OASI] + whole.taxes[DI])[year] * base_over_tax
        raised = beyond_run(self._system, whole, "tax", year) * base * prices.taxable[:, year]
        di_share = whole.rules.balancing_di_share[year]
        for fund, share in (OASI, 1 - di_share), (DI, di_share):
            tax = whole.taxes[fund][year] * prices.tax[:, year] + share * raised
            books.ledger.pay(year, WORKERS, fund, "payroll_tax", tax * workers)

    def claim(self, year: int) -> None:
        """People claim as they did in the run."""

    def draw(self, year: int) -> None:
        ledger, place = self._system.books.ledger, self._system.books.years.index(year)
        for fund, groups in self._benefits.items():
            if self._priced:
                paid = self._priced[fund][:, place]
            else:
                paid = groups.priced(self._paths.prices.benefits, slice(place, place + 1))[:, 0]
            people = self._paths.prices.volumes.benefits[fund][:, place]
            ledger.pay(year, fund, BENEFICIARIES, "benefits", paid * people)

    def deal(self, year: int, plans: Sequence[Plan]) -> None:
        paid = -np.asarray(self._system.books.ledger.received(year, OASI, "benefits"))
        for members in self._plans:
            members.deal(year, paid / max(self._whole.benefits[OASI][year], 1))

    def bear(self, year: int) -> None:
        """A tax that the institutions set is on the ledger already, and a bonus is read off it afterwards."""
