"""The institutions that every scenario has, on one set of books."""

from ...calibration.support.arrays import Floats
from .balancing import Balancing
from .books import Books, Institution
from .ledger import DI, OASI, TREASURY
from .measures import Solvency, solvency
from .payable import Payable
from .statements import Statement, statement
from .treasury import Treasury
from .trust_fund import TrustFund


class System:
    def __init__(self, books: Books) -> None:
        self.books = books
        self.funds = {name: TrustFund(name, books) for name in (OASI, DI)}
        self.payable = Payable(books, self.funds)
        self.treasury, self.balancing = Treasury(books, self.funds, self.payable), Balancing(books)

    @property
    def institutions(self) -> dict[str, Institution]:
        """In the order in which they settle a year."""
        return {**self.funds, "payable": self.payable, TREASURY: self.treasury}

    @property
    def payroll(self) -> Floats:
        """Taxable payroll, by path and by year of the ledger."""
        return self.books.taxable_payroll[..., self.books.span]

    @property
    def gdp(self) -> Floats:
        return self.payroll / self.books.economy.payroll_to_gdp[self.books.span]

    def statement(self, *funds: str) -> Statement:
        """With benefits as scheduled; by default, of the combined funds."""
        return statement(self.books.ledger, *(funds or self.funds))

    def solvency(self, of: Statement, years: int | None = None) -> Solvency:
        """Over the valuation period, or its first `years`."""
        books = self.books
        flows = books.by_year(of.cost), books.by_year(of.reserves), books.taxable_payroll
        return solvency(*flows, books.economy, books.rules.valuation_years[:years])

    def open_year(self, year: int) -> None:
        for fund in self.funds.values():
            fund.restate(year)
