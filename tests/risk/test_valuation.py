import numpy as np
import pytest

from bendpoint.calibration.support.timeline import LAST_PROJECTED_YEAR
from bendpoint.institutions.law import economy_of
from bendpoint.institutions.valuation import Estimate, WageLink
from bendpoint.runs import InputError, value
from bendpoint.runs.risks.economies import Economies
from bendpoint.runs.risks.valuation.promises import linked_shocks
from bendpoint.runs.scenarios import builtin_rules

SMALL = {"sample": 50_000, "paths": 2000}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return tmp_path_factory.mktemp("value") / "runs.db"


@pytest.fixture(scope="module")
def current(db):
    return value(db=db, **SMALL)


def summary(analysis):
    return analysis.table("value_summary").set_index("measure")


def test_people_add_up_to_cohorts_and_cohorts_to_the_total(current):
    people, cohorts, totals = current.table("value_people"), current.table("value_cohorts"), summary(current)
    held = (people.weight * people.straight_line).groupby(people.birth_year).sum()
    np.testing.assert_allclose(cohorts.paaws, held[held > 0])
    for way in ("actuarial", "market"):
        assert (cohorts.paaws * cohorts[f"{way}_price"]).sum() == pytest.approx(totals[way].accrued)
        # The reserves at the end of 2025: 2026 Trustees Report, table VI.G2.
        assert totals[way].accrued - totals[way].maximum_transition_cost == pytest.approx(2561.3e9)


def test_wage_risk_ends_at_60(current):
    """The ratios at 50, 40 and 20 are exp(-0.051 * sum of (1 - 0.85^j)) over the years to 60."""
    cohorts = current.table("value_cohorts").set_index("age")
    ratios = cohorts.market_value / cohorts.actuarial_value
    np.testing.assert_allclose(ratios[[70, 60, 50, 40, 20]], [1, 1, 0.789, 0.500, 0.183], atol=0.002)


def test_the_actuarial_open_group_obligation_is_the_runs(current):
    unfunded = current.run.table("summary").set_index("fund").unfunded_obligation.oasdi
    assert summary(current).actuarial.open_group_obligation == pytest.approx(unfunded)


def test_simulated_prices_agree_with_the_closed_form(current):
    prices = current.table("value_prices").iloc[1:]
    for way in ("actuarial", "market"):
        assert (np.abs(prices[f"{way}_simulated"] - prices[way]) < 4 * prices[f"{way}_standard_error"]).all()


def test_with_no_link_to_stocks_market_and_actuarial_values_are_the_same(db):
    totals = summary(value(kappa=0, db=db, **SMALL))
    np.testing.assert_allclose(totals.market, totals.actuarial, rtol=1e-6)


def test_another_year_values_only_what_had_accrued(db, current):
    earlier = value(year=2005, accrual="fastest", db=db, **SMALL)
    assert earlier.id != current.id
    assert "open_group_obligation" not in summary(earlier).index
    assert 1985 < earlier.table("value_cohorts").birth_year.max() < 2005


@pytest.mark.parametrize("bad", [{"year": 1900}, {"accrual": "slow"}, {"kappa": -1}, {"equity_premium": 5.1}])
def test_bad_terms_are_refused_before_anything_is_stored(bad, tmp_path):
    with pytest.raises(InputError, match=f"^{next(iter(bad))} is "):
        value(db=tmp_path / "runs.db", **bad)
    assert not list(tmp_path.iterdir())


def test_risk_neutral_stocks_are_expected_to_earn_the_risk_free_rate():
    rules, years = builtin_rules(), slice(2027, 2101)
    economies = Economies.shocked(rules, linked_shocks(rules, WageLink(), 500, 1, risk_neutral=True))
    stocks = economies.returns(economies.economy()).stocks
    mean, error = Estimate.of((stocks - economy_of(rules).interest)[:, years].ravel())
    assert abs(mean) < 3 * error < 0.003


@pytest.mark.slow
def test_moving_the_trust_fund_into_stocks_is_worth_nothing_at_market_prices(db):
    gain = summary(value("trust-fund-equities", sample=50_000, db=db)).loc["trust_fund_stocks"]
    assert abs(gain.market) < 3 * gain.market_standard_error < 0.05 * gain.actuarial


@pytest.mark.slow
def test_and_the_discounted_reserves_are_those_of_a_fund_in_bonds(repricer):
    """With one flat rate, so that the bond ladder earns exactly the discount rate."""
    flat = {"start": 2026, "value": 0.02}
    rates = {"inflation": flat, "real_interest_rate": flat, "real_new_issue_rate": flat}
    reserves = {}
    for ceiling in (0, 0.4):
        rules = builtin_rules("trust-fund-equities", rates | {"trust_fund_equity_ceiling": ceiling})
        fund = repricer(rules, 50_000)
        for neutral in (True, False):
            outcomes = fund.outcomes(linked_shocks(rules, WageLink(), 4000, 1, neutral))
            reserves[ceiling, neutral] = outcomes.yearly["reserves"][:, LAST_PROJECTED_YEAR - 2026]
    market, actuarial = (Estimate.of(reserves[0.4, each] - reserves[0, each]) for each in (True, False))
    assert abs(market.mean) < 3 * market.standard_error < 0.05 * actuarial.mean


@pytest.mark.slow
@pytest.mark.exhaustive
def test_a_guarantee_and_the_swap_cost_the_treasury_at_market_prices(db):
    guarantee = value("personal-accounts", set={"account_guarantee": 1}, db=db, **SMALL)
    row = summary(guarantee).loc["account_guarantee"]
    assert row.market > 5 * row.market_standard_error
    # The Treasury owes 5% on a portfolio that is worth the risk-free rate, whatever it is expected to earn.
    swap = summary(value("new-fund", db=db, **SMALL)).loc["swap"]
    assert swap.market > 5 * swap.market_standard_error > 0 > swap.actuarial
