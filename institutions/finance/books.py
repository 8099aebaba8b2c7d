"""What every institution settles with: the ledger, the rules in force and the economy."""

from typing import Protocol

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..rules import Rules
from .ledger import BENEFICIARIES, DI, OASI, WORKERS, Ledger
from .markets import Amount, Returns, market_returns


class Institution(Protocol):
    def settle(self, year: int) -> None:
        """Make the year's payments, once people have paid their tax and drawn their benefits."""


class Books:
    """`rules`, `economy` and `returns` are replaced when a law is enacted, so read them afresh each year."""

    def __init__(
        self, rules: Rules, economy: Economy, returns: Returns | None = None, years: range | None = None
    ) -> None:
        self.rules, self.economy, self.returns = rules, economy, returns or market_returns(rules, economy)
        self.years = years or range(FIRST_PROJECTED_YEAR, int(rules.horizon_year[-1]) + 1)
        self.ledger = Ledger(self.years, economy.interest.shape[:-1])
        # These go by path and calendar year. `levied` is a tax that pays for the budget's transfers.
        self.taxable_payroll, self.collected, self.distributed, self.levied = (
            self.by_year() for _ in range(4)
        )
        # The funds' part of the tax on benefits, over benefits. Simulated people put in what they owe.
        self.benefit_tax_rates = {OASI: np.zeros(YEARS), DI: np.zeros(YEARS)}
        self.replaced_tax_rates = {OASI: np.zeros(YEARS), DI: np.zeros(YEARS)}  # what the Treasury makes good

    @property
    def span(self) -> slice:
        """Picks the ledger's years out of a series by calendar year."""
        return slice(self.years.start, self.years.stop)

    def by_year(self, ledger_series: Floats | float = 0.0) -> Floats:
        """A series over the ledger's years, as one by calendar year that is zero elsewhere."""
        series = np.zeros((*self.ledger.paths, YEARS), order="F")
        series[..., self.span] = ledger_series
        return series

    def collect(self, year: int, payee: str, dollars: Amount) -> None:
        """Raise more payroll tax, or less. Workers bear it that year, in proportion to taxable earnings."""
        self.ledger.pay(year, WORKERS, payee, "payroll_tax", dollars)
        self.collected[..., year] += dollars

    def distribute(self, year: int, payer: str, dollars: Amount) -> None:
        """Pay a bonus. The old get it that year, in proportion to their benefits from OASI."""
        self.ledger.pay(year, payer, BENEFICIARIES, "bonus", dollars)
        self.distributed[..., year] += dollars
