"""The New Fund's books, the paper's table 3, and who pays for the transition."""

import numpy as np
import pandas as pd

from ....agents.cohort.totals import by_year
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ....institutions.finance.annuities import funded_share, share_of
from ....institutions.finance.ledger import OASI, TREASURY
from ....institutions.finance.system import System
from ....institutions.plans.new_fund.fund import NEW_FUND, SINKING_FUND, NewFund
from ...engine.plans import Results
from ...engine.state import RunState
from ..figures import yearly
from .history import History
from .solvers import solutions


def new_fund_results(system: System, fund: NewFund, history: History, run: RunState) -> Results:
    books = _books(system, fund, history)
    measures, feasible_rates = solutions(run, fund, history)
    transition = _transition(system, books).assign(feasible_tax_rate_pct=100 * feasible_rates)
    in_debt = transition.index[transition.combined_assets_pct < 0]
    measures |= {
        "oasi_debt_exceeds_fund_from": float(in_debt[0]) if len(in_debt) else None,
        "final_new_fund_assets_pct": transition.assets_pct.iloc[-1],
        "final_new_fund_liabilities_pct": 100 * books.liabilities.iloc[-1] / system.payroll[-1],
        "final_oasi_reserves_pct": transition.oasi_reserves_pct.iloc[-1],
    }
    tables = {"new_fund_years": books.reset_index(), "new_fund_transition": transition.reset_index()}
    return Results(measures, tables | {"new_fund_cohorts": _cohorts(run, history, books)})


def _books(system: System, fund: NewFund, history: History) -> pd.DataFrame:
    ledger, span = system.books.ledger, system.books.span
    totals = ("contributions", "annuities", "balances", "annuity_reserves")
    table = yearly(
        system,
        **{name: getattr(history, name)[:, span].sum(axis=0) for name in totals},
        assets=ledger.balances(NEW_FUND),
        sinking_fund=ledger.balances(SINKING_FUND),
        to_budget=ledger.receipts(TREASURY)["budget_transfer"],
        youngest_guaranteed_return=history.rates[-1, span],
    ).loc[fund.first_year :]
    returns = pd.DataFrame(list(fund.years.values()), table.index, dtype=float)
    debt = (0 - returns.pop("opening_oasi_deposit")).clip(lower=0)
    return table.join(returns).assign(
        liabilities=table.balances + table.annuity_reserves, opening_oasi_debt=debt
    )


def _transition(system: System, books: pd.DataFrame) -> pd.DataFrame:
    """The columns of table 3, in percent of payroll."""
    statement, receipts = system.statement(OASI), system.books.ledger.receipts(OASI)
    others = {"annuities": receipts["annuity"], "subsidy": receipts["subsidy"], "payroll": system.payroll}
    oasi = yearly(system, **statement._asdict(), income=statement.income, **others).loc[books.index]
    dollars = {
        "contributions": books.contributions,
        "interest": books.interest_credited,
        "annuities": books.annuities,
        "surplus": books.contributions + books.interest_credited - books.annuities,
        "assets": books.assets,
        "scheduled_cost": oasi.cost + oasi.annuities,
        "payroll_tax": oasi.payroll_tax,
        "oasi_tax_kept": oasi.payroll_tax - books.contributions,
        "subsidy": oasi.subsidy,
        "oasi_interest": oasi.interest,
        "oasi_cost": oasi.cost,
        "oasi_surplus": oasi.income + oasi.interest - oasi.cost,
        "oasi_reserves": oasi.reserves,
        "combined_assets": books.assets + oasi.reserves,
    }
    return 100 * pd.DataFrame(dollars).div(oasi.payroll, axis=0).add_suffix("_pct")


def _cohorts(run: RunState, history: History, books: pd.DataFrame) -> pd.DataFrame:
    """The paper's transition cost is what contributions exceed annuities by, and the gain is the reverse.

    Each year's falls on cohorts as its payroll does, as if the payroll tax paid for it. Present values are
    on 1 January 2026.
    """
    is_drawn = history.birth_years < run.lives.birth_years.stop
    born, payroll = history.birth_years[is_drawn], run.benefits.totals.taxable_payroll
    net = np.zeros(YEARS)
    net[books.index] = books.contributions - books.annuities

    def borne(dollars: Floats) -> Floats:
        per_dollar_of_payroll = share_of(dollars / run.economy.accumulation, by_year(payroll))
        return (payroll[born - FIRST_COHORT] * per_dollar_of_payroll[born[:, None] + np.arange(AGES)]).sum(
            axis=1
        )

    years, cost = slice(books.index[0], max(history.brought) + 1), borne(np.maximum(net, 0))
    growth = (1 + history.rates[:, years]) * (1 + run.system.books.returns.inflation[years])
    funded = funded_share(history.contributions[:, years], history.claims[:, years], growth)
    table = {
        "birth_year": born,
        "guaranteed_return": history.rates[is_drawn, years.stop - 1],
        "funded_pct": 100 * funded[is_drawn],
        "pv_transition_cost": cost,
        "transition_cost_share_pct": 100 * share_of(cost, cost.sum()),
        "pv_later_gain": borne(np.maximum(-net, 0)),
    }
    return pd.DataFrame(table)
