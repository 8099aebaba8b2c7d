"""The institutions that a scenario calls for, on one ledger."""

from typing import NamedTuple, Protocol

from ...calibration.economy import Economy
from ..finance.ledger import Ledger
from ..finance.trust_fund import DI, OASI, TrustFund
from ..rules import Rules
from .account_provider import AccountProvider, AccountTotals
from .invested_fund import InvestedFund
from .markets import Returns
from .new_fund import Membership, NewFund


class Institution(Protocol):
    def settle(self, year: int, taxable_payroll: float) -> None: ...


class Institutions(NamedTuple):
    funds: dict[str, TrustFund]
    new_fund: NewFund | None
    settling: list[Institution]  # all of them, in the order in which they close a year


def has_accounts(rules: Rules) -> bool:
    return bool(rules.account_rate.any())


def has_new_fund(rules: Rules) -> bool:
    return bool(rules.new_fund_contribution.any() or rules.new_fund_subsidy.any())


def has_own_portfolio(rules: Rules) -> bool:
    return bool(
        rules.trust_fund_equity_ceiling.any() or rules.trust_fund_bonds.any() or rules.target_fund.any()
    )


def open_institutions(
    rules: Rules,
    economy: Economy,
    returns: Returns,
    ledger: Ledger,
    accounts: AccountTotals | None,
    members: Membership | None,
) -> Institutions:
    plans: list[Institution] = [AccountProvider(accounts, ledger)] if accounts else []
    if not (members or has_own_portfolio(rules)):
        plain = {name: TrustFund(name, rules, economy, ledger) for name in (OASI, DI)}
        return Institutions(plain, None, [*plans, *plain.values()])
    oasi, di = (InvestedFund(name, rules, economy, ledger, returns) for name in (OASI, DI))
    new_fund = NewFund(rules, returns, members, oasi, ledger) if members else None
    if new_fund:
        oasi.new_fund_years = new_fund.years
        plans.append(new_fund)
    return Institutions({OASI: oasi, DI: di}, new_fund, [*plans, oasi, di])
