"""The New Fund on the ledger."""

from typing import NamedTuple

import numpy as np

from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...finance.ledger import ADMINISTRATION, BENEFICIARIES, MARKETS, OASI, TREASURY, WORKERS
from ...finance.markets import Amount, nominal
from ...finance.trust_fund import Deposit, TrustFund
from ...rules import Rules
from .pools import Pools

NEW_FUND = "new_fund"
SINKING_FUND = "sinking_fund"  # the Treasury's own account for the swap
PROVIDERS = "private_providers"
OLDEST_SAVER = 85  # at the plan's start; older cohorts have all retired


def opening_year(rules: Rules) -> int:
    return max(int(np.argmax(rules.new_fund_contribution + rules.new_fund_subsidy > 0)), FIRST_PROJECTED_YEAR)


class FundYear(NamedTuple):
    """One year's returns on the opening holdings. Payments are to the New Fund."""

    opening_portfolio: Amount
    opening_loans: Amount
    opening_oasi_deposit: Amount  # negative when OASI has borrowed from the Fund
    interest_credited: Amount
    market_return: Amount
    swap_payment: Amount
    provider_payment: Amount


class NewFund:
    """OASI goes on paying every scheduled benefit, and collects the annuities that cover part of it."""

    def __init__(self, oasi: TrustFund) -> None:
        self.oasi, self.books, rules = oasi, oasi.books, oasi.books.rules
        self.first_year = opening_year(rules)
        birth_years = np.arange(self.first_year - OLDEST_SAVER, self.books.years.stop)
        self.pools = Pools(birth_years, float(rules.new_fund_guaranteed_return[-1]))
        self.years: dict[int, FundYear] = {}

    @property
    def assets(self) -> Amount:
        return self.books.ledger.balance(NEW_FUND)

    def settle(self, year: int) -> None:
        """Once the pools have been stepped, and before OASI collects or pays the interest on its deposit."""
        if year < self.first_year:
            return
        books, rules, pools = self.books, self.books.rules, self.pools
        guaranteed = nominal(rules.new_fund_guaranteed_return[year], books.returns.inflation[..., year])
        self.years[year] = held = self._returns(year, guaranteed)
        _, defaulted, lost, made_good = (np.sum(each, axis=-1) for each in pools.setbacks)
        for payer, payee, kind, amount in [
            (NEW_FUND, WORKERS, "loan_default", defaulted),
            (NEW_FUND, PROVIDERS, "failure", lost + made_good),
            (TREASURY, NEW_FUND, "guarantee", made_good),
            (TREASURY, OASI, "subsidy", rules.new_fund_subsidy[year] * books.taxable_payroll[..., year]),
            (OASI, NEW_FUND, "contribution", pools.contributions.sum(axis=-1)),
            (NEW_FUND, OASI, "annuity", (pools.annuities - pools.kept).sum(axis=-1)),
            (NEW_FUND, BENEFICIARIES, "annuity", pools.kept.sum(axis=-1)),
            (MARKETS, NEW_FUND, "investment_return", held.market_return),
            (WORKERS, NEW_FUND, "loan_interest", held.opening_loans * guaranteed),
            (WORKERS, ADMINISTRATION, "loan_fees", held.opening_loans * rules.new_fund_loan_fee[year]),
            (PROVIDERS, NEW_FUND, "guarantee", held.provider_payment),
            (SINKING_FUND, NEW_FUND, "swap", held.swap_payment),
        ]:
            books.ledger.pay(year, payer, payee, kind, amount)
        interest = held.opening_oasi_deposit * guaranteed
        credit_line = self._lendable(year, self.assets - interest - self._next_loans(year + 1))
        deposit = Deposit(
            NEW_FUND, held.opening_oasi_deposit, interest, self._pools_reserves(year), credit_line
        )
        self.oasi.deposits[year] = deposit

    def _returns(self, year: int, guaranteed: Amount) -> FundYear:
        """The swap and any private providers make up what the markets leave short of what is owed."""
        rules, returns = self.books.rules, self.books.returns.at(year)
        credited, loans = self.pools.credited.sum(axis=-1), np.sum(self.pools.setbacks.lent, axis=-1)
        most = np.inf if self._pools_reserves(year) else 0
        deposit = np.clip(self.oasi.opening_reserves(year), -self._lendable(year, self.assets - loans), most)
        portfolio = self.assets - loans + deposit
        # An unswapped Fund can run out, and then borrows.
        rate = np.where(portfolio > 0, returns.mixed(rules.new_fund_stock_share[year]), returns.treasury)
        shortfall = credited + (deposit - loans) * guaranteed - portfolio * rate
        swapped, private = swapped_share(rules, year), rules.new_fund_private_share[year]
        return FundYear(
            portfolio, loans, deposit, credited, portfolio * rate, shortfall * swapped, shortfall * private
        )

    def _lendable(self, year: int, free_assets: Amount) -> Amount:
        return np.maximum(free_assets, 0) * self.books.rules.new_fund_lends[year]

    def _pools_reserves(self, year: int) -> bool:
        """A Trust Fund with stocks of its own keeps its reserves."""
        return bool(self.books.rules.new_fund_pools_reserves[year]) and not self.oasi.holds_stocks(year)

    def _next_loans(self, year: int) -> Floats:
        """What members are expected to borrow, which OASI therefore cannot."""
        rules = self.books.rules
        young = year - self.pools.birth_years < rules.new_fund_loan_age[year]
        return self.pools.owed @ (
            young * rules.new_fund_loan_share[year] * rules.new_fund_borrower_share[year]
        )


def swapped_share(rules: Rules, year: int) -> float:
    """The part of the portfolio whose return the Treasury takes, in exchange for the guaranteed one."""
    return float((1 - rules.new_fund_private_share[year]) * rules.new_fund_swap[year])
