"""The share of scheduled benefits that the Trust Funds can pay without borrowing from the Treasury."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...calibration.support.timeline import YEARS
from .books import Books
from .ledger import ADMINISTRATION, BENEFICIARIES, TREASURY, Ledger
from .markets import Amount
from .trust_fund import TrustFund, interest_on


class Cuts:
    """What stopping at the payable share changes in the ledger, with the funds as one or each on its own.

    The ledger holds benefits as scheduled, which the 75-year measures need. With these `entries` it makes
    the books of a system that never borrows.
    """

    def __init__(self, books: Books, funds: Mapping[str, TrustFund], is_by_fund: bool) -> None:
        self.books, self._funds, self._is_by_fund = books, funds, is_by_fund
        self.entries = Ledger(books.years, books.ledger.paths)
        # By fund, path and calendar year. The horizon's share lasts for the rest of people's lives.
        self.shares = {name: np.ones((*books.ledger.paths, YEARS), order="F") for name in funds}

    def settle(self, year: int) -> None:
        funds = list(self._funds.values())
        is_pooled = not self._is_by_fund or self.books.rules.funds_merged[year]
        for pool in [funds] if is_pooled else [[fund] for fund in funds]:
            share = self._share(pool, year)
            years = slice(year, None if year == self.books.years[-1] else year + 1)
            for fund in pool:
                self.shares[fund.name][..., years] = np.expand_dims(share, -1)
                self._cut(fund, year, 1 - share)

    def _share(self, pool: Sequence[TrustFund], year: int) -> Amount:
        """What a fund may borrow from another party pays benefits as its own reserves do."""
        ledger, growth = self.books.ledger, 1 + self.books.economy.interest[..., year]
        if self.books.rules.choice("treasury_loans") == "yes":
            return np.ones(ledger.paths)
        available = sum(
            ledger.balance(fund.name)
            + self.entries.balance(fund.name) * growth
            + (fund.deposits[year].credit_line if year in fund.deposits else 0.0)
            for fund in pool
        )
        names = [fund.name for fund in pool]
        most_saved = -ledger.received(year, names, "benefits", "overhead", "tax_on_benefits") * np.sqrt(
            growth
        )
        cut = np.clip(-available, 0, np.maximum(most_saved, 0))
        return 1 - cut / np.where(cut > 0, most_saved, 1)

    def _cut(self, fund: TrustFund, year: int, unpaid: Amount) -> None:
        cuts, saved_before = self.entries, self.entries.balance(fund.name)
        for other, kind in (
            (BENEFICIARIES, "benefits"),
            (ADMINISTRATION, "overhead"),
            (TREASURY, "tax_on_benefits"),
        ):
            cuts.pay(year, fund.name, other, kind, unpaid * self.books.ledger.received(year, fund.name, kind))
        rate = self.books.economy.interest[..., year]
        interest = interest_on(saved_before, cuts.balance(fund.name) - saved_before, rate)
        cuts.pay(year, TREASURY, fund.name, "interest", interest)


class Payable:
    """Every payable figure comes from here. `cuts` and `shares` are those that the scenario's people meet."""

    def __init__(self, books: Books, funds: Mapping[str, TrustFund]) -> None:
        self._funds, self.is_enforced = funds, books.rules.choice("benefits_paid") == "payable"
        self.is_by_fund = books.rules.choice("payable_funds") == "separate"
        self._chosen = Cuts(books, funds, self.is_by_fund)
        self.cuts, self.shares = self._chosen.entries, self._chosen.shares
        # For each fund's own figures (section 201(h)), which `risk` does not give.
        self.by_fund = self._chosen if self.is_by_fund or books.ledger.paths else Cuts(books, funds, True)

    def settle(self, year: int) -> None:
        for cuts in dict.fromkeys([self._chosen, self.by_fund]):
            cuts.settle(year)
        for name, fund in self._funds.items() if self.is_enforced else ():
            fund.benefits_unpaid = self.cuts.balance(name)
