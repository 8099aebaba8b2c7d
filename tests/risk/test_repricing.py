"""Re-pricing against the full model. The expected values are full runs, which share none of its shortcuts."""

import gc

import numpy as np
import pytest

from bendpoint.calibration.markets.paths import PathSettings, draw_shocks
from bendpoint.institutions.finance.books import Books
from bendpoint.institutions.law import economy_of
from bendpoint.runs import risk
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.risks.checking import repricing_errors
from bendpoint.runs.risks.economies import Economies, uncertain_years
from bendpoint.runs.risks.repricing import PROBED_SAMPLE
from bendpoint.runs.risks.retirees import Retirements, quintiles_of
from bendpoint.runs.scenarios import builtin_rules

PLANS = ["personal-accounts", "personal-accounts-pozen", "new-fund", "trust-fund-equities", "target-fund"]


def shocks_for(rules, paths):
    return draw_shocks(PathSettings(paths), uncertain_years(rules))


def slow(*names):
    return [pytest.param(name, marks=pytest.mark.slow) for name in names]


def test_paths_center_on_the_scenarios_assumptions():
    rules = builtin_rules("current-law", {"inflation": 0.05, "real_stock_return": 0.03})
    economies = Economies.shocked(rules, shocks_for(rules, 300))
    for name in economies.rates:
        values = economies.series(name)
        assert np.all(values[:, :2027] == rules.series[name][:2027])
        error = np.median(values[:, 2027:2101] - rules.series[name][2027:2101])
        assert abs(error) < 0.05 * values[:, 2027:2101].std()


def test_a_path_as_rules_gives_the_same_economy():
    rules = builtin_rules()
    economies = Economies.shocked(rules, shocks_for(rules, 3))
    together, alone = economies.economy(), economy_of(economies.rules_of(2))
    for name in ("awi", "cpi", "cola", "interest", "new_issue_interest"):
        np.testing.assert_allclose(getattr(together, name)[2], getattr(alone, name))
    assert together.new_issue_interest.min() > -1e-12


@pytest.mark.parametrize(
    "scenario",
    [
        "trust-fund-equities",
        *slow("current-law", "personal-accounts", "new-fund", "target-fund", "automatic-balance"),
    ],
)
def test_with_no_volatility_risk_equals_run(scenario, tmp_path):
    analysis = risk(scenario, paths=2, volatility=0, sample=50_000, db=tmp_path / "runs.db")
    annual = analysis.run.table("annual").query("fund == 'oasdi'").set_index("year")
    annual = annual.join(analysis.run.table("treasury").set_index("year")[["net_cost", "net_debt_pct_gdp"]])
    annual["payable_pct"] = 100 * annual.benefits_payable / annual.benefits
    bands = analysis.table("risk_bands").set_index(["measure", "year"])
    yearly = (
        "cost_rate_pct income_rate_pct reserves trust_fund_ratio_pct payable_pct net_cost net_debt_pct_gdp"
    )
    for measure in yearly.split():
        expected = annual[measure].loc[2026:]
        for band in ("p1", "p99"):
            np.testing.assert_allclose(
                bands.loc[measure, band], expected, rtol=1e-7, atol=1e-9 * expected.abs().max()
            )
    summary = analysis.run.table("summary").query("fund == 'oasdi'").iloc[0]
    spread = analysis.table("risk_summary").set_index("measure").p50
    for measure in (
        "actuarial_balance_pct",
        "final_year_balance_pct",
        "unfunded_obligation",
        "depletion_year",
    ):
        expected = summary.to_frame().T[measure].astype("Float64").astype(float).item()
        assert spread[measure] == pytest.approx(expected, rel=1e-7, nan_ok=True)


@pytest.fixture(scope="module")
def fund(repricer):
    return repricer(builtin_rules("new-fund"), 50_000)


@pytest.mark.slow
def test_a_batch_is_freed_without_the_collector(fund):
    """The command line puts collections off, and each batch holds hundreds of megabytes."""
    gc.disable()
    try:
        fund.outcomes(shocks_for(fund.rules, 7))
        kept = [each for each in gc.get_objects() if type(each) is Books and each.ledger.paths == (7,)]
    finally:
        gc.enable()
    assert not kept


@pytest.mark.slow
def test_a_paths_outcome_does_not_depend_on_its_batch(fund, monkeypatch):
    shocks = shocks_for(fund.rules, 5)
    together = fund.outcomes(shocks)
    monkeypatch.setattr("bendpoint.runs.risks.repricing.PATHS_AT_ONCE", 2)
    for name, batched in fund.outcomes(shocks).totals.items():
        np.testing.assert_allclose(batched, together.totals[name], rtol=1e-9)


# How far the whole government's worst year may be off, so that it gets no worse unnoticed: see docs/risk.md.
KNOWN_MISSES = {"new-fund": 2.2}


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario", ["current-law", *(pytest.param(plan, marks=pytest.mark.exhaustive) for plan in PLANS)]
)
def test_on_20_paths_each_years_net_cost_is_within_1_percent_of_a_full_run(scenario, repricer, monkeypatch):
    """Apart from underwriting accounts' annuities, a known miss that docs/risk.md measures."""
    monkeypatch.setattr("bendpoint.institutions.plans.accounts.provider.TREASURY", "markets")
    rules = builtin_rules(scenario)
    errors = repricing_errors(repricer(rules, 12_000), shocks_for(rules, 20))
    assert errors.path.nunique() == 20
    assert errors.cost_error_pct.abs().max() < 1
    assert errors.treasury_error_pct.abs().max() < KNOWN_MISSES.get(scenario, 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "reform",
    [
        {"cola_change": -0.01, "second_band_rate": 0.124, "second_band_threshold": 400_000},
        {"price_indexing": 1},
        {"taxable_maximum_share": 0.9, "bend_point_indexing": "prices"},
    ],
)
def test_reforms_that_are_not_wage_indexed_are_repriced_too(reform, repricer):
    rules = builtin_rules("current-law", reform)
    errors = repricing_errors(repricer(rules, 50_000), shocks_for(rules, 2))
    assert errors[["cost_error_pct", "treasury_error_pct"]].abs().max(axis=None) < 1.5


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario",
    ["current-law", "personal-accounts+account_guarantee=1", "new-fund+new_fund_annuities=individual"],
)
def test_cohorts_total_benefits_follow_full_runs(scenario, repricer):
    """On the very people that are probed: between two small samples, a group of 30 is mostly noise."""
    rules = builtin_rules(scenario)
    shocks, run = shocks_for(rules, 3), simulate(rules, PROBED_SAMPLE)
    repriced = repricer(rules, PROBED_SAMPLE, run).outcomes(shocks).groups["total_benefit"]
    quintiles, errors = quintiles_of(run), []
    for path in range(3):
        full = Retirements.of(
            simulate(Economies.shocked(rules, shocks).rules_of(path), PROBED_SAMPLE), quintiles
        )
        with np.errstate(invalid="ignore"):
            errors.append(repriced[path] / ((full.benefits + full.plan_income) / full.years).ravel() - 1)
    assert np.nanmean(np.abs(errors)) < 0.015
    assert np.std(repriced[:, 300:] / repriced[:, 300:].mean(axis=0)) > 0.05  # the paths do differ
