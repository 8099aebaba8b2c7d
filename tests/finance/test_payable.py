"""Payable benefits, with the funds combined or each on its own."""

from functools import cache

import numpy as np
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
