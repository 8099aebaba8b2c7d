"""The OASI and DI Trust Funds."""

from typing import Any

from ...calibration.economy import Economy
from ...calibration.timeline import FIRST_PROJECTED_YEAR
from ..rules import Rules
from .ledger import ADMINISTRATION, PAST, TREASURY, Ledger

OASI, DI = "oasi", "di"
OUTSIDE = "outside"  # a new source of revenue that the model does not simulate

# 2026 Trustees Report: $2,561.3 billion at the end of 2025 (table VI.G2), split by the funds' ratios (IV.B5).
OPENING_RESERVES = {OASI: 2338.0e9, DI: 223.3e9}

# Offsets and annuities that a fund receives lower its cost. Its other net receipts are its income.
COST_KINDS = ("benefits", "overhead", "benefit_offset", "annuity", "bonus")
INVESTMENT_KINDS = ("interest", "investment_return")
OPENING_KIND = "opening_reserves"


class TrustFund:
    """Reserves are the fund's balance on the ledger. Below zero they are a debt, at the same interest."""

    def __init__(self, name: str, rules: Rules, economy: Economy, ledger: Ledger) -> None:
        self.name, self.rules, self.economy, self.ledger = name, rules, economy, ledger
        self.benefit_tax_rate = rules.benefit_tax_credited * (
            rules.benefit_tax_rate_di if name == DI else rules.benefit_tax_rate
        )
        self.overhead_rate = rules.overhead_rate_di if name == DI else rules.overhead_rate
        self.opening_reserves = OPENING_RESERVES[name]
        ledger.pay(FIRST_PROJECTED_YEAR, PAST, name, OPENING_KIND, self.opening_reserves)

    def settle(self, year: int, taxable_payroll: float) -> None:
        """Settle the year, once the cohorts have paid their tax and drawn their benefits."""
        ledger, benefits = self.ledger, -self.ledger.received(year, self.name, "benefits")
        ledger.pay(year, TREASURY, self.name, "tax_on_benefits", self.benefit_tax_rate[year] * benefits)
        ledger.pay(year, self.name, ADMINISTRATION, "overhead", self.overhead_rate[year] * benefits)
        if self.name == OASI:
            ledger.pay(
                year, TREASURY, OASI, "general_revenue", self.rules.general_revenue[year] * taxable_payroll
            )
            ledger.pay(
                year, OUTSIDE, OASI, "outside_income", self.rules.outside_income[year] * taxable_payroll
            )
        self.close(year)

    def close(self, year: int) -> None:
        self.credit_investment_income(year)
        self.opening_reserves = self.ledger.balance(self.name)

    def credit_investment_income(self, year: int) -> None:
        self.ledger.pay(
            year, TREASURY, self.name, "interest", self.treasury_interest(year, self.opening_reserves)
        )

    def treasury_interest(self, year: int, held_all_year: Any) -> Any:
        """A year's interest on opening reserves, and half a year's on what has come and gone since."""
        rate, flow = self.economy.interest[..., year], self.ledger.balance(self.name) - self.opening_reserves
        return held_all_year * rate + flow * ((1 + rate) ** 0.5 - 1)
