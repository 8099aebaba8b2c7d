"""Life expectancy under a scenario's assumptions, for the provisions that follow it."""

from functools import lru_cache

import numpy as np

from ...calibration.people.attachments import Attachments
from ...calibration.people.mortality import death_probabilities, unisex_life_expectancy
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, YEARS
from ..rules import Rules


def mortality_of(rules: Rules) -> Floats:
    """Yearly death probabilities, indexed [year, sex, age]."""
    return death_probabilities(
        rules.mortality_improvement_under_65,
        rules.mortality_improvement_65_plus,
        rules.attached.death_probabilities,
    )


def life_expectancy(rules: Rules) -> Floats:
    """Unisex period life expectancy, indexed [year, age]. It is read-only, because it is kept."""
    improvement = (
        rules.mortality_improvement_under_65.tobytes() + rules.mortality_improvement_65_plus.tobytes()
    )
    return _life_expectancy(improvement, rules.attached)


@lru_cache(maxsize=2)
def _life_expectancy(improvement: bytes, attached: Attachments) -> Floats:
    under_65, older = np.frombuffer(improvement).reshape(2, -1)
    years_left = unisex_life_expectancy(death_probabilities(under_65, older, attached.death_probabilities))
    years_left.flags.writeable = False
    return years_left


def cohort_life_expectancy(rules: Rules, age: int) -> Floats:
    """Of both sexes together, by the year in which a cohort reaches this age."""
    deaths, ages = mortality_of(rules), np.arange(age, AGES)
    years = np.minimum(np.arange(YEARS)[:, None] + ages - age, YEARS - 1)
    return np.cumprod(1 - deaths[years, :, ages], axis=1).mean(axis=2).sum(axis=1) + 0.5
