import numpy as np
import pytest

from bendpoint.institutions.valuation import WageLink, paaw_annuity
from bendpoint.institutions.valuation.welfare import Gamble, break_even_risk_aversion


@pytest.mark.parametrize("risk_neutral", [False, True])
def test_monte_carlo_and_closed_form_agree_at_200_000_paths(risk_neutral):
    simulated = WageLink().simulated_mean_wage(45, risk_neutral, paths=200_000)
    error = simulated.mean - WageLink().mean_wage(45, risk_neutral)
    assert np.all(np.abs(error) <= 3 * simulated.standard_error)
    assert np.all(simulated.standard_error < 0.003 * simulated.mean)


def test_wages_with_no_link_to_stocks_carry_no_price_of_risk():
    np.testing.assert_allclose(WageLink(kappa=0).market_ratio(40), 1)


def test_wages_that_copy_last_years_dividends_carry_the_whole_premium_a_year_late():
    np.testing.assert_allclose(WageLink(kappa=1).market_ratio(40)[1:], np.exp(-0.051 * np.arange(40)))


def test_the_annuity_is_a_geometric_series_under_constant_mortality():
    deaths, discount = np.full(400, 0.04), 1.03 ** -np.arange(401.0)
    step = 0.96 / 1.03
    assert paaw_annuity(deaths, discount, 70) == pytest.approx(step / (1 - step))
    assert paaw_annuity(deaths, discount, 60) == pytest.approx(step**6 / (1 - step))
    assert paaw_annuity(deaths, discount, 50) == pytest.approx(0.96**10 * step**6 / (1 - step))


def two_outcomes(gain, loss, wage):
    return Gamble(np.repeat([loss, gain], [10, 90]), wage)


def test_gains_are_weighted_by_marginal_utility():
    gamble = two_outcomes(75_000.0, -15_000.0, wage=100_000)  # 75,000 after tax
    assert gamble.weighted(50, risk_aversion=2) == pytest.approx(75_000 / 2**2)
    assert gamble.weighted(1, risk_aversion=2) == pytest.approx(-15_000 / 0.8**2)
    assert gamble.weighted(1, risk_aversion=2, wage_share=0.5) == pytest.approx(-15_000 / 0.6**2)
    assert break_even_risk_aversion(gamble.weighted_balance) == pytest.approx(np.log(5) / np.log(2 / 0.8))


def test_the_certainty_equivalent_is_a_mean_a_geometric_mean_or_a_harmonic_one():
    gamble = two_outcomes(75_000.0, -15_000.0, wage=100_000)
    assert gamble.certainty_equivalent(0) == pytest.approx(66_000)
    assert gamble.certainty_equivalent(1) == pytest.approx(75_000 * (2**0.9 * 0.8**0.1 - 1))
    assert gamble.certainty_equivalent(2) == pytest.approx(75_000 * (1 / (0.9 / 2 + 0.1 / 0.8) - 1))


def test_a_sure_gain_never_vanishes_and_ruin_has_no_weight():
    assert np.isnan(break_even_risk_aversion(two_outcomes(9.0, 1.0, wage=100).certainty_equivalent))
    assert np.isnan(two_outcomes(9.0, -80.0, wage=100).certainty_equivalent(2))


def test_the_same_outcomes_on_other_paths_are_no_gain_or_loss():
    refunds = np.array([-500.0, 0, 900])
    assert not Gamble.between(refunds, refunds[::-1], wage=50_000).gains.any()
