"""The government's side: the Treasury and the Trust Funds as one, so that transfers between them cancel."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...calibration.arrays import Floats
from ...calibration.timeline import YEARS
from ...institutions.finance.ledger import TREASURY
from ...institutions.finance.trust_fund import DI, INVESTMENT_KINDS, OASI, OPENING_KIND
from ...institutions.funded.annuities import accumulated
from ...institutions.funded.invested_fund import holdings_by_year
from ...institutions.funded.parties import SINKING_FUND
from ...institutions.funded.swap import pools_reserves
from .books import gdp, ledger_years, net_receipts, percent_of, yearly_table

if TYPE_CHECKING:
    from ..outcomes.finances import Finances


def cost_and_debt(
    government: dict[str, Floats], budget: dict[str, Floats], outside: Floats, rate: Floats
) -> tuple[Floats, Floats, Floats]:
    """Net cost, net debt and investment income, from net receipts by kind. Years are the last axis."""
    # The Treasury only passes on the income tax on benefits, which it collects outside the ledger.
    government["tax_on_benefits"] = -budget["tax_on_benefits"]
    investment_income = np.sum([government[kind] for kind in INVESTMENT_KINDS], axis=0)
    net_cost = investment_income + government[OPENING_KIND] - np.sum(list(government.values()), axis=0)
    # Money put in the markets has to be borrowed too, and a loan from the New Fund has its own interest.
    borrowing = net_cost * np.sqrt(1 + rate) + outside * rate - investment_income
    return net_cost, accumulated(0, borrowing, rate), investment_income


def treasury_table(finances: "Finances") -> pd.DataFrame:
    """Debt is what has been borrowed for Social Security since the ledger opened, at new-issue rates."""
    model, years, rate = (
        finances.simulation.model,
        ledger_years(finances),
        finances.economy.new_issue_interest,
    )
    government = net_receipts(model.ledger, TREASURY, SINKING_FUND, OASI, DI)
    budget = net_receipts(model.ledger, TREASURY)
    holdings = [holdings_by_year(fund) for fund in model.funds.values()]
    outside, market_assets = (
        np.sum([fund[name] for fund in holdings], axis=0) for name in ("outside", "stocks")
    )
    for year in model.new_fund.years if model.new_fund else ():
        if pools_reserves(finances.simulation.rules, year):
            market_assets[year] += max(finances.accounts[OASI]["reserves"][year], 0)
    rate = np.where(np.arange(YEARS) >= years.start, rate, 0)
    net_cost, net_debt, investment_income = cost_and_debt(government, budget, outside, rate)
    totals = {"net_cost": net_cost, "debt": net_debt + market_assets, "net_debt": net_debt}
    return yearly_table(
        years,
        general_revenue=0 - budget["general_revenue"] - budget["subsidy"],
        guarantees=0 - budget["guarantee"] - budget["underwriting"],
        swap_payments=0 - government["swap"],
        corporate_tax_credit=0 - budget["corporate_tax_credit"],
        investment_income=investment_income,
        market_assets=market_assets,
        **totals,
        **{f"{name}_pct_gdp": percent_of(total, gdp(finances)) for name, total in totals.items()},
    )
