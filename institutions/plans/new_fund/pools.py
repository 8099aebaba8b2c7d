"""What the New Fund owes each cohort, and the annuities that this buys."""

from typing import NamedTuple

import numpy as np

from ....calibration.support.arrays import Flags, Floats, Ints
from ...finance.annuities import share_of
from ...finance.markets import Amount, nominal


class PoolSetbacks(NamedTuple):
    """By cohort. Members give them as shares of opening balances, and the pools keep them in dollars."""

    lent: Amount
    defaulted: Amount
    lost: Amount  # by providers that fail, and borne by members
    made_good: Amount  # the same, borne by the Treasury


NO_SETBACKS = PoolSetbacks(0.0, 0.0, 0.0, 0.0)


class Pools:
    """Dollars, with cohorts on the last axis. Money moves at year ends."""

    def __init__(self, birth_years: Ints, guaranteed_return: float) -> None:
        self.birth_years = birth_years
        self.rates: Floats = np.full(len(birth_years), guaranteed_return)  # real
        nothing: Floats = np.zeros(len(birth_years))
        self.balances = self.annuity_reserves = nothing  # of those still saving, and of those retired
        # The latest year's
        self.opening = self.credited = self.contributions = self.annuities = nothing
        self.setbacks = NO_SETBACKS
        self.kept: Floats = nothing  # the part of individual annuities above the scheduled benefit

    @property
    def owed(self) -> Floats:
        return self.balances + self.annuity_reserves

    def step(
        self,
        inflation: Amount,
        retiring: Floats,
        contributions: Floats,
        claims: Floats,
        is_pooled: bool,
        setbacks: PoolSetbacks = NO_SETBACKS,
    ) -> None:
        """Pass a year, in which the share `retiring` of each cohort's balances buys annuities.

        `claims` is what each cohort is expected to draw, in real terms, as [cohort, years from now]. The pool
        pays the share of this year's that it could also pay of all the rest, so that its money runs out with
        its last member. A pooled cohort counts the balances of those still saving too.
        """
        rate = nominal(self.rates, np.expand_dims(inflation, -1))
        self.opening, self.credited, self.contributions = self.owed, self.owed * rate, contributions
        reserves = (self.annuity_reserves + retiring * self.balances) * (1 + rate)
        self.setbacks = PoolSetbacks(*(share * self.balances for share in setbacks))
        written_off = self.setbacks.defaulted + self.setbacks.lost
        self.balances = (1 - retiring) * self.balances * (1 + rate) + contributions - written_off
        self.annuities = (reserves + is_pooled * self.balances) * self._share_due(claims)
        self.annuity_reserves = reserves - self.annuities

    def close(self, cohorts: Flags) -> None:
        """Give the balances of cohorts whose last saver has died to their annuitants."""
        self.annuity_reserves = self.annuity_reserves + cohorts * self.balances
        self.balances = ~cohorts * self.balances

    def _share_due(self, claims: Floats) -> Floats:
        """This year's claims, over the present value of all."""
        drawing, due = np.flatnonzero(claims[:, 0]), np.zeros(self.rates.shape)
        value, discount = 0.0, 1 / (1 + self.rates[..., drawing])
        for later in claims[drawing].T[::-1]:
            value = later + discount * value
        due[..., drawing] = share_of(claims[drawing, 0], np.asarray(value))
        return due
