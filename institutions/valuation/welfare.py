"""Weigh a policy's tax refunds against its back taxes, as Burtless, Chen, Hou and Munnell (2017) do.

Whatever the fund holds at the end, above or below one year's cost, goes to that year's workers. A
worker earns the average wage, and has constant relative risk aversion.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from ...calibration.support.arrays import Floats

INCOME_TAX_RATE = 0.25  # note 23
RISK_AVERSION = 2.0
MOST_RISK_AVERSION = 50.0
HALVED = 0.5  # the wage in a bad economy
GOOD_PERCENTILE, BAD_PERCENTILE = 50, 1


def refund_per_worker(reserves: Floats, cost: Floats, workers: float | Floats) -> Floats:
    """Negative where it is a back tax."""
    return (reserves - cost) / workers


@dataclass(frozen=True)
class Gamble:
    """What a change of policy adds to a worker's refund, from each policy's worst outcome to its best."""

    gains: Floats
    wage: float

    @classmethod
    def between(cls, base_refunds: Floats, refunds: Floats, wage: float) -> "Gamble":
        """Outcomes are matched by rank: a worker cares what may happen, not on which path."""
        return cls(np.sort(refunds) - np.sort(base_refunds), wage)

    def gain(self, percentile: float) -> float:
        return float(np.interp(percentile, np.linspace(0, 100, len(self.gains)), self.gains))

    def weighted(self, percentile: float, risk_aversion: float, wage_share: float = 1) -> float:
        """The gain at a percentile, times its marginal utility over that of the wage alone.

        That is the paper's text, though the formula in its note 24 omits "marginal". A back tax that takes
        the whole wage has no finite weight, and gives NaN.
        """
        gain = self.gain(percentile)
        consumption = 1 + gain / (wage_share * self._after_tax_wage)
        return gain * consumption**-risk_aversion if consumption > 0 else np.nan

    def weighted_balance(self, risk_aversion: float, wage_share: float = 1) -> float:
        """The paper's test: the median outcome against the first percentile, where wages may be cut."""
        good = self.weighted(GOOD_PERCENTILE, risk_aversion)
        return good + self.weighted(BAD_PERCENTILE, risk_aversion, wage_share)

    def certainty_equivalent(self, risk_aversion: float, wage_share: float = 1) -> float:
        """The sure gain with the same expected utility as all the outcomes together.

        The wage is cut to `wage_share` in those that lose. NaN if one of them takes all of it.
        """
        before = self._after_tax_wage * np.where(self.gains < 0, wage_share, 1)
        after = before + self.gains
        if np.any(after <= 0):
            return np.nan
        growth = _log_sure_value(after, risk_aversion) - _log_sure_value(before, risk_aversion)
        return float(np.expm1(growth) * self._after_tax_wage)

    @property
    def _after_tax_wage(self) -> float:
        return (1 - INCOME_TAX_RATE) * self.wage


def _log_sure_value(consumption: Floats, risk_aversion: float) -> float:
    logs, power = np.log(consumption), 1 - risk_aversion
    if abs(power) < 1e-8:
        return float(logs.mean())
    return float((np.asarray(logsumexp(power * logs)) - np.log(len(logs))) / power)


def break_even_risk_aversion(gain: Callable[[float], float]) -> float:
    """The risk aversion at which a gain vanishes. NaN if there is no gain, or it never does."""
    from scipy.optimize import brentq  # slow to import, and only a pair of plans needs it

    if not gain(0) > 0 > gain(MOST_RISK_AVERSION):
        return np.nan
    return float(np.asarray(brentq(gain, 0, MOST_RISK_AVERSION)))
