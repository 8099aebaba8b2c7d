"""The Mesa model: cohorts and institutions deal with each other, a year at a time, on one ledger."""

import mesa
import numpy as np

from ..agents.accounts.holders import AccountHolders
from ..agents.accounts.new_fund_members import NewFundMembers
from ..agents.accounts.savers import Savers
from ..agents.cohort import Cohort
from ..agents.entitlements import Benefits
from ..agents.lives import Lives
from ..calibration.arrays import Floats
from ..calibration.economy import Economy
from ..calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ..institutions.finance.ledger import Ledger
from ..institutions.finance.trust_fund import OASI
from ..institutions.funded.assembly import Institution, has_accounts, has_new_fund, open_institutions
from ..institutions.funded.invested_fund import holdings_by_year
from ..institutions.law import Law
from ..institutions.rules import Rules


class Model(mesa.Model):
    def __init__(self, ledger: Ledger, institutions: list[Institution], share_paid: Floats) -> None:
        super().__init__(rng=0)  # every draw is already in the lives
        self.year = FIRST_PROJECTED_YEAR
        self.ledger, self.institutions, self.share_paid = ledger, institutions, share_paid

    def step(self) -> None:
        year = self.year
        living = self.agents.select(lambda agent: isinstance(agent, Cohort) and agent.is_alive(year))
        living.do("pay_tax", year, self.ledger)
        living.do("draw_benefits", year, self.ledger, float(self.share_paid[year]))
        taxable_payroll = sum(living.map("taxable_payroll", year))
        for institution in self.institutions:
            institution.settle(year, taxable_payroll)
        self.year += 1

    def release(self) -> None:
        """Let go of the run's arrays. A Mesa model refers to itself, and Mesa 3.3 keeps each one for good."""
        self.remove_all_agents()
        self.ledger, self.institutions = Ledger(), []


class SocialSecurity:
    """A scenario's institutions and their ledger. It pays benefits as scheduled, or `share_paid` of them."""

    def __init__(
        self,
        rules: Rules,
        economy: Economy,
        law: Law,
        lives: Lives,
        benefits: Benefits,
        share_paid: Floats | None = None,
    ) -> None:
        self.horizon = int(rules.horizon_year[-1])
        self.share_paid = np.ones(YEARS) if share_paid is None else share_paid
        self.ledger = Ledger()
        self.savers = savers = Savers(rules, economy, law, lives, benefits)
        self.account_holders = holders = AccountHolders(savers) if has_accounts(rules) else None
        self.new_fund_members = NewFundMembers(savers) if has_new_fund(rules) else None
        self.funds, self.new_fund, self.institutions = open_institutions(
            rules, economy, savers.returns, self.ledger, holders and holders.totals, self.new_fund_members
        )

    def run_to_horizon(self) -> "SocialSecurity":
        savers, model = self.savers, Model(self.ledger, self.institutions, self.share_paid)
        try:
            for birth_year in savers.lives.birth_years:
                Cohort(model, birth_year, savers.rules, savers.lives, savers.benefits)
            while model.year <= self.horizon:
                model.step()
        finally:
            model.release()
        if savers.rules.target_fund.any():
            oasi = holdings_by_year(self.funds[OASI])
            savers.share_out(oasi["tax_change"], oasi["bonus"])
        return self
