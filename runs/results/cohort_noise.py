"""The sampling error of national totals, from one run.

Each birth cohort is drawn on its own, and what its members pay or get at an age changes smoothly from one
cohort to the next. So the roughness between neighbouring cohorts measures the noise in each.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ...calibration.support.arrays import Floats
from ...institutions.finance.annuities import share_of

SECOND_DIFFERENCE_VARIANCE = 6  # of a - 2b + c, for independent terms whose variance is 1
FOURTH_DIFFERENCE_VARIANCE = 70


def noise(flow: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """For a table of dollars by age and year, one of amounts that are like its sampling errors.

    Each cohort is set beside the two after it, so that the first one that a reform reaches makes no kink.
    """
    dollars, counts = flow.to_numpy(), people.to_numpy()
    rough = np.diff(share_of(dollars, counts), 2) * counts[:, :-2] / np.sqrt(SECOND_DIFFERENCE_VARIANCE)
    rough = np.pad(rough, [(0, 0), (0, 2)], "edge") * (dollars != 0)
    # What moves every age in proportion is the year's own: the end of a phase-in, or a large COLA.
    common = share_of((rough * dollars).sum(axis=0), (dollars**2).sum(axis=0))
    return pd.DataFrame(rough - common * dollars, flow.index, flow.columns)


def aligned_noise(flow: pd.DataFrame) -> pd.DataFrame:
    """The same for a tax on pay. Pay is drawn so that cohorts' errors cancel, and each year's is its own.

    The median over the years passes over the few in which the law has a kink.
    """
    totals, rough = flow.sum().to_numpy(), 0.0 * flow
    shares = share_of(np.abs(np.diff(totals, 4)), np.abs(totals[2:-2]))
    typical = np.median(shares[shares > 0]) if shares.any() else 0.0
    rough.iloc[0] = typical / ndtri(0.75) / np.sqrt(FOURTH_DIFFERENCE_VARIANCE) * totals
    return rough


def error_of_sum(noise: pd.DataFrame, weights: Floats) -> float:
    """The standard error of the years' totals times `weights`, added up."""
    born = noise.columns.to_numpy() - noise.index.to_numpy()[:, None]
    return float(np.linalg.norm(np.bincount(born.ravel(), (noise.to_numpy() * weights).ravel())))
