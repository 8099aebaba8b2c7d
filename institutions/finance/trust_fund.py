"""The OASI and DI Trust Funds."""

from typing import NamedTuple, Protocol

import numpy as np

from ...calibration.support.arrays import Floats
from .books import Books
from .ledger import ADMINISTRATION, DI, OASI, OUTSIDE, PAST, TREASURY
from .markets import Amount

OPENING_KIND = "opening_reserves"


class Holdings(NamedTuple):
    """What a fund holds outside the Treasury."""

    opening: Amount = 0.0  # on 1 January; negative if it is borrowed
    closing: Amount = 0.0  # stocks and other market assets at the year's end


class InvestmentPolicy(Protocol):
    """A plan's way of investing a fund. Of those that govern a year, the one of highest rank is followed."""

    rank: int

    def governs(self, fund: "TrustFund", year: int) -> bool: ...
    def holds_stocks(self, fund: "TrustFund", year: int) -> bool: ...
    def invest(self, fund: "TrustFund", year: int, reserves: Amount) -> Holdings:
        """Enter the year's return on the opening `reserves`."""
        ...


class Deposit(NamedTuple):
    """Part of a year's opening reserves that another party holds; negative if that party has lent it."""

    party: str
    amount: Amount
    interest: Amount
    is_in_markets: bool  # whether the year's closing reserves join that party's portfolio
    credit_line: Amount  # what the fund may owe that party at the year's end


class TrustFund:
    """Reserves are the fund's balance on the ledger. Below zero they are a debt, at the same interest."""

    def __init__(self, name: str, books: Books, reserves: Amount | None = None) -> None:
        self.name, self.books = name, books
        self.policies: list[InvestmentPolicy] = []
        self.deposits: dict[int, Deposit] = {}
        self.holdings: dict[int, Holdings] = {}  # under a policy, apart from any deposit
        self.benefits_unpaid: Amount = 0.0  # with interest, where the scenario pays only what is payable
        published = float(books.rules.series[f"reserves_{name}"][books.years.start])
        books.ledger.pay(
            books.years.start, PAST, name, OPENING_KIND, published if reserves is None else reserves
        )

    def restate(self, year: int) -> None:
        """Open a year with any reserves that a later report gives, in place of those brought forward."""
        ledger, published = self.books.ledger, self.books.rules.series[f"reserves_{self.name}"]
        if year in ledger.years[1:] and published[year] != published[year - 1]:
            ledger.pay(year, PAST, self.name, OPENING_KIND, published[year] - ledger.balance(self.name))

    @property
    def reserves(self) -> Amount:
        """Dollars, at the end of the last year settled."""
        return self.books.ledger.balance(self.name) + self.benefits_unpaid

    @property
    def benefit_tax_rate(self) -> Floats:
        return self.books.rules.benefit_tax_credited * self.books.benefit_tax_rates[self.name]

    @property
    def overhead_rate(self) -> Floats:
        return self.books.rules.overhead_rate_di if self.name == DI else self.books.rules.overhead_rate

    def settle(self, year: int) -> None:
        rules, ledger, payroll = self.books.rules, self.books.ledger, self.books.taxable_payroll[..., year]
        benefits = -ledger.received(year, self.name, "benefits")
        ledger.pay(year, TREASURY, self.name, "tax_on_benefits", self.benefit_tax_rate[year] * benefits)
        ledger.pay(year, self.name, ADMINISTRATION, "overhead", self.overhead_rate[year] * benefits)
        replaced = self.books.replaced_tax_rates[self.name][year] * benefits
        ledger.pay(year, TREASURY, self.name, "general_revenue", replaced)
        if self.name == OASI:
            ledger.pay(year, TREASURY, OASI, "general_revenue", rules.general_revenue[year] * payroll)
            ledger.pay(year, OUTSIDE, OASI, "outside_income", rules.outside_income[year] * payroll)
        self.invest(year)
        if self.name == DI and rules.funds_merged[year]:
            ledger.pay(year, DI, OASI, "merger", ledger.balance(DI))

    def invest(self, year: int) -> None:
        """Enter the year's return on reserves."""
        ledger, deposit = self.books.ledger, self.deposits.get(year)
        reserves = self.opening_reserves(year) - (deposit.amount if deposit else 0.0)
        if governing := [policy for policy in self.policies if policy.governs(self, year)]:
            self.holdings[year] = max(governing, key=lambda policy: policy.rank).invest(self, year, reserves)
        else:
            ledger.pay(year, TREASURY, self.name, "interest", self.treasury_interest(year, reserves))
        if deposit:
            ledger.pay(year, deposit.party, self.name, "interest", deposit.interest)

    def cash_flow(self, year: int) -> Amount:
        """What has come in so far this year, less what has gone out."""
        ledger = self.books.ledger
        return ledger.received(year, self.name) - ledger.received(year, self.name, OPENING_KIND)

    def opening_reserves(self, year: int) -> Amount:
        """Of the year that is being settled, with benefits as scheduled."""
        return self.books.ledger.balance(self.name) - self.cash_flow(year)

    def treasury_interest(self, year: int, held_all_year: Amount) -> Amount:
        """A year's interest on what was held all year, and half a year's on the cash flow."""
        return interest_on(held_all_year, self.cash_flow(year), self.books.economy.interest[..., year])

    def holds_stocks(self, year: int) -> bool:
        return any(policy.holds_stocks(self, year) for policy in self.policies)

    def outside_treasury(self, year: int) -> Holdings:
        """Its own holdings and its deposit together, once the year is settled."""
        own, deposit = self.holdings.get(year, Holdings()), self.deposits.get(year)
        if deposit is None:
            return own
        pooled = np.maximum(self.books.ledger.balance(self.name), 0) * deposit.is_in_markets
        return Holdings(own.opening + deposit.amount, own.closing + pooled)


def interest_on(held_all_year: Amount, mid_year_flow: Amount, rate: Amount) -> Amount:
    return held_all_year * rate + mid_year_flow * ((1 + rate) ** 0.5 - 1)
