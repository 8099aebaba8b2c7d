import runpy
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def store_run():
    """Stores a made-up run, for tests of the store that need no simulation."""
    return runpy.run_path(str(Path(__file__).with_name("writer.py")))["store_run"]


@pytest.fixture
def db(tmp_path, store_run):
    """A database with one made-up run of ten people."""
    store_run(tmp_path / "bendpoint.db", seed=1, people=10)
    return tmp_path / "bendpoint.db"
