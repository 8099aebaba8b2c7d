from functools import partial

import pytest

from bendpoint.calibration.paths import PathSettings
from bendpoint.runs.monte_carlo.repricing import real_wage_spread, repricer_of
from bendpoint.runs.simulation import simulate


@pytest.fixture(scope="session")
def repricer():
    def build(rules, sample):
        return repricer_of(
            partial(simulate, rules, sample), sample, 1, partial(real_wage_spread, PathSettings())
        )

    return build
