"""Weigh a policy's tax refunds against its back taxes, as Burtless, Chen, Hou and Munnell (2017) do.

Whatever the fund holds at the end, above or below one year's cost, goes to that year's workers. A
worker earns the average wage, and has constant relative risk aversion.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp

from ...calibration.arrays import Floats

INCOME_TAX_RATE = 0.25  # note 23
RISK_AVERSION = 2.0
MOST_RISK_AVERSION = 100.0
GOOD_PERCENTILE, BAD_PERCENTILE = 50, 1


def refund_per_worker(reserves: Floats, cost: Floats, workers: float) -> Floats:
    """Negative where it is a back tax."""
    return (reserves - cost) / workers


@dataclass(frozen=True)
class Gamble:
    """What a change of policy adds to a worker's refund on each path, and the average wage there."""

    gains: Floats
    wages: Floats

    def percentile(self, percent: float) -> float:
        return float(np.percentile(self.gains, percent))

    def weighted(self, percent: float, risk_aversion: float, wage_share: float = 1) -> float:
        """The gain at a percentile, times its marginal utility over that of the wage alone.

        This follows the paper's text; its note 24 prints a ratio of utilities. A back tax that takes
        the whole wage has no finite weight, and gives NaN.
        """
        gain = self.percentile(percent)
        consumption = 1 + gain / (wage_share * (1 - INCOME_TAX_RATE) * float(np.median(self.wages)))
        return gain * consumption**-risk_aversion if consumption > 0 else np.nan

    def weighted_balance(self, risk_aversion: float, wage_share: float = 1) -> float:
        """The paper's test: the median gain against the first-percentile loss, which meets a bad economy."""
        good = self.weighted(GOOD_PERCENTILE, risk_aversion)
        return good + self.weighted(BAD_PERCENTILE, risk_aversion, wage_share)

    def certainty_equivalent(self, risk_aversion: float, wage_share: float = 1) -> float:
        """The sure gain with the same expected utility as all the paths, at the median wage.

        Wages are cut to `wage_share` on the paths that lose. NaN if any path takes the whole wage.
        """
        without = (1 - INCOME_TAX_RATE) * self.wages * np.where(self.gains < 0, wage_share, 1)
        if np.any(without + self.gains <= 0):
            return np.nan
        growth = _log_sure_value(without + self.gains, risk_aversion) - _log_sure_value(
            without, risk_aversion
        )
        return float(np.expm1(growth) * (1 - INCOME_TAX_RATE) * np.median(self.wages))


def _log_sure_value(consumption: Floats, risk_aversion: float) -> float:
    logs, power = np.log(consumption), 1 - risk_aversion
    if abs(power) < 1e-8:
        return float(logs.mean())
    return float((np.asarray(logsumexp(power * logs)) - np.log(len(logs))) / power)


def break_even_risk_aversion(gain: Callable[[float], float]) -> float:
    """The risk aversion at which a gain vanishes. NaN if there is no gain, or it never does."""
    if not gain(0) > 0 > gain(MOST_RISK_AVERSION):
        return np.nan
    return float(np.asarray(brentq(gain, 0, MOST_RISK_AVERSION)))
