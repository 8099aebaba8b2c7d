"""The New Fund's steady state and solvers, checked by full runs."""

import numpy as np
import pytest

from bendpoint.agents.lives.people import Lives, new_people
from bendpoint.calibration.support.timeline import AGES, FIRST_COHORT
from bendpoint.institutions.plans.new_fund.steady_state import StylizedLife
from bendpoint.institutions.rules import Change
from bendpoint.runs.engine.simulation import simulate, simulate_lives
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules


def identical_workers():
    """A million a year, who earn the average wage for 40 years and then draw benefits for 18."""
    born = np.arange(FIRST_COHORT, 2131)
    people = new_people(len(born))
    people.weight, people.birth_year, people.born, people.arrival = 1e6, born, 12 * born + 11, 12 * born + 11
    people.claim_age_months = 12 * 67
    people.death = people.gone = people.born + 12 * 85
    earnings = np.zeros((len(born), AGES), np.float32)
    earnings[:, 28:68] = 1
    return Lives(people, earnings)


@pytest.mark.parametrize("mode", ["pooled", "individual"])
def test_a_stationary_population_reaches_the_closed_form_steady_state(mode):
    life = StylizedLife(retired_years=18, wage_growth=0.01)
    terms = {"new_fund_contribution": life.funded_contribution(0.05), "new_fund_annuities": mode}
    steady = {"inflation": 0.02, "real_wage_growth": 0.01}
    simulation = simulate_lives(builtin_rules("new-fund", terms | steady), identical_workers())
    found = result_tables(simulation, people=False)

    mature = found["new_fund_transition"].iloc[-1]
    assert mature.annuities_pct == pytest.approx(100 * life.mature_pensions(), abs=0.01)
    assert mature.assets_pct == pytest.approx(100 * life.mature_assets(0.05), abs=0.01)
    # The law's pension is not the paper's half of mean wages, and the contribution is in proportion.
    awi, cpi = simulation.economy.awi, simulation.economy.cpi
    pension = simulation.benefits.paid[2020 - FIRST_COHORT, 70] / cpi[2020 + 70] / (awi / cpi)[2020 + 28]
    equilibrium = found["plan_results"].set_index("measure").value["equilibrium_contribution_pct"]
    assert equilibrium == pytest.approx(
        100 * terms["new_fund_contribution"] * pension / life.pension(), abs=0.01
    )


def outcome(*changes):
    found = result_tables(
        simulate(builtin_rules("new-fund", {"responses": "none"}).changed(*changes), sample=100_000),
        people=False,
    )
    return (
        found["plan_results"].set_index("measure").value,
        found["new_fund_transition"].set_index("year"),
        found,
    )


def margin_pct(transition):
    return min(transition.combined_assets_pct.min(), transition.oasi_reserves_pct.iloc[-1])


@pytest.mark.slow
def test_the_equilibrium_contribution_funds_mature_cohorts_and_winds_the_old_system_down():
    solved, _, _ = outcome()
    _, transition, found = outcome(
        Change("new_fund_contribution", 2027, solved.equilibrium_contribution_pct / 100)
    )
    funded = found["new_fund_cohorts"].set_index("birth_year").funded_pct.loc[2013:2042]
    assert funded.mean() == pytest.approx(100, abs=5)
    assert transition.oasi_cost_pct.loc[2095:2105].mean() < 0.1 * transition.scheduled_cost_pct[2100]
    assert found["new_fund_cohorts"].transition_cost_share_pct.sum() == pytest.approx(100)


@pytest.mark.slow
def test_the_needed_rise_just_completes_the_transition():
    solved, unchanged, _ = outcome()
    assert margin_pct(unchanged) < -100
    _, raised, _ = outcome(Change("payroll_tax_rate", 2027, solved.tax_rise_needed_pct / 100, add=True))
    assert margin_pct(raised) == pytest.approx(0, abs=0.01)


@pytest.mark.slow
def test_the_path_of_cuts_is_feasible_and_ends_at_a_rate_that_lasts():
    rates = outcome()[1].feasible_tax_rate_pct
    assert rates.is_monotonic_decreasing
    solved, transition, _ = outcome(
        *(Change("payroll_tax_rate", year, 0.018 + rate / 100) for year, rate in rates.items())
    )
    assert 0 <= margin_pct(transition) < 25
    assert np.isnan(solved.oasi_debt_exceeds_fund_from)
    assert rates.iloc[-1] == pytest.approx(transition.contributions_pct.iloc[-1], abs=1.5)


@pytest.mark.slow
def test_a_rise_that_is_only_just_enough_is_rounded_up_further_to_allow_cuts():
    rate = 0.124 + (outcome()[0].tax_rise_needed_pct - 0.499) / 100
    solved, transition, _ = outcome(Change("payroll_tax_rate", 2027, rate))
    rates = transition.feasible_tax_rate_pct
    assert solved.tax_rise_needed_pct == pytest.approx(0.499, abs=0.001)
    assert rates.iloc[0] == pytest.approx(100 * (rate - 0.018) + 1)
    assert rates.iloc[-1] < rates.iloc[0]


@pytest.mark.slow
def test_at_the_lowest_return_the_tax_just_need_not_rise():
    lowest = Change("new_fund_guaranteed_return", 2027, outcome()[0].lowest_return_without_rise_pct / 100)
    contribution = Change(
        "new_fund_contribution", 2027, outcome(lowest)[0].equilibrium_contribution_pct / 100
    )
    assert margin_pct(outcome(lowest, contribution)[1]) == pytest.approx(0, abs=1)
