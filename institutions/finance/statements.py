"""A Trust Fund's yearly income, cost and reserves, read off the ledger."""

from typing import NamedTuple

from ...calibration.support.arrays import Floats
from .ledger import Ledger
from .trust_fund import OPENING_KIND

# Offsets and annuities that a fund receives lower its cost. Its other net receipts are its income.
COST_KINDS = ("benefits", "overhead", "benefit_offset", "annuity", "bonus")
INVESTMENT_KINDS = ("interest", "investment_return")


class Statement(NamedTuple):
    """Dollars by path and by year of the ledger."""

    payroll_tax: Floats
    tax_on_benefits: Floats
    other_income: Floats
    benefits: Floats
    overhead: Floats
    cost: Floats
    interest: Floats
    reserves: Floats  # at the year's end

    @property
    def income(self) -> Floats:
        """Apart from interest."""
        return self.payroll_tax + self.tax_on_benefits + self.other_income

    @property
    def opening_reserves(self) -> Floats:
        return self.reserves - (self.income + self.interest - self.cost)


def statement(ledger: Ledger, *funds: str) -> Statement:
    """Of one fund, or of several as one."""
    receipts = ledger.receipts(*funds)

    def total(*kinds: str) -> Floats:
        return sum((receipts[kind] for kind in kinds), ledger.zeros())

    others = set(receipts) - {"payroll_tax", "tax_on_benefits", OPENING_KIND, *COST_KINDS, *INVESTMENT_KINDS}
    return Statement(
        payroll_tax=total("payroll_tax"),
        tax_on_benefits=total("tax_on_benefits"),
        other_income=total(*sorted(others)),
        benefits=0 - total("benefits"),
        overhead=0 - total("overhead"),
        cost=0 - total(*COST_KINDS),
        interest=total(*INVESTMENT_KINDS),
        reserves=total(*sorted(receipts)).cumsum(axis=-1),
    )
