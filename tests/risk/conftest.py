import pytest

from bendpoint.calibration.markets.paths import PathSettings
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.risks.repricing import Repricer, real_wage_spread
from bendpoint.runs.risks.totals import RunTotals


@pytest.fixture(scope="session")
def repricer():
    def build(rules, sample, run=None):
        whole = RunTotals(run or simulate(rules, sample))
        return Repricer(whole, sample, 1, real_wage_spread(PathSettings(), rules))

    return build
