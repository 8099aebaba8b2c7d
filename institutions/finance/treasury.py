"""The government's side: the Treasury and the Trust Funds as one, so that transfers between them cancel."""

from collections.abc import Mapping

import numpy as np

from .books import Books
from .ledger import TREASURY, WORKERS
from .markets import Amount
from .payable import Payable
from .statements import INVESTMENT_KINDS
from .trust_fund import OPENING_KIND, TrustFund

TRANSFER_KINDS = ("general_revenue", "subsidy", "guarantee", "underwriting")  # from the budget
FINANCING_TAX = "financing_tax"


class Treasury:
    """Borrows, at new-issue rates, for whatever the government pays out or puts in the markets.

    Its series go by path and by year of the ledger, with benefits as the scenario pays them.
    """

    def __init__(self, books: Books, funds: Mapping[str, TrustFund], payable: Payable) -> None:
        self.books, self._funds = books, funds
        self._ledgers = [books.ledger, *[payable.cuts] * payable.is_enforced]
        self.government = {TREASURY, *funds}  # a plan adds any other party that the government owns
        self.investors: set[str] = set()  # and any outside it whose market assets will all come back to it
        self.net_cost, self.investment_income = books.ledger.zeros(), books.ledger.zeros()
        self.net_debts, self.market_assets = books.ledger.zeros(), books.ledger.zeros()
        self._owed: Amount = 0.0  # run up since the ledger opened, less the funds' own market assets
        self.net_debt: Amount = 0.0  # less the investors' too

    def settle(self, year: int) -> None:
        if self.books.rules.choice("transfers_financed_by") != "debt":
            owed = self.books.levied[..., year] = -self.books.ledger.received(year, TREASURY, *TRANSFER_KINDS)
            self.books.ledger.pay(year, WORKERS, TREASURY, FINANCING_TAX, owed)

        def received(party: str | set[str], *kinds: str) -> Amount:
            return sum(ledger.received(year, party, *kinds) for ledger in self._ledgers)

        ledger, rate = self.books.ledger, self.books.economy.new_issue_interest[..., year]
        investment_income = received(self.government, *INVESTMENT_KINDS)
        receipts = received(self.government) - received(self.government, OPENING_KIND)
        # The Treasury only passes on the income tax on benefits, which it collects outside the ledger.
        net_cost = investment_income - receipts + received(TREASURY, "tax_on_benefits")
        held = [fund.outside_treasury(year) for fund in self._funds.values()]
        # Money put in the markets has to be borrowed too, and a loan from outside has its own interest.
        borrowed = self._owed + sum(each.opening for each in held)
        self._owed = self._owed + borrowed * rate + net_cost * np.sqrt(1 + rate) - investment_income
        invested = sum(map(ledger.balance, self.investors))
        self.net_debt = self._owed - invested

        place = ledger.years.index(year)
        self.net_cost[..., place], self.investment_income[..., place] = net_cost, investment_income
        self.net_debts[..., place] = self.net_debt
        self.market_assets[..., place] = invested + sum(each.closing for each in held)
