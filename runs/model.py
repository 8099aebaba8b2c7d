"""The Mesa model: cohorts and institutions deal with each other, a year at a time, on one ledger."""

from typing import Protocol

import mesa
import numpy as np

from ..agents.cohort import Cohort
from ..agents.entitlements import Benefits
from ..agents.lives import Lives
from ..calibration.arrays import Floats
from ..calibration.economy import Economy
from ..calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..institutions.finance.ledger import Ledger
from ..institutions.finance.trust_fund import DI, OASI, TrustFund
from ..institutions.rules import Rules


class Institution(Protocol):
    def settle(self, year: int, taxable_payroll: float) -> None: ...


class SocialSecurity(mesa.Model):
    """Pays benefits as scheduled, or `share_paid` of them by year."""

    def __init__(
        self,
        rules: Rules,
        economy: Economy,
        lives: Lives,
        benefits: Benefits,
        share_paid: Floats | None = None,
    ) -> None:
        super().__init__(rng=0)  # every draw is already in the lives
        self.year, self.horizon = FIRST_PROJECTED_YEAR, int(rules.horizon_year[-1])
        self.share_paid = np.ones(YEARS) if share_paid is None else share_paid
        self.ledger = Ledger()
        self.funds = {name: TrustFund(name, rules, economy, self.ledger) for name in (OASI, DI)}
        self.institutions: list[Institution] = [*self.funds.values()]
        for birth_year in lives.birth_years:
            Cohort(self, birth_year, rules, lives, benefits)

    def step(self) -> None:
        year = self.year
        living = self.agents.select(lambda cohort: cohort.is_alive(year))
        living.do("pay_tax", year, self.ledger)
        living.do("draw_benefits", year, self.ledger, float(self.share_paid[year]))
        taxable_payroll = sum(living.map("taxable_payroll", year))
        for institution in self.institutions:
            institution.settle(year, taxable_payroll)
        self.year += 1

    def run_to_horizon(self) -> "SocialSecurity":
        while self.year <= self.horizon:
            self.step()
        return self
