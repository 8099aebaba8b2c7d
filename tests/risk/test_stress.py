from functools import cache

import numpy as np
import pytest

from bendpoint.institutions.law import economy_of
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.finances import Finances
from bendpoint.runs.scenarios import builtin_rules

STRESSES = ["depression", "stagflation", "hyperinflation", "crash", "immigration", "longevity"]
PLANS = ["current-law", "personal-accounts", "new-fund", "trust-fund-equities", "target-fund"]


@cache
def finance_tables(scenario):
    finances = Finances(simulate(builtin_rules(scenario), 50_000))
    return {"annual": finances.annual(), "summary": finances.summary()}


@pytest.mark.parametrize("stress", STRESSES)
@pytest.mark.parametrize("plan", ["new-fund", "high-cost"])
def test_a_stress_starts_in_2030_or_later_and_ends(plan, stress):
    calm, stressed = builtin_rules(plan), builtin_rules(f"{plan}+stress-{stress}")
    moved = np.any(
        [~np.isclose(values, calm.series[name]) for name, values in stressed.series.items()], axis=0
    )
    assert 2030 <= np.flatnonzero(moved).min() <= np.flatnonzero(moved).max() <= 2060


def test_stresses_are_as_large_as_the_history_that_they_cite():
    """The CPI-U fell 25% from 1929 to 1933, and the CPI-W rose 130% from 1972 to 1982."""
    depression, stagflation = (economy_of(builtin_rules(f"stress-{name}")) for name in STRESSES[:2])
    assert depression.cpi[2033] / depression.cpi[2029] == pytest.approx(0.75, abs=0.01)
    assert not depression.cola[2030:2040].any()
    assert stagflation.cpi[2039] / stagflation.cpi[2029] == pytest.approx(2.30, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("stress", STRESSES)
def test_every_plan_runs_under_every_stress(stress):
    for plan in PLANS:
        annual = finance_tables(f"{plan}+stress-{stress}")["annual"].query("year >= 2026")
        assert np.isfinite(annual[["cost_rate_pct", "income_rate_pct", "reserves"]]).all(axis=None)


@pytest.mark.slow
def test_stresses_move_the_balance_the_expected_way():
    def balance(scenario):
        return finance_tables(scenario)["summary"].set_index("fund").actuarial_balance_pct.oasdi

    assert balance("trust-fund-equities+stress-crash") < balance("trust-fund-equities")
    assert balance("stress-crash") == balance("current-law")
    assert balance("stress-longevity") < balance("current-law") < balance("stress-immigration")
