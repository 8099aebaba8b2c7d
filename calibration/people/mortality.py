"""Death probabilities: SSA's pattern by year, sex and age, at the level that the assumptions set."""

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted
from ..support.timeline import AGES, FIRST_PROJECTED_YEAR, YEARS
from .surface import surface

OLD_AGE = 65  # the Trustees state mortality under this age, and from it on
HIGHEST_PROBABILITY = 0.95


def age_adjusted_rates(probabilities: Floats, standard_population: Floats) -> Floats:
    """Central death rates of a fixed population, indexed [year, 0 for under 65 or 1 for older]."""
    deaths = (standard_population * probabilities / (1 - probabilities / 2)).sum(axis=1)
    people = standard_population.sum(axis=0)
    return np.add.reduceat(deaths, [0, OLD_AGE], axis=1) / np.add.reduceat(people, [0, OLD_AGE])


def death_probabilities(
    improvement_under_65: Floats, improvement_65_plus: Floats, attached: Floats | None = None
) -> Floats:
    """The chance of dying between one birthday and the next, indexed [year, sex, age].

    A user's own table replaces the years it has, and later years improve from its last one.
    """
    parameters = fitted("mortality")
    probabilities = np.minimum(np.exp(surface(parameters["log_probability"])), HIGHEST_PROBABILITY)
    standard = np.repeat(parameters["standard_population"], 5, axis=1)

    projected = probabilities[FIRST_PROJECTED_YEAR:]
    improvement = np.column_stack([improvement_under_65, improvement_65_plus])[FIRST_PROJECTED_YEAR:]
    last_actual = age_adjusted_rates(probabilities[[FIRST_PROJECTED_YEAR - 1]], standard)
    wanted = last_actual * np.cumprod(1 - improvement, axis=0)
    for _ in range(2):  # probabilities are not quite proportional to central rates
        level = wanted / age_adjusted_rates(projected, standard)
        projected *= np.repeat(level, [OLD_AGE, AGES - OLD_AGE], axis=1)[:, None]
        projected.clip(1e-7, HIGHEST_PROBABILITY, out=projected)

    if attached is not None:
        given = ~np.isnan(attached)
        last_given = np.maximum.accumulate(np.where(given, np.arange(YEARS)[:, None, None], 0))
        probabilities *= np.take_along_axis(np.where(given, attached / probabilities, 1), last_given, axis=0)
    return np.minimum(probabilities, HIGHEST_PROBABILITY)


def survivors(probabilities: Floats) -> Floats:
    """The share of births that reaches each age, on the last axis, at one year's probabilities."""
    return np.cumprod(1 - probabilities, axis=-1) / (1 - probabilities)


def remaining_years(alive: Floats) -> Floats:
    """Life expectancy at each age, from the survivors at each."""
    return np.cumsum(alive[..., ::-1], axis=-1)[..., ::-1] / alive - 0.5


def unisex_life_expectancy(probabilities: Floats) -> Floats:
    """Period life expectancy, indexed [year, age]."""
    return remaining_years(survivors(probabilities).mean(axis=1))
