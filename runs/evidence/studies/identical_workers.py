"""The model's own institutions, stepped year by year on one identical worker for each birth year."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from ....agents.plans.new_fund import NewFundAccounts
from ....agents.plans.savers import Savers, life_tables
from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.timeline import FIRST_REFORM_YEAR, YEARS
from ....institutions.finance.books import Books
from ....institutions.finance.ledger import BENEFICIARIES, OASI, WORKERS
from ....institutions.finance.trust_fund import TrustFund
from ....institutions.law import economy_of
from ....institutions.plans.new_fund.fund import NEW_FUND, NewFund
from ....institutions.plans.new_fund.steady_state import StylizedLife
from ....institutions.plans.new_fund.swap import Swap
from ....institutions.rules import Change, current_law

RETIREMENT_AGE = 62


@cache
def _steady_prices() -> Economy:
    return replace(economy_of(current_law()), cpi=np.ones(YEARS), interest=np.zeros(YEARS))


def _empty_oasi(years: int, **terms: float | str) -> TrustFund:
    rules = current_law().changed(*(Change(rule, FIRST_REFORM_YEAR, value) for rule, value in terms.items()))
    return TrustFund(
        OASI, Books(rules, _steady_prices(), years=range(FIRST_REFORM_YEAR, FIRST_REFORM_YEAR + years)), 0.0
    )


def _is_working(life: StylizedLife, ages: Ints) -> Floats:
    return 1.0 * ((RETIREMENT_AGE - life.working_years <= ages) & (ages < RETIREMENT_AGE))


def stylized_fund(life: StylizedLife, real_return: float, contribution_rates: Floats) -> pd.DataFrame:
    """The New Fund's `pensions` and year-end `assets` in percent of payroll, for each year's rate.

    `newest_pension` is that of the worker who has just retired, in wages of the Fund's first year.
    """
    terms = {"new_fund_annuities": "individual", "new_fund_lends": "no", "new_fund_pools_reserves": "no"}
    oasi = _empty_oasi(
        len(contribution_rates), **terms, new_fund_guaranteed_return=real_return, new_fund_contribution=0.01
    )
    books, fund = oasi.books, NewFund(oasi)
    born, swap, rows = fund.pools.birth_years, Swap(fund), []
    retirement, weight = born + float(RETIREMENT_AGE), np.ones(len(born))
    death = retirement + life.retired_years
    accounts = NewFundAccounts(books, fund.pools, born, life_tables(born, weight, death))
    for year, rate in zip(books.years, contribution_rates, strict=True):
        earnings = _is_working(life, year - born) * (1 + life.wage_growth) ** (year - books.years.start)
        alive = np.flatnonzero((born <= year) & (death > year))
        savers = Savers(
            year, alive, born[alive], weight[alive], earnings[alive], retirement[alive], death[alive]
        )
        accounts.step(savers, rate, None)
        fund.settle(year)
        swap.settle(year)
        in_percent = 100 / earnings.sum()
        pensions = books.ledger.received(year, OASI, "annuity") * in_percent
        rows.append(
            (pensions, books.ledger.balance(NEW_FUND) * in_percent, *fund.pools.annuities[retirement == year])
        )
    return pd.DataFrame(rows, columns=["pensions", "assets", "newest_pension"], dtype=float)


def stepped_contribution(life: StylizedLife, real_return: float) -> float:
    """The rate at which the Fund pays its first whole career the paper's pension."""
    rate = 0.01
    fund = stylized_fund(life, real_return, np.full(life.working_years + 1, rate))
    return rate * life.pension() / fund.newest_pension.iloc[-1]


def stepped_paygo_cost(life: StylizedLife, population_growth: float) -> float:
    """OASI's pensions over payroll, once every retiree's pension has been set in a year that was stepped."""
    oasi = _empty_oasi(life.retired_years)
    ledger, born = oasi.books.ledger, np.arange(FIRST_REFORM_YEAR - RETIREMENT_AGE, oasi.books.years.stop)
    people, pensions = (1 + population_growth) ** (born - born[0]), np.zeros(len(born))
    for year in ledger.years:
        wages = life.wages() * (1 + life.wage_growth) ** (year - ledger.years.start)  # up to this year's
        pensions[year - born == RETIREMENT_AGE] = life.replacement_rate * wages.mean()
        ledger.pay(year, WORKERS, OASI, "payroll_tax", people @ _is_working(life, year - born) * wages[-1])
        ledger.pay(year, OASI, BENEFICIARIES, "benefits", people @ pensions)
        oasi.settle(year)
    receipts = ledger.receipts(OASI)  # of a tax of the whole payroll
    return float(-receipts["benefits"][-1] / receipts["payroll_tax"][-1])
