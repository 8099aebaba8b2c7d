"""What stocks in the Trust Funds, or a target fund, come to."""

import numpy as np

from ...calibration.markets.history import annual_returns
from ...calibration.timeline import FIRST_PROJECTED_YEAR, FIRST_REFORM_YEAR, LAST_VALUATION_YEAR, YEARS
from ...institutions.finance.ledger import WORKERS, Ledger
from ...institutions.finance.measures import solvency
from ...institutions.finance.trust_fund import OASI
from ...institutions.funded.assembly import has_own_portfolio, open_institutions
from ...institutions.funded.invested_fund import holdings_by_year
from ...institutions.funded.target import target_policy
from ...institutions.funded.transition import root_between
from ...institutions.rules import Change, Rules
from ...institutions.rules.rule import ALWAYS
from ..outcomes.finances import COMBINED, Finances, non_interest_income
from .books import PlanResults, gdp, lasting_from, ledger_years, percent_of, yearly_table

WIDEST_TAX_CHANGE = 0.5


def results(finances: Finances) -> PlanResults | None:
    """The stock market's value grows with GDP from its last known one, as in a steady state."""
    rules, model, years = finances.simulation.rules, finances.simulation.model, ledger_years(finances)
    if not has_own_portfolio(rules):
        return None
    stocks = np.sum([holdings_by_year(fund)["stocks"] for fund in model.funds.values()], axis=0)
    known, output = annual_returns().equity_market.dropna(), gdp(finances)
    market = known.iloc[-1] * output / output[int(known.index[-1])]
    oasi, both = finances.accounts[OASI], finances.accounts[COMBINED]
    columns = {
        "stocks": stocks,
        "bonds": both["reserves"] - stocks,
        "stock_market_share_pct": percent_of(stocks, market),
        "oasi_tax_rate_pct": percent_of(oasi["payroll_tax"], finances.payroll),
    }
    measures: dict[str, float | None] = {
        "peak_stock_market_share_pct": columns["stock_market_share_pct"][years].max()
    }
    if rules.target_fund.any():
        outgo = (
            oasi["cost"]
            - oasi["tax_on_benefits"]
            - oasi["other_income"]
            - holdings_by_year(model.funds[OASI])["bonus"]
        )
        target = np.where(rules.target_fund, target_policy(rules).target(outgo / 12), np.nan)
        columns |= {"target": target, "funded_pct": percent_of(oasi["reserves"], target)}
        rates = columns["oasi_tax_rate_pct"]
        measures |= {
            "peak_oasi_tax_rate_pct": rates[years].max(),
            "final_oasi_tax_rate_pct": rates[model.horizon],
            "final_funded_pct": columns["funded_pct"][model.horizon],
            "target_reached_from": lasting_from(years, columns["funded_pct"] >= 100),
        }
    elif model.new_fund is None:
        bonds_only = rules.changed(
            Change("trust_fund_equity_ceiling", ALWAYS, 0), Change("trust_fund_bonds", ALWAYS, "ladder")
        )
        measures["solvency_tax_change_pct"] = solvency_tax_change_pct(finances, rules)
        measures["solvency_tax_change_bonds_only_pct"] = solvency_tax_change_pct(finances, bonds_only)
    plan = "target-fund" if rules.target_fund.any() else "trust-fund-equities"
    return PlanResults(plan, measures, {"trust_fund_holdings": yearly_table(years, **columns)})


def solvency_tax_change_pct(finances: Finances, rules: Rules) -> float | None:
    """The change in OASI's tax from 2027 that brings the 75-year balance to zero, invested as `rules` say."""
    simulation, cost = finances.simulation, finances.accounts[COMBINED]["cost"]
    cash_flows = {name: non_interest_income(each) - each["cost"] for name, each in finances.accounts.items()}
    taxed = finances.payroll * (np.arange(YEARS) >= FIRST_REFORM_YEAR)

    def balance(change: float) -> float:
        ledger, reserves = Ledger(), np.zeros(YEARS)
        funds = open_institutions(
            rules, finances.economy, simulation.model.savers.returns, ledger, None, None
        ).funds
        for year in range(FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR + 1):
            ledger.pay(year, WORKERS, OASI, "payroll_tax", change * taxed[year])
            for name, fund in funds.items():
                ledger.pay(year, WORKERS, name, "cash_flow", cash_flows[name][year])
                fund.close(year)
                reserves[year] += ledger.balance(name)
        return solvency(cost, reserves, finances.payroll, finances.economy).actuarial_balance_pct

    change = root_between(balance, -WIDEST_TAX_CHANGE, WIDEST_TAX_CHANGE)
    return None if change is None else 100 * change
