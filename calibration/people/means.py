"""What the regressions of wealth and living arrangements take as given, in a survey and in the model."""

import numpy as np
from numpy.typing import ArrayLike

from ..support.arrays import Floats, Ints
from .assumed import MOST_SAVINGS_SCORE
from .traits import RACES

PENSION_COHORTS = 1940, 1985  # between which defined-benefit plans grow rarer
# The normal scores at which a regression's residuals are kept. They are skewed, so a spread would not do.
LUCK_SCORES = np.linspace(-MOST_SAVINGS_SCORE, MOST_SAVINGS_SCORE, 9)


def features(income_score: ArrayLike, race: Ints, education: Ints, *more: ArrayLike) -> Floats:
    """A row a person: a constant, the normal score of income, each race but the first, and the rest."""
    races = (race == code for code in range(1, len(RACES)))
    return np.column_stack([np.ones(len(race)), income_score, *races, education - 2, *more]).astype(float)


def pension_decades(birth_year: Ints) -> Floats:
    return (np.clip(birth_year, *PENSION_COHORTS) - PENSION_COHORTS[0]) / 10
