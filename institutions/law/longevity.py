"""Life expectancy under a scenario's assumptions, for the provisions that follow it."""

from ...calibration.arrays import Floats
from ...calibration.people.mortality import death_probabilities, unisex_life_expectancy
from ..rules import Rules


def mortality_of(rules: Rules) -> Floats:
    """Yearly death probabilities, indexed [year, sex, age]."""
    return death_probabilities(
        rules.mortality_improvement_under_65,
        rules.mortality_improvement_65_plus,
        rules.attached.death_probabilities,
    )


def life_expectancy(rules: Rules) -> Floats:
    """Unisex period life expectancy, indexed [year, age]."""
    return unisex_life_expectancy(mortality_of(rules))
