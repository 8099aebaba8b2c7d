import json

import numpy as np
import pytest

from bendpoint.calibration.markets.paths import (
    PROCESSES,
    Arma,
    PathSettings,
    draw_shocks,
    fit_paths,
    fitted_paths,
    wages_following,
)
from bendpoint.calibration.support.errors import InputError
from bendpoint.calibration.support.tables import DATA


def correlation(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


def test_arma_fit_recovers_the_process_that_made_the_series():
    series = 0.03 + Arma(0.7, 0.3).deviations(np.random.default_rng(1).normal(0, 0.01, 20_000))
    assert Arma.fitted_to(series) == pytest.approx((0.7, 0.3), abs=0.02)


@pytest.mark.parametrize("process", PROCESSES)
def test_a_path_is_the_same_whatever_the_number_of_paths_or_years(process):
    few = draw_shocks(PathSettings(paths=5, process=process), 12)
    many = draw_shocks(PathSettings(paths=50, process=process), 74)
    np.testing.assert_allclose(np.array(many)[:, :5, :12], few, atol=1e-15)
    assert not np.allclose(draw_shocks(PathSettings(paths=5, process=process, path_seed=2), 12), few)


@pytest.mark.parametrize("process", PROCESSES)
def test_shocks_center_on_the_assumptions(process):
    for series in draw_shocks(PathSettings(paths=2000, process=process), 40):
        means = series.mean(axis=1)
        assert abs(means.mean()) < 4 * means.std() / np.sqrt(len(means))


@pytest.mark.parametrize("process", ["arma", "lognormal", "bootstrap"])
def test_shocks_spread_as_history_did(process):
    """Standard deviations of the logs for 1960-2025, worked out with pandas from the published series."""
    shocks = draw_shocks(PathSettings(paths=2000, process=process), 60)
    spread = [series[:, 20:].std() for series in shocks]
    assert spread == pytest.approx([0.0261, 0.0187, 0.0247, 0.1654, 0.0923], rel=0.07)


def test_lognormal_returns_are_independent_and_the_default_ones_are_not():
    joint, alone = (draw_shocks(PathSettings(paths=1000, process=name), 40) for name in PROCESSES[:2])
    assert correlation(joint.real_stock, joint.real_wage) > 0.3
    for other in (alone.real_wage, alone.inflation, alone.real_bond, np.roll(alone.real_stock, 1, axis=1)):
        assert abs(correlation(alone.real_stock, other)) < 0.02


def test_cointegrated_wages_follow_stocks_in_the_long_run_only():
    shocks = draw_shocks(PathSettings(paths=1000, process="cointegrated"), 70)
    assert correlation(shocks.real_stock.sum(axis=1), shocks.real_wage.sum(axis=1)) > 0.9
    assert correlation(shocks.real_stock[:, 20:], shocks.real_wage[:, 20:]) < 0.2


def test_wages_close_their_gap_to_dividends_as_in_the_papers_equation_3():
    dividends, own = np.random.default_rng(1).normal(size=(2, 30))
    gap, expected = 0, []
    for dividend_growth, own_growth in zip(dividends, own, strict=True):
        expected.append(own_growth - 0.15 * gap)
        gap += expected[-1] - dividend_growth
    np.testing.assert_allclose(wages_following(dividends, own, 0.15), expected)


def test_the_bootstrap_replays_consecutive_years_of_every_series_together():
    history = fitted_paths().departures
    shocks = draw_shocks(PathSettings(paths=20, process="bootstrap", block_years=4), 4)
    for inflation, stocks in zip(shocks.inflation, shocks.real_stock, strict=True):
        years = np.flatnonzero(history[3] == stocks[0])[0] + np.arange(4)
        np.testing.assert_array_equal(history[[0, 3]].take(years, axis=1, mode="wrap"), [inflation, stocks])


@pytest.mark.parametrize(
    "bad", [{"paths": 0}, {"paths": 2.5}, {"process": "garch"}, {"volatility": np.nan}, {"kappa": 15}]
)
def test_bad_settings_are_named(bad):
    with pytest.raises(InputError, match=f"^{next(iter(bad))} is "):
        PathSettings(**bad)


def test_a_folder_without_the_data_names_the_missing_file(tmp_path):
    with pytest.raises(InputError, match="v_b1_economic_assumptions"):
        fit_paths(tmp_path, tmp_path)


@pytest.mark.shared
def test_the_shipped_fit_is_what_the_published_data_gives(shared_data, tmp_path):
    refitted = json.loads(fit_paths(shared_data, tmp_path).read_text())
    assert refitted == json.loads((DATA / "paths.json").read_text())
