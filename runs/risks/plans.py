"""A plan on other paths. Its institutions settle as in a run, and what its members do is re-priced."""

from collections.abc import Mapping
from typing import NamedTuple

from ...calibration.support.arrays import Floats, Ints
from ...institutions.finance.ledger import BENEFICIARIES, Route
from ...institutions.finance.system import System
from ..engine.plans import Plan
from ..engine.simulation import Simulation
from .payroll import PayrollResponse
from .prices import Prices
from .retirees import RetireeResponse

# Each is a basis and an outcome of `risk_members`.
MEMBER_OUTCOMES = [
    f"{basis} {outcome}"
    for basis in ("scheduled", "payable")
    for outcome in ("under_scheduled", "under_payable", "in_poverty")
]


class Paths(NamedTuple):
    """One batch of paths, and how the run's dollars respond to them."""

    prices: Prices
    payroll: PayrollResponse
    retirees: RetireeResponse


class OnPaths:
    """A plan's members on one batch of paths. By default, the run's transfers at each path's prices."""

    def __init__(self, plan: Plan, paths: Paths, transfers: Mapping[Route, Floats]) -> None:
        self.plan, self.paths, self._transfers = plan, paths, transfers

    def deal(self, year: int, benefit_price: Floats) -> None:
        """Transfers with beneficiaries move with their benefits, and the rest with taxable earnings."""
        for route, dollars in self._transfers.items():
            price = (
                benefit_price if BENEFICIARIES in route[:2] else self.paths.prices.payroll.taxable[:, year]
            )
            self.plan.books.ledger.pay(year, *route, dollars[year] * price)

    def retirees_income(self, real_benefits: Floats) -> Floats | float:
        """What the plan adds, over each group's benefits in the run. Only its change from the run counts."""
        return 0.0

    def members_chances(self, payable: Floats) -> dict[str, Floats]:
        """Shares of members as [path, cohort, quintile], by `shortfall` and each of `MEMBER_OUTCOMES`."""
        return {}


class Repricing:
    """What is kept of a plan's part in the whole run."""

    def __init__(self, plan: Plan, run: Simulation) -> None:
        self.plan_type, self.transfers = type(plan), dict(run.extras.transfers[plan.name])

    def probe(self, sample: Simulation, quintiles: Ints) -> None:
        """Learn what needs individuals from a smaller run."""

    def on_paths(self, system: System, paths: Paths) -> OnPaths:
        return OnPaths(self.plan_type(system), paths, self.transfers)
