"""The borrowed fund on the ledger."""

import numpy as np

from ...finance.books import Books
from ...finance.ledger import DI, MARKETS, OASI, TREASURY
from ...finance.markets import Amount

BORROWED_FUND = "borrowed_fund"


class BorrowedFund:
    """Money comes and goes in the middle of a year, like all cash flow. It is no part of the government."""

    def __init__(self, books: Books) -> None:
        self.books = books
        self.owed: Amount = 0.0  # to the Treasury, with interest at new-issue rates
        self.gains = books.ledger.zeros()  # on closing, after that debt; a loss is negative
        self.repaid = books.ledger.zeros()  # on closing: its share of that debt and of any loans to the funds

    @property
    def assets(self) -> Amount:
        return self.books.ledger.balance(BORROWED_FUND)

    def settle(self, year: int) -> None:
        rules, ledger, returns = self.books.rules, self.books.ledger, self.books.returns.at(year)
        if year > (last_year := rules.borrowed_fund_closes[year]):
            return
        earned = self.assets * returns.mixed(rules.borrowed_fund_stock_share[year])
        ledger.pay(year, MARKETS, BORROWED_FUND, "investment_return", earned)
        ledger.pay(year, TREASURY, BORROWED_FUND, "loan", rules.borrowed_fund_deposit[year])
        self.owed = self.owed * (1 + returns.treasury) + rules.borrowed_fund_deposit[year]
        if year == last_year:
            self.gains[..., ledger.years.index(year)] = self.assets - self.owed
            short = np.maximum(-ledger.balance(OASI) - ledger.balance(DI), 0) * (1 + returns.treasury)
            borrowed = self.owed + short * rules.treasury_loans[year]
            self.repaid[..., ledger.years.index(year)] = np.minimum(self.assets / np.maximum(borrowed, 1), 1)
            ledger.pay(year, BORROWED_FUND, TREASURY, "repayment", np.minimum(self.assets, self.owed))
            ledger.pay(year, BORROWED_FUND, OASI, "proceeds", self.assets)
