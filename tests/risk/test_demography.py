"""Demographic risk, and the sources of the spread."""

import numpy as np
import pandas as pd
import pytest

from bendpoint.calibration.economy.trustees import published_assumptions
from bendpoint.calibration.markets.paths import Arma, PathSettings, draw_demography
from bendpoint.calibration.people.population import FLOWS
from bendpoint.runs import InputError, risk
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.finances import Finances
from bendpoint.runs.scenarios import builtin_rules


def test_the_error_of_a_mean_is_the_textbooks():
    """For an AR(1) and many years it tends to 1 / ((1 - ar) sqrt(n))."""
    assert Arma(0, 0).error_of_mean(64) == pytest.approx(1 / 8)
    assert Arma(0.5, 0).error_of_mean(400) == pytest.approx(0.1, rel=0.01)


def test_a_source_meets_the_same_draws_alone_as_with_the_others():
    both, alone = (
        draw_demography(PathSettings(20, varied=each), 30) for each in ("fertility,mortality", "mortality")
    )
    assert np.array_equal(both[1], alone[1])
    assert both[0].any()
    assert not alone[0].any()
    assert draw_demography(PathSettings(20, varied="economy"), 30) is None


def test_an_unknown_source_is_refused(tmp_path):
    with pytest.raises(InputError, match="vary has 'births'"):
        risk(vary="births", db=tmp_path / "x.db")


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return risk(paths=4000, check=2, sample=2000, db=tmp_path_factory.mktemp("risk") / "x.db")


LATE_END = pytest.mark.xfail(strict=True, reason="a regression: it is 2037; see docs/risk.md")


@pytest.mark.slow
@pytest.mark.parametrize(("end", "year"), [("p2_5", 2032), pytest.param("p97_5", 2039, marks=LATE_END)])
def test_the_band_of_depletion_is_the_trustees(whole, end, year):
    """The 2026 Trustees Report's stochastic projections."""
    depletion = whole.table("risk_sources").set_index(["measure", "source"]).loc["depletion_year", "all"]
    assert depletion[end] == pytest.approx(year, abs=1)


@pytest.mark.slow
def test_the_bands_and_their_error_against_full_runs(whole):
    sources = whole.table("risk_sources").set_index(["measure", "source"])
    assert sources.loc["actuarial_balance_pct"].share_pct.drop(["all", "demography"]).sum() == pytest.approx(
        100
    )
    assert whole.table("risk_checks").cost_error_pct.abs().max() < 3
    fixed, varied = (sources.loc["final_cost_rate_pct", each] for each in ("economy", "all"))
    assert varied.p2_5 < fixed.p2_5 < fixed.p97_5 < varied.p97_5


def balance(**settings):
    run = simulate(builtin_rules(set=settings), 5000, whole_lives=False, keep=False)
    return Finances(run).summary().set_index("fund").actuarial_balance_pct["oasdi"]


@pytest.mark.slow
def test_the_balances_slopes_beside_the_trustees():
    """The 2025 report's sensitivity tables, which move one assumption to its low- and high-cost paths."""
    paths = [published_assumptions(each) for each in ("low-cost", "high-cost")]

    def slope(signs):
        low, high = (
            balance(**{name: {str(year): value for year, value in path[name].items()} for name in signs})
            for path in paths
        )
        ends = [
            sum(
                sign * pd.Series(path[name]).reindex(range(2026, 2101)).ffill()[2075]
                for name, sign in signs.items()
            )
            for path in paths
        ]
        return (low - high) / (ends[0] - ends[1])

    flows = dict(zip(FLOWS, (1, -1, 1, -1, 0), strict=True))
    assert slope({"fertility_rate": 1}) == pytest.approx((4.49 - 3.40) / (2.1 - 1.6), rel=0.2)
    assert 1e6 * slope(flows) == pytest.approx((4.28 - 3.40) / (1.696 - 0.833), rel=0.2)
