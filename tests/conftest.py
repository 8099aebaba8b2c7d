from pathlib import Path

import pytest
from hypothesis import settings

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The published data. Tests that use it carry the `shared` mark."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the published data is not in ../shared/data")
    return SHARED_DATA
