"""People's responses, capital feedback, and the ways of holding money that plans propose."""

import numpy as np
import pytest

from bendpoint.calibration.people.assumed import NATIONAL_INCOME, WAGES_IN_COMPENSATION
from bendpoint.runs import compare
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.finances import Finances
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 100_000


def simulated(scenario="current-law", **settings):
    return simulate(builtin_rules(scenario, settings), SAMPLE, whole_lives=False)


def years(run, fund="oasdi"):
    return Finances(run).annual().query(f"fund == '{fund}'").set_index("year")


@pytest.mark.parametrize("responses", ["none", "literature"])
def test_nobody_responds_to_current_law(responses):
    assert years(simulated(responses=responses)).equals(years(simulated()))


def test_an_employers_extra_tax_comes_out_of_pay():
    """Two points more on the employer, for workers under the maximum."""
    before, after = (simulated(employer_rate_change=change) for change in (0, 0.02))
    rows = before.lives.cohort(2000)
    pay, new_pay = (run.benefits.earnings[rows, 40] * run.law.awi[2040] for run in (before, after))
    under = (pay > 0) & (pay < before.law.taxable_maximum[2040] / 2)
    assert under.sum() > 10
    assert new_pay[under] == pytest.approx((1 - 0.02 * WAGES_IN_COMPENSATION) * pay[under], rel=1e-4)
    assert after.law.awi[2040] < before.law.awi[2040]


def test_the_literature_adds_lost_earnings_above_the_maximum():
    taxes = [
        years(simulated("ocact-e2.1", responses=each)).payroll_tax[2040]
        for each in ("none", "official", "literature")
    ]
    assert taxes[0] > taxes[1] > taxes[2]


@pytest.mark.slow
def test_compare_gives_the_part_of_a_score_that_is_response(tmp_path):
    where = {"db": tmp_path / "x.db", "sample": SAMPLE, "people": False}
    moved, still = (
        compare("current-law", "ocact-c1.4", set={"responses": each}, **where)
        .table("solvency_changes")
        .query("fund == 'oasdi' and measure == 'actuarial_balance_pct'")
        .iloc[0]
        for each in ("official", "none")
    )
    assert still.response == 0 != moved.response
    assert moved.response == pytest.approx(moved.change - still.change)


def test_feedback_changes_nothing_in_a_fully_open_economy():
    assert years(simulated("ocact-e1.1", capital_feedback="yes", capital_openness=1)).equals(
        years(simulated("ocact-e1.1"))
    )


@pytest.mark.parametrize("openness", [0, 1])
def test_the_ledger_balances_with_feedback(openness):
    run = simulated("ocact-e1.1", capital_feedback="yes", capital_openness=openness)
    ledger = Finances(run).ledger()
    held = ledger.amount[ledger.payee == "oasi"].sum() - ledger.amount[ledger.payer == "oasi"].sum()
    assert held == pytest.approx(years(run, "oasi").reserves.iloc[-1])


def test_in_a_closed_economy_wages_and_returns_are_those_of_cobb_douglas():
    """With capital k times its usual 4 years of income, wages go as k^(1/4) and returns as k^(-3/4)."""
    base, run = simulated(), simulated("ocact-e1.1", capital_feedback="yes", responses="none")
    saved = (base.system.treasury.net_debts - run.system.treasury.net_debts)[2099 - 2026]
    capital = 1 + saved / (4 * NATIONAL_INCOME * base.system.gdp[2099 - 2026])
    assert capital > 1.1
    assert run.economy.awi[2100] / base.economy.awi[2100] == pytest.approx(capital**0.25, rel=0.002)
    returns = [each.system.books.rules.real_stock_return[2100] for each in (base, run)]
    assert returns[1] / returns[0] == pytest.approx(capital**-0.75, rel=0.005)


def test_merged_funds_hold_together_what_they_held_apart():
    apart, merged = simulated(), simulated(funds_merged="yes")
    assert years(merged).reserves[2032] == pytest.approx(years(apart).reserves[2032], rel=0.01)
    assert abs(years(merged, "di").reserves[2032]) < 1


def test_a_borrowed_fund_hands_over_what_stocks_earn_above_its_debt():
    run = simulated(**{"borrowed_fund_deposit": {"2027": 1e12, "2028": 0}, "borrowed_fund_closes": 2047})
    books = run.system.books
    growth = [
        np.prod(1 + each[2028:2048]) * np.sqrt(1 + each[2027])
        for each in (books.returns.stocks, books.returns.treasury)
    ]
    assert years(run).other_income[2047] == pytest.approx(1e12 * (growth[0] - growth[1]), rel=0.06)
    assert years(run).other_income[2046] == 0
