"""Payable benefits, with the funds combined or each on its own."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules


@cache
def results(scenario):
    return result_tables(simulate(builtin_rules(scenario), sample=100_000))


def payable_pct(scenario):
    annual = results(scenario)["annual"].query("year >= 2026").set_index(["fund", "year"])
    return 100 * (annual.benefits_payable / annual.benefits)


@pytest.mark.parametrize(
    "scenario", ["current-law", "payable_funds=separate", pytest.param("new-fund", marks=pytest.mark.slow)]
)
def test_the_summary_reads_its_payable_figures_off_the_years(scenario):
    for fund, row in results(scenario)["summary"].set_index("fund").iterrows():
        shares = payable_pct(scenario)[fund]
        assert row.payable_final_year_pct == shares[2100]
        if len(cut := shares.index[shares < 100]):
            assert row.payable_at_depletion_pct == shares[cut[0] + 1]


def test_on_its_own_oasi_is_cut_sooner_and_di_is_paid_in_full():
    """Section 201(h): each fund pays only its own benefits."""
    tables = results("payable_funds=separate+payroll_tax_rate_di=0.022")
    shares = payable_pct("payable_funds=separate+payroll_tax_rate_di=0.022")
    oasi = tables["annual"].query("fund == 'oasi' and year >= 2026").set_index("year")
    depleted = tables["summary"].depletion_year[0]
    assert (shares["di"] == 100).all()
    assert (shares["oasi"] < 100).idxmax() == depleted < tables["summary"].depletion_year[2]
    assert (oasi.reserves_payable.loc[depleted:] == 0).all()
    # An empty fund pays out what comes in, the tax on the benefits that it pays included.
    income = oasi.payroll_tax + oasi.tax_on_benefits * shares["oasi"] / 100
    np.testing.assert_allclose(oasi.cost_payable.loc[depleted + 1 :], income.loc[depleted + 1 :])


def test_each_persons_payable_benefits_add_up_to_each_funds():
    scenario = "payable_funds=separate"
    tables, run = results(scenario), simulate(builtin_rules(scenario), sample=100_000)
    years = tables["cohort_years"].groupby("year").benefits_payable.sum()
    annual = tables["annual"].query("fund == 'oasdi' and year >= 2026").set_index("year")
    np.testing.assert_allclose(years.loc[2026:2100], annual.benefits_payable)
    people, flows = (tables[view].query("birth_year == 1990") for view in ("people", "cohort_years"))
    to_age_62 = run.economy.accumulation[2052] / run.economy.accumulation[flows.year] / run.economy.cpi[2052]
    assert people.weight @ people.pv_benefits_payable == pytest.approx(
        flows.benefits_payable @ to_age_62, rel=1e-4
    )


def test_by_default_each_funds_row_is_its_own_and_oasdi_the_two_as_one():
    """The 2026 Trustees Report has 78 and 62, none and 100, and 83 and 65."""
    summary = results("current-law")["summary"].set_index("fund")
    found = summary[["payable_at_depletion_pct", "payable_final_year_pct"]].to_numpy()
    np.testing.assert_allclose(found[[0, 2]], [[78, 62], [83, 65]], atol=3)
    alone = results("payable_funds=separate")["summary"].set_index("fund")
    pd.testing.assert_frame_equal(summary.iloc[:2], alone.iloc[:2])
    people = results("current-law")["cohort_years"].groupby("year").sum().loc[2026:2100]
    np.testing.assert_allclose(
        100 * people.benefits_payable / people.benefits, payable_pct("current-law")["oasdi"]
    )


def test_a_merged_di_fund_holds_nothing_and_runs_out_with_the_one_fund():
    tables = results("funds_merged=yes+payroll_tax_rate=0.14")
    assert (tables["annual"].query("fund == 'di' and year >= 2027").reserves == 0).all()
    assert tables["summary"].depletion_year.nunique(dropna=False) == 1


def test_the_treasury_borrows_nothing_for_benefits_that_are_not_paid():
    """Once the funds are empty they pay out what comes in, so the government's net cost is zero."""
    scheduled, payable = (results(each) for each in ("current-law", "benefits_paid=payable"))
    cost = [each["treasury"].set_index("year").net_cost.loc[2040:] for each in (scheduled, payable)]
    np.testing.assert_allclose(cost[1] / cost[0], 0, atol=1e-9)


def test_the_borrowed_funds_stocks_are_set_against_the_debt():
    tables = results("borrowed_fund_deposit={2027=3e11,2028=0}")
    ledger, treasury = tables["ledger"].query("year <= 2050"), tables["treasury"].set_index("year").loc[2050]
    held = ledger.amount[ledger.payee == "borrowed_fund"].sum()
    assert held > 9e11
    assert treasury.debt - treasury.net_debt == pytest.approx(held)
