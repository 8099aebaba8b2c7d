import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions.finance.measures import solvency
from bendpoint.institutions.law import economy_of
from bendpoint.institutions.rules import current_law
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.results.views.returns import internal_rates
from bendpoint.runs.scenarios import builtin_rules

REFORMS = st.fixed_dictionaries(
    {
        "payroll_tax_rate": st.floats(0.05, 0.2),
        "cola_change": st.floats(-0.01, 0.01),
        "general_revenue": st.floats(0, 0.03),
        "full_retirement_age": st.integers(65, 71),
        "real_interest_rate": st.floats(-0.01, 0.05),
    }
)


def results(**changes):
    return result_tables(simulate(builtin_rules(set=changes), sample=100_000))


def balances(ledger, party):
    signed = ledger.amount * ((ledger.payee == party).astype(int) - (ledger.payer == party))
    return signed.groupby(ledger.year).sum().cumsum()


@settings(max_examples=5)
@given(REFORMS)
def test_money_is_conserved(changes):
    tables = results(**changes)
    annual = tables["annual"].set_index(["fund", "year"])
    cohorts = tables["cohort_years"].groupby("year").sum()
    for fund in ("oasi", "di"):
        years = annual.loc[fund].loc[2026:]
        assert balances(tables["ledger"], fund).to_numpy() == pytest.approx(
            years.reserves.to_numpy(), abs=1e4
        )
        income = years[["payroll_tax", "tax_on_benefits", "other_income", "interest"]].sum(axis=1)
        assert np.diff(years.reserves) == pytest.approx((income - years.cost).to_numpy()[1:], abs=1e4)
    for name in ("payroll_tax", "benefits", "taxable_payroll"):
        assert cohorts[name].loc[2015:2100].to_numpy() == pytest.approx(annual.loc["oasdi"][name].to_numpy())


def test_peoples_present_values_add_up_to_their_cohorts_flows():
    tables, economy = results(), economy_of(current_law())
    people = tables["people"].query("birth_year == 1980")
    flows = tables["cohort_years"].query("birth_year == 1980")
    to_age_62 = economy.accumulation[2042] / economy.accumulation[flows.year] / economy.cpi[2042]
    assert people.weight @ people.pv_taxes == pytest.approx(flows.payroll_tax @ to_age_62, rel=1e-4)
    assert people.weight @ people.pv_benefits == pytest.approx(flows.benefits @ to_age_62, rel=1e-4)


def test_payable_benefits_keep_the_combined_funds_at_zero():
    tables = results(benefits_paid="payable")
    both = tables["annual"].query("fund == 'oasdi' and year >= 2026").set_index("year")
    depleted = tables["summary"].depletion_year.iloc[-1]
    on_ledger = balances(tables["ledger"], "oasi") + balances(tables["ledger"], "di")
    assert (both.benefits_payable == both.benefits).tolist() == (both.index < depleted).tolist()
    assert (both.reserves_payable.loc[depleted:] == 0).all()
    assert on_ledger.to_numpy() == pytest.approx(both.reserves_payable.to_numpy(), abs=1e4)


def test_a_transfer_of_the_deficit_closes_it():
    """The definition of the actuarial balance."""
    deficit = -results()["summary"].actuarial_balance_pct.iloc[-1]
    closed = results(general_revenue={"2026": deficit / 100})
    assert closed["summary"].actuarial_balance_pct.iloc[-1] == pytest.approx(0, abs=1e-9)


def test_the_rate_of_return_of_one_payment():
    taxes, benefits = np.zeros((2, 120))
    taxes[30], benefits[70] = 1, 1.03**40
    assert internal_rates(taxes, benefits) == pytest.approx(0.03, abs=1e-6)


@pytest.mark.shared
def test_the_measures_on_the_trustees_own_cash_flows(shared_data):
    """Tables VI.G1 and VI.G3 discounted yearly give -4.44 and $29,394 billion (the data's own notes)."""

    def column(table, name):
        rows = pd.read_csv(shared_data / f"finances/tr2026/{table}.csv").query("scenario == 'intermediate'")
        return rows.set_index("year")[name].reindex(range(2330), fill_value=0).to_numpy(float)

    economy, flows = economy_of(current_law()), "vi_g3_income_cost_current_usd"
    cost = column(flows, "oasdi_cost_billion_usd")
    income = column(flows, "oasdi_non_interest_income_billion_usd")
    reserves = np.full(2330, 2561.3)
    for year in range(2026, 2101):
        growth = 1 + economy.interest[year]
        reserves[year] = reserves[year - 1] * growth + (income - cost)[year] * growth**0.5
    payroll = column("vi_g1_economic_variables", "taxable_payroll_billion_usd")
    found = solvency(cost, reserves, payroll, economy, range(2026, 2101))
    assert found.actuarial_balance_pct == pytest.approx(-4.44, abs=0.005)
    assert found.unfunded_obligation == pytest.approx(29_394, rel=0.002)


@pytest.mark.parametrize(
    "changes", [{"inflation": 0.5}, {"real_interest_rate": -0.9}, {"real_wage_growth": 0.4}]
)
def test_rates_that_compound_without_bound_are_refused(changes):
    with pytest.raises(InputError, match="compounds beyond"):
        results(**changes)
