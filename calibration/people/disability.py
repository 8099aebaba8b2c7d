"""How many people draw disabled-worker benefits, and how fast they die or recover."""

from functools import cache

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted
from ..support.timeline import AGES, YEARS
from .surface import linear_basis, surface

FIRST_DISABILITY_YEAR = 1957
LAST_ONSET_AGE = 71


@cache
def prevalence() -> Floats:
    """The share on the rolls at year end, indexed [year, sex, age], were nobody converted to retirement.

    After 2025 it is 2024's, for `disability_level` to scale.
    """
    rates = surface(fitted("disability")["prevalence_pct"]).clip(0) / 100
    rates[:FIRST_DISABILITY_YEAR] = 0
    return rates


def share_under_full_age() -> Floats:
    """Of those who reach an age in a year, the share under current law's full retirement age at its end."""
    birth_year = np.arange(YEARS)[:, None, None] - np.arange(AGES)
    full_age = np.interp(birth_year, [1937, 1943, 1954, 1960], [65, 66, 66, 67])
    return np.clip(full_age - np.arange(AGES), 0, 1)


def prevalence_in_payment() -> Floats:
    return prevalence() * share_under_full_age()


@cache
def termination_rates(name: str) -> Floats:
    """`mortality_multiple` of the population's, or the yearly chance of `recovery`, indexed [sex, age]."""
    parameters = fitted("disability")
    return np.array(parameters[name]) @ linear_basis(np.arange(AGES), parameters["termination_ages"]).T
