import pytest
from people import Household


@pytest.fixture(scope="session")
def make_household():
    return Household


@pytest.fixture
def household():
    return Household()
