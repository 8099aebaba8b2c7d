"""A Trust Fund's stocks and its ladder of par bonds (Burtless, Chen, Hou and Munnell 2017)."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from .markets import Amount

LADDER_YEARS = 15


def equity_shares(ceiling: Floats, step: Amount) -> Floats:
    """Each year's share in stocks, which rises by at most `step` and never passes the ceiling."""
    shares, share = np.zeros(len(ceiling)), 0.0
    for year, rise in enumerate(np.broadcast_to(step, len(ceiling))):
        shares[year] = share = min(share + rise, ceiling[year])
    return shares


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


class Investment(NamedTuple):
    """A year's opening holdings, and what they earned."""

    stocks: Floats
    bonds: Floats
    stock_gain: Floats
    interest: Floats


def invest(
    reserves: Amount,
    equity_share: float,
    stock_return: Amount,
    bond_rate: Amount,
    ladder: BondLadder | None = None,
) -> Investment:
    """Rebalance the opening reserves and hold them for a year. An empty fund holds nothing.

    With a ladder, `bond_rate` is the coupon on the bonds bought now; without, the yield on all bonds.
    """
    assets = np.maximum(reserves, np.zeros_like(stock_return))
    stocks, bonds = equity_share * assets, (1 - equity_share) * assets
    if ladder is None:
        return Investment(stocks, bonds, stocks * stock_return, bonds * bond_rate)
    ladder.resize(bonds, bond_rate)
    return Investment(stocks, bonds, stocks * stock_return, ladder.collect())
