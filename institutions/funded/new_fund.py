"""The New Fund of Modigliani, Ceprini and Muralidhar (1999), on the ledger."""

from typing import NamedTuple, Protocol

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import FIRST_PROJECTED_YEAR
from ..finance.ledger import ADMINISTRATION, BENEFICIARIES, TREASURY, WORKERS, Ledger
from ..finance.trust_fund import OASI, TrustFund
from ..rules import Rules
from .markets import Amount, Returns, nominal
from .parties import MARKETS, NEW_FUND, PROVIDERS, SINKING_FUND
from .swap import FundReturns, SinkingFlows, fund_returns, reset_rates, settle_sinking_fund


def opening_year(rules: Rules) -> int:
    return max(int(np.argmax(rules.new_fund_contribution + rules.new_fund_subsidy > 0)), FIRST_PROJECTED_YEAR)


class CohortFlows(NamedTuple):
    """One year's dollars, with cohorts on the last axis."""

    contributions: Floats
    annuities: Floats
    kept: Floats  # the part of individual annuities that is above the scheduled benefit


class Membership(Protocol):
    birth_years: Ints

    def flows(self, year: int, guaranteed_rates: Floats) -> CohortFlows: ...


class NewFundYear(NamedTuple):
    returns: FundReturns
    sinking_fund: SinkingFlows
    credited: Amount
    loans: Amount
    youngest_rate: Amount
    # At the year's end
    liabilities: Amount
    credit_line: Amount  # what OASI may owe the Fund


class NewFund:
    """OASI goes on paying every scheduled benefit, and collects the annuities that cover part of it."""

    def __init__(
        self, rules: Rules, returns: Returns, members: Membership, oasi: TrustFund, ledger: Ledger
    ) -> None:
        self.rules, self.returns, self.members, self.oasi, self.ledger = rules, returns, members, oasi, ledger
        self.first_year = opening_year(rules)
        self.rates = np.full(len(members.birth_years), rules.new_fund_guaranteed_return[-1])
        self.owed = np.zeros(len(members.birth_years))  # to each cohort: its balances and annuity reserves
        self.years: dict[int, NewFundYear] = {}

    def settle(self, year: int, taxable_payroll: float) -> None:
        """Before OASI settles, which collects or pays the interest on its deposit."""
        rules, ledger = self.rules, self.ledger
        if year < self.first_year:
            return
        returns, ages = self.returns.at(year), year - self.members.birth_years
        credited = self.owed * nominal(self.rates, returns.inflation[..., None])
        all_credited, loans = credited.sum(axis=-1), self._loans(year)
        fund = fund_returns(
            rules,
            year,
            returns,
            assets=ledger.balance(NEW_FUND),
            credited=all_credited,
            loans=loans,
            oasi_reserves=self.oasi.opening_reserves,
        )
        sinking = settle_sinking_fund(rules, year, ledger.balance(SINKING_FUND), fund, returns.treasury)
        flows = self.members.flows(year, self.rates)
        for payer, payee, kind, amount in [
            (TREASURY, OASI, "subsidy", rules.new_fund_subsidy[year] * taxable_payroll),
            (OASI, NEW_FUND, "contribution", flows.contributions.sum(axis=-1)),
            (NEW_FUND, OASI, "annuity", (flows.annuities - flows.kept).sum(axis=-1)),
            (NEW_FUND, BENEFICIARIES, "annuity", flows.kept.sum(axis=-1)),
            (MARKETS, NEW_FUND, "investment_return", fund.market_return),
            (WORKERS, NEW_FUND, "loan_interest", fund.loan_interest),
            (WORKERS, ADMINISTRATION, "loan_fees", loans * rules.new_fund_loan_fee[year]),
            (PROVIDERS, NEW_FUND, "guarantee", fund.provider_payment),
            (SINKING_FUND, NEW_FUND, "swap", fund.swap_payment),
            (TREASURY, SINKING_FUND, "interest", sinking.interest),
            (TREASURY, SINKING_FUND, "corporate_tax_credit", sinking.tax_credit),
            (SINKING_FUND, TREASURY, "budget_transfer", sinking.to_budget),
        ]:
            ledger.pay(year, payer, payee, kind, amount)

        self.owed = self.owed + credited + flows.contributions - flows.annuities
        lendable = ledger.balance(NEW_FUND) - fund.interest_to_oasi - self._loans(year + 1)
        self.years[year] = NewFundYear(
            fund,
            sinking,
            credited=all_credited,
            loans=loans,
            youngest_rate=self.rates[..., -1],
            liabilities=self.owed.sum(axis=-1),
            credit_line=np.maximum(lendable, 0) * rules.new_fund_lends[year],
        )
        self.rates = reset_rates(rules, year, self.rates, ages, sinking.to_budget)

    def _loans(self, year: int) -> Floats:
        young = year - self.members.birth_years < self.rules.new_fund_loan_age[year]
        return self.owed @ (young * self.rules.new_fund_loan_share[year])
