"""The New Fund's books, the paper's table 3, and who pays for the transition."""

import numpy as np
import pandas as pd

from ...agents.accounts.members import AGE
from ...agents.accounts.new_fund_members import NewFundMembers
from ...calibration.arrays import Floats
from ...calibration.timeline import AGES, YEARS
from ...institutions.finance.trust_fund import OASI
from ...institutions.funded.annuities import funded_share
from ...institutions.funded.new_fund import NewFund
from ...institutions.funded.parties import NEW_FUND
from ..outcomes.cohorts import by_year
from ..outcomes.finances import Finances, non_interest_income
from .books import PlanResults, net_receipts, percent_of, yearly_table
from .new_fund_solvers import cohorts_by_year, solutions


def results(finances: Finances) -> PlanResults | None:
    fund, members = finances.simulation.model.new_fund, finances.simulation.model.new_fund_members
    if fund is None or members is None or not fund.years:
        return None
    years = slice(fund.first_year, finances.simulation.model.horizon + 1)
    books = _books(fund, members, years)
    measures, feasible_rates = solutions(finances, members, years)
    transition = _transition(finances, books, years).assign(feasible_tax_rate_pct=100 * feasible_rates)
    in_debt = transition.year[transition.combined_assets_pct < 0]
    measures |= {
        "oasi_debt_exceeds_fund_from": float(in_debt.iloc[0]) if len(in_debt) else None,
        "final_new_fund_assets_pct": transition.assets_pct.iloc[-1],
        "final_new_fund_liabilities_pct": 100 * books.liabilities.iloc[-1] / finances.payroll[years][-1],
        "final_oasi_reserves_pct": transition.oasi_reserves_pct.iloc[-1],
    }
    tables = {"new_fund_years": books, "new_fund_transition": transition}
    return PlanResults(
        "new-fund", measures, tables | {"new_fund_cohorts": _cohorts(finances, members, books)}
    )


def _books(fund: NewFund, members: NewFundMembers, years: slice) -> pd.DataFrame:
    totals = {
        name: cohorts_by_year(members, getattr(members, name)).sum(axis=0)
        for name in ("contributions", "annuities", "balances", "annuity_reserves")
    }
    assets = np.cumsum(np.sum([np.zeros(YEARS), *net_receipts(fund.ledger, NEW_FUND).values()], axis=0))
    settled = [
        {
            "interest_credited": year.credited,
            "liabilities": year.liabilities,
            "opening_portfolio": year.returns.portfolio,
            "opening_loans": year.loans,
            "opening_oasi_debt": np.maximum(-year.returns.oasi_deposit, 0),
            "market_return": year.returns.market_return,
            "swap_payment": year.returns.swap_payment,
            "provider_payment": year.returns.provider_payment,
            "sinking_fund": year.sinking_fund.balance,
            "to_budget": year.sinking_fund.to_budget,
            "youngest_guaranteed_return": year.youngest_rate,
        }
        for year in fund.years.values()
    ]
    return yearly_table(years, **totals, assets=assets).join(pd.DataFrame(settled, dtype=float))


def _transition(finances: Finances, books: pd.DataFrame, years: slice) -> pd.DataFrame:
    """The columns of table 3, in percent of payroll."""
    oasi = {name: series[years] for name, series in finances.accounts[OASI].items()}
    receipts = net_receipts(finances.simulation.model.ledger, OASI)
    dollars = {
        "contributions": books.contributions,
        "interest": books.interest_credited,
        "annuities": books.annuities,
        "surplus": books.contributions + books.interest_credited - books.annuities,
        "assets": books.assets,
        "scheduled_cost": oasi["cost"] + receipts["annuity"][years],
        "payroll_tax": oasi["payroll_tax"],
        "oasi_tax_kept": oasi["payroll_tax"] - books.contributions,
        "subsidy": receipts["subsidy"][years],
        "oasi_interest": oasi["interest"],
        "oasi_cost": oasi["cost"],
        "oasi_surplus": non_interest_income(oasi) + oasi["interest"] - oasi["cost"],
        "oasi_reserves": oasi["reserves"],
        "combined_assets": books.assets + oasi["reserves"],
    }
    shares = {f"{name}_pct": 100 * amounts / finances.payroll[years] for name, amounts in dollars.items()}
    return pd.DataFrame({"year": books.year, **shares})


def _cohorts(finances: Finances, members: NewFundMembers, books: pd.DataFrame) -> pd.DataFrame:
    """The paper's transition cost is what contributions exceed annuities by, and the gain is the reverse.

    Each year's falls on cohorts as its payroll does, as if the payroll tax paid for it. Present values are
    on 1 January 2026.
    """
    simulation, ages = finances.simulation, members.birth_years[:, None] + AGE
    net = np.zeros(YEARS)
    net[books.year] = books.contributions - books.annuities
    payroll = simulation.benefits.work.taxable_payroll[-len(ages) :]
    weights = (
        percent_of(1 / finances.economy.accumulation, by_year(simulation.benefits.work.taxable_payroll)) / 100
    )

    def borne(dollars: Floats) -> Floats:
        return np.nansum(payroll * (dollars * weights)[ages], axis=1)

    growth = (1 + members.rates) * (1 + simulation.model.savers.returns.inflation[ages])
    cost = borne(np.maximum(net, 0))
    table = {
        "birth_year": members.birth_years,
        "guaranteed_return": members.rates[:, AGES - 1],
        "funded_pct": 100 * funded_share(members.contributions, members.claims, growth),
        "pv_transition_cost": cost,
        "transition_cost_share_pct": percent_of(cost, cost.sum()),
        "pv_later_gain": borne(np.maximum(-net, 0)),
    }
    return pd.DataFrame(table)
