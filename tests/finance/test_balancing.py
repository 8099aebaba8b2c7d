"""Automatic balancing, against the rule worked by hand from the view `annual`."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import InputError, risk
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules


def annual(rules, sample=100_000):
    return result_tables(simulate(rules, sample), people=False)["annual"].set_index(["fund", "year"])


def test_it_is_the_scenario_that_its_own_ratios_call_for():
    terms = {"low_ratio": 1, "high_ratio": 1.5, "tax_step": 0.01, "tax_limit": 0.045, "cola_step": 0.004}
    terms |= {"cola_limit": 0.01, "benefit_step": 0.02, "benefit_limit": 0.15}
    balanced = annual(builtin_rules(set={f"balancing_{name}": value for name, value in terms.items()}))
    levers = {
        "payroll_tax_rate": ("tax", 0.124, 1),
        "cola_change": ("cola", 0, -1),
        "benefit_change_new": ("benefit", 0, -1),
    }
    dated = {}
    for rule, (lever, usual, sign) in levers.items():
        level, dated[rule] = 0, {}
        for year, ratio in balanced.loc["oasdi"].trust_fund_ratio_pct.loc[2026:2099].items():
            level += terms[f"{lever}_step"] * ((ratio < 100) - (ratio > 150))
            level = min(max(level, 0), terms[f"{lever}_limit"])
            dated[rule][str(year + 1)] = usual + sign * level
        assert {-1, 1} <= set(np.sign(np.diff(list(dated[rule].values()))))
    pd.testing.assert_frame_equal(balanced, annual(builtin_rules(set=dated)), rtol=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("scenario", ["automatic-balance", "high-cost+automatic-balance"])
def test_the_built_in_keeps_the_reserves_above_zero(scenario):
    assert annual(builtin_rules(scenario), 10_000).reserves["oasi"].min() > 0


def test_thresholds_that_cross_are_refused():
    with pytest.raises(InputError, match="balancing_low_ratio is above balancing_high_ratio in 2027"):
        annual(builtin_rules("automatic-balance", {"balancing_low_ratio": 5}))


@pytest.mark.slow
def test_each_path_balances_itself_as_a_full_run_on_it_does(tmp_path):
    analysis = risk(
        "automatic-balance", paths=200, check=3, vary="economy", sample=25_000, db=tmp_path / "runs.db"
    )
    bands = analysis.table("risk_bands").set_index(["measure", "year"])
    income = bands.loc["income_rate_pct"].loc[2060]
    assert income.p95 - income.p5 > 3  # under a fixed tax it would hardly vary
    assert bands.loc["reserves"].p5.min() > 0
    # Near a threshold a path may step a year apart from its full run, so judge the typical year.
    assert analysis.table("risk_checks").cost_error_pct.abs().median() < 1
