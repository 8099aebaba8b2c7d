"""Families and their money income, as the Census Bureau counts them for poverty."""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.economy.poverty import poverty_thresholds
from ...calibration.people.assumed import REALIZED_GAINS
from ...calibration.support.arrays import Floats, Ints
from ..lives import Lives
from ..lives.people import NOBODY
from ..sample.sample import sample_of
from .benefit_tax import AGED

_COUNTED_WHOLE = "benefit", "earnings", "pensions", "withdrawals", "business", "transfers", "ssi"


class Family(NamedTuple):
    relatives_income: Floats  # of those in the home besides a spouse, as a multiple of the wage index
    threshold: Floats  # in the dollars of the year in which it was published


def money_income(sources: Any) -> Floats:
    """From each source's dollars, by name. Neither savings that are spent nor capital gains count."""
    return (1 - REALIZED_GAINS) * sources["investment"] + sum(sources[name] for name in _COUNTED_WHOLE)


def family_of(lives: Lives, rows: Ints, spouse: Ints, year: int) -> Family:
    """A couple has the relatives, and the age, of the elder."""
    means, sample = lives.means, sample_of(lives)
    is_married = (spouse != NOBODY) & (sample.gone[spouse] >= 12 * year + 12)
    head = np.where(is_married, np.minimum(rows, spouse), rows)
    relatives = np.where(is_married, means.relatives_when_married[head], means.relatives_when_single[head])
    threshold = poverty_thresholds(1 + is_married + relatives, year - sample.birth_year[head] >= AGED)
    return Family(np.where(relatives > 0, means.relatives_income[head], 0), threshold)
