import pytest

from bendpoint.calibration.paths import PathSettings
from bendpoint.runs.monte_carlo.repricing import Repricer, RunTotals, real_wage_spread
from bendpoint.runs.simulation import simulate


@pytest.fixture(scope="session")
def repricer():
    def build(rules, sample):
        whole = RunTotals(simulate(rules, sample))
        return Repricer(whole, sample, 1, real_wage_spread(PathSettings(), rules))

    return build
