"""A share of a Trust Fund's reserves in stocks, and the rest in bonds."""

import numpy as np

from ....calibration.support.timeline import FIRST_REFORM_YEAR
from ...finance.ladder import BondLadder
from ...finance.ledger import MARKETS, TREASURY
from ...finance.markets import Amount
from ...finance.trust_fund import Holdings, TrustFund


class StockShare:
    """Rebalances the opening reserves and holds them for a year. An empty fund holds nothing.

    The ladder opens at the fund's effective yield. Without `keeps_ladder`, every bond earns that year's.
    """

    rank = 1

    def __init__(self, first_year: int = FIRST_REFORM_YEAR, keeps_ladder: bool = True) -> None:
        self._first_year, self._keeps_ladder = first_year, keeps_ladder
        self._ladders: dict[int, BondLadder] = {}  # under the year that it is ready for

    def share(self, fund: TrustFund, year: int) -> float:
        """It rises by at most a step a year, and never passes the ceiling."""
        rules, share = fund.books.rules, 0.0
        for each in np.flatnonzero(rules.trust_fund_equity_ceiling[: year + 1]):
            before = share * (rules.trust_fund_equity_ceiling[each - 1] > 0)
            share = min(before + rules.trust_fund_equity_step[each], rules.trust_fund_equity_ceiling[each])
        return float(share * self.holds_stocks(fund, year))

    def holds_stocks(self, fund: TrustFund, year: int) -> bool:
        return bool(fund.books.rules.trust_fund_equity_ceiling[year] > 0)

    def governs(self, fund: TrustFund, year: int) -> bool:
        is_laddered = fund.books.rules.choice("trust_fund_bonds") == "ladder" and year >= self._first_year
        return is_laddered or self.share(fund, year) > 0

    def invest(self, fund: TrustFund, year: int, reserves: Amount) -> Holdings:
        books, share, assets = fund.books, self.share(fund, year), np.maximum(reserves, 0)
        # Risk-adjusted accounting credits every dollar with what bonds would earn.
        stocks = assets * share * (books.rules.choice("trust_fund_accounting") == "expected")
        interest = self._bond_interest(fund, year, assets, assets - stocks)
        interest = interest + fund.treasury_interest(year, np.minimum(reserves, 0))
        books.ledger.pay(year, TREASURY, fund.name, "interest", interest)
        books.ledger.pay(
            year, MARKETS, fund.name, "investment_return", stocks * books.returns.stocks[..., year]
        )
        return Holdings(stocks, share * np.maximum(books.ledger.balance(fund.name), 0))

    def _bond_interest(self, fund: TrustFund, year: int, assets: Amount, bonds: Amount) -> Amount:
        effective_yield = fund.books.economy.interest[..., year]
        if not self._keeps_ladder:
            return bonds * effective_yield
        ladder = self._ladders.pop(year, None) or BondLadder(assets, effective_yield)
        ladder.resize(bonds, fund.books.returns.treasury[..., year - 1])
        self._ladders[year + 1] = ladder
        return ladder.collect()
