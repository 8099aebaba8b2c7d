"""The New Fund's portfolio, and the Treasury swap that turns its return into a guaranteed one.

Modigliani, Ceprini and Muralidhar (1999), section 4.1 and the appendix.
"""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats, Ints
from ..rules import Rules, catalog
from .markets import Amount, Returns, nominal


class FundReturns(NamedTuple):
    """One year's returns on the opening holdings. Payments are to the New Fund unless named otherwise."""

    portfolio: Floats
    oasi_deposit: Floats  # OASI's reserves in the portfolio; negative when OASI has borrowed from the Fund
    interest_to_oasi: Floats
    loan_interest: Floats
    market_return: Floats
    swap_payment: Floats
    provider_payment: Floats


def fund_returns(
    rules: Rules,
    year: int,
    returns: Returns,
    *,
    assets: Amount,
    credited: Amount,
    loans: Amount,
    oasi_reserves: Amount,
) -> FundReturns:
    """`credited` is what members' accounts and annuity reserves are owed for the year."""
    guaranteed = nominal(rules.new_fund_guaranteed_return[year], returns.inflation)
    lendable = np.maximum(assets - loans, 0) * rules.new_fund_lends[year]
    deposit = np.clip(oasi_reserves, -lendable, np.inf if pools_reserves(rules, year) else 0)
    portfolio = assets - loans + deposit
    # An unswapped Fund can run out, and then borrows.
    rate = np.where(portfolio > 0, returns.mixed(rules.new_fund_stock_share[year]), returns.treasury)
    shortfall = credited + (deposit - loans) * guaranteed - portfolio * rate
    private = rules.new_fund_private_share[year]
    return FundReturns(
        portfolio=portfolio,
        oasi_deposit=deposit,
        interest_to_oasi=deposit * guaranteed,
        loan_interest=loans * guaranteed,
        market_return=portfolio * rate,
        swap_payment=shortfall * (1 - private) * rules.new_fund_swap[year],
        provider_payment=shortfall * private,
    )


def pools_reserves(rules: Rules, year: int) -> bool:
    """A Trust Fund with stocks of its own keeps its reserves."""
    own_stocks = rules.trust_fund_equity_ceiling[year] > 0 or rules.target_fund[year]
    return bool(rules.new_fund_pools_reserves[year] and not own_stocks)


class SinkingFlows(NamedTuple):
    balance: Floats  # at the year's end
    interest: Floats
    tax_credit: Floats
    to_budget: Floats  # negative when the budget refills the sinking fund


def settle_sinking_fund(
    rules: Rules, year: int, balance: Amount, fund: FundReturns, treasury_rate: Amount
) -> SinkingFlows:
    swapped = (
        np.maximum(fund.portfolio, 0) * (1 - rules.new_fund_private_share[year]) * rules.new_fund_swap[year]
    )
    interest, credit = np.multiply(balance, treasury_rate), swapped * rules.new_fund_tax_credit[year]
    unbounded = balance + interest + credit - fund.swap_payment
    floor, ceiling = rules.new_fund_sinking_floor[year], rules.new_fund_sinking_ceiling[year]
    bounded = np.clip(unbounded, floor * swapped, ceiling * swapped)
    return SinkingFlows(bounded, interest, credit, unbounded - bounded)


def reset_rates(rules: Rules, year: int, rates: Floats, ages: Ints, to_budget: Floats) -> Floats:
    """Next year's guaranteed rate for each cohort, on the last axis, once the sinking fund has settled."""
    if rules.new_fund_reset_step[year] == 0:
        return rates
    # A dollar or less is rounding, not a breach of the bounds.
    direction = np.expand_dims(np.sign(to_budget) * (np.abs(to_budget) > 1), -1)
    step = rules.new_fund_reset_step[year] * (ages < rules.new_fund_reset_age[year])
    return np.clip(rates + direction * step, *catalog()["new_fund_guaranteed_return"].range)
