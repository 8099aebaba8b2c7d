from functools import cache

import pytest

from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.results.views.on_demand import result_tables
from bendpoint.runs.scenarios import builtin_rules


@cache
def _tables(name, settings):
    rules = builtin_rules(name, ["horizon_year=2100", *settings])
    return result_tables(simulate(rules, sample=100_000))


@pytest.fixture(scope="session")
def tables():
    """A built-in's results on one small population, with settings as `--set` takes them."""
    return lambda name, *settings: _tables(name, settings)
