"""The sampling error of national totals, from one run.

Each birth cohort is drawn on its own, and what its members pay or get at an age changes smoothly from one
cohort to the next. So the roughness between neighbouring cohorts measures the noise in each.
"""

import numpy as np
import pandas as pd

from ...calibration.support.arrays import Floats
from ...institutions.finance.annuities import share_of

SECOND_DIFFERENCE_VARIANCE = 6  # of a - 2b + c, for independent terms whose variance is 1


def noise(flow: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """For a table of dollars by age and year, one of amounts that are like its sampling errors.

    Each cohort is set beside the two after it, so that the first one that a reform reaches makes no kink.
    """
    dollars, counts = flow.to_numpy(), people.to_numpy()
    rough = np.diff(share_of(dollars, counts), 2) * counts[:, :-2] / np.sqrt(SECOND_DIFFERENCE_VARIANCE)
    rough = np.pad(rough, [(0, 0), (0, 2)], "edge") * (dollars != 0)
    # What moves every age in proportion is the year's own: the end of a phase-in, or a large COLA.
    common = share_of(np.vecdot(rough, dollars, axis=0), np.vecdot(dollars, dollars, axis=0))
    return pd.DataFrame(rough - common * dollars, flow.index, flow.columns)


def error_of_sum(noise: pd.DataFrame, weights: Floats) -> float:
    """The standard error of the years' totals times `weights`, added up."""
    born = noise.columns.to_numpy() - noise.index.to_numpy()[:, None]
    return float(np.linalg.norm(np.bincount(born.ravel(), (noise.to_numpy() * weights).ravel())))
