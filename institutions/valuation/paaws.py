"""The Personal Annuitized Average Wage security (PAAW) of Geanakoplos and Zeldes (2009).

One PAAW pays, in every year of its owner's retirement, the average wage of the year they turned 60,
kept whole against inflation. So its price is a wage bond's times an annuity's.
"""

import numpy as np

from ...calibration.support.arrays import Floats

INDEXING_AGE = 60
RETIREMENT_AGE = 65


def paaw_annuity(death_probabilities: Floats, real_discount: Floats, age: int) -> float:
    """What 1 a year in retirement is worth at 60, or now if that is later, for someone alive now.

    Both arrays go by age. Payments come at the end of each year of age from 65, to those who survive it.
    """
    ages = np.arange(age, len(death_probabilities))
    survival = np.cumprod(1 - death_probabilities[ages])
    discount = real_discount[ages + 1] / real_discount[max(age, INDEXING_AGE)]
    return float(np.sum(survival * discount, where=ages >= RETIREMENT_AGE))
