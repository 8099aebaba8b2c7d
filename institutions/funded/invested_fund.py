"""A Trust Fund that holds more than bonds at the assumed yield."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.timeline import FIRST_REFORM_YEAR, YEARS
from ..finance.ledger import BENEFICIARIES, TREASURY, WORKERS, Ledger
from ..finance.trust_fund import OASI, TrustFund
from ..rules import Rules
from .markets import Amount, Returns
from .new_fund import NewFundYear
from .parties import MARKETS, NEW_FUND
from .portfolio import BondLadder, equity_shares, invest
from .target import target_policy, target_year


class Holdings(NamedTuple):
    outside: Amount  # opening reserves whose return does not come from the Treasury; negative if borrowed
    stocks: Amount  # at the year's end
    tax_change: Amount = 0.0  # what a target fund adds to the payroll tax
    bonus: Amount = 0.0


class InvestedFund(TrustFund):
    """A target fund comes before a share in stocks, and that before the New Fund's portfolio."""

    def __init__(self, name: str, rules: Rules, economy: Economy, ledger: Ledger, returns: Returns) -> None:
        super().__init__(name, rules, economy, ledger)
        self.returns, self.shares = (
            returns,
            equity_shares(rules.trust_fund_equity_ceiling, rules.trust_fund_equity_step),
        )
        self.new_fund_years: dict[int, NewFundYear] = {}
        self.ladder: BondLadder | None = None
        self.years: dict[int, Holdings] = {}

    def credit_investment_income(self, year: int) -> None:
        with_fund = self.new_fund_years[year].returns if year in self.new_fund_years else None
        deposit = with_fund.oasi_deposit if with_fund else 0.0
        if self.name == OASI and self.rules.target_fund[year]:
            held = self._aim_at_target(year, self.opening_reserves - deposit)
        else:
            held = self._hold_portfolio(year, self.opening_reserves - deposit)
        if with_fund:
            self.ledger.pay(year, NEW_FUND, self.name, "interest", with_fund.interest_to_oasi)
        self.years[year] = held._replace(outside=held.outside + deposit)

    def _hold_portfolio(self, year: int, reserves: Amount) -> Holdings:
        rules, ledger, share = self.rules, self.ledger, float(self.shares[year])
        if share == 0 and not (rules.choice("trust_fund_bonds") == "ladder" and year >= FIRST_REFORM_YEAR):
            self.ladder = None
            ledger.pay(year, TREASURY, self.name, "interest", self.treasury_interest(year, reserves))
            return Holdings(0.0, 0.0)
        self.ladder = self.ladder or BondLadder(np.maximum(reserves, 0), self.economy.interest[..., year])
        # Risk-adjusted accounting credits every dollar with what the bond ladder would earn.
        earning = share * (rules.choice("trust_fund_accounting") == "expected")
        stock_return, coupon = self.returns.stocks[..., year], self.returns.treasury[..., year - 1]
        held = invest(reserves, earning, stock_return, coupon, self.ladder)
        interest = held.interest + self.treasury_interest(year, np.minimum(reserves, 0))
        ledger.pay(year, TREASURY, self.name, "interest", interest)
        ledger.pay(year, MARKETS, self.name, "investment_return", held.stock_gain)
        return Holdings(held.stocks, share * np.maximum(ledger.balance(self.name), 0))

    def _aim_at_target(self, year: int, reserves: Amount) -> Holdings:
        """The tax that the cohorts have paid is corrected to the one that the target calls for."""
        ledger, policy = self.ledger, target_policy(self.rules, year)
        collected = ledger.received(year, OASI, "payroll_tax")
        outgo = collected - (ledger.balance(OASI) - self.opening_reserves)
        returns = self.returns.at(year)._replace(treasury=self.economy.interest[..., year])
        flows = target_year(policy, reserves, outgo, returns)
        bonus = flows.payout * (policy.overshoot == "benefits")
        tax_change = flows.tax - (flows.payout - bonus) - collected
        ledger.pay(year, WORKERS, OASI, "payroll_tax", tax_change)
        ledger.pay(year, OASI, BENEFICIARIES, "bonus", bonus)
        ledger.pay(year, TREASURY, OASI, "interest", flows.interest)
        ledger.pay(year, MARKETS, OASI, "investment_return", flows.stock_gain)
        self.ladder = None
        return Holdings(
            np.clip(reserves, 0, policy.most_in_stocks(outgo / 12)), flows.stocks, tax_change, bonus
        )


def holdings_by_year(fund: TrustFund) -> dict[str, Floats]:
    """Each field of `Holdings` as a yearly series; all zero for a fund that holds only Treasury bonds."""
    series = np.zeros((len(Holdings._fields), YEARS))
    for year, held in fund.years.items() if isinstance(fund, InvestedFund) else ():
        series[:, year] = held
    return dict(zip(Holdings._fields, series, strict=True))
