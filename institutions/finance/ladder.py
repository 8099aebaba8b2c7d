"""A Trust Fund's ladder of bonds, bought and held at par."""

import numpy as np

from ...calibration.support.arrays import Floats
from .markets import Amount

LADDER_YEARS = 15


class BondLadder:
    """Principal and yearly coupons by years to maturity, on the last axis."""

    def __init__(self, principal: Amount, coupon_rate: Amount) -> None:
        # Equal purchases in each past year leave most in the shortest maturities.
        rungs = np.arange(LADDER_YEARS, 0, -1)
        self.principal = np.multiply.outer(principal, rungs / rungs.sum())
        self.coupons = self.principal * np.expand_dims(coupon_rate, -1)

    def resize(self, total: Amount, new_issue_rate: Amount) -> None:
        """Buy equal amounts of every maturity, or redeem the same fraction of each."""
        held = self.principal.sum(axis=-1)
        kept = np.expand_dims(np.minimum(total, held) / np.where(held > 0, held, 1), -1)
        bought = np.expand_dims(np.maximum(total - held, 0) / LADDER_YEARS, -1)
        self.principal = self.principal * kept + bought
        self.coupons = self.coupons * kept + bought * np.expand_dims(new_issue_rate, -1)

    def collect(self) -> Floats:
        """Pass a year, in which the shortest bonds mature, and return its interest."""
        interest = self.coupons.sum(axis=-1)
        self.principal, self.coupons = _aged(self.principal), _aged(self.coupons)
        return interest


def _aged(rungs: Floats) -> Floats:
    return np.concatenate([rungs[..., 1:], np.zeros_like(rungs[..., :1])], axis=-1)
