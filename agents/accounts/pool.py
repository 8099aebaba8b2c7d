"""A cohort's accounts in the New Fund, and the annuities that they buy."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...institutions.funded.annuities import accumulated, funded_share, share_of
from ...institutions.rules import Rules
from .members import Members
from .savings import accumulate, purchase_prices, real_annuities


class CohortPool(NamedTuple):
    annuity: Floats  # by member and age
    balance_at_retirement: Floats  # by member
    balances: Floats  # this and the next are the cohort's, by age, at the year's end
    annuity_reserves: Floats


def cohort_pool(
    rules: Rules,
    members: Members,
    contributions: Floats,
    *,
    scheduled: Floats,
    growth: Floats,
    cpi: Floats,
    real_rate: float,
) -> CohortPool:
    """Dollars are nominal, and `growth` is that of the cohort's guaranteed rate.

    Either kind of annuity is scaled so that the cohort's money runs out with its last member. Those with
    large accounts live longer, so individual annuities come out a little under the life table's.
    """
    savings = accumulate(members, contributions, growth, shared=True)
    claims = scheduled
    if rules.choice("new_fund_annuities") == "individual":
        prices = purchase_prices(members, members.life_table, real_rate)
        own = real_annuities(members, savings.annuitized, prices, cpi)
        # Relative size needs no mean: a factor common to the cohort is scaled away below.
        size = savings.annuitized / np.cumprod(growth, axis=-1)[..., members.closing_age]
        tapered = share_of(own, size ** rules.new_fund_annuity_taper[-1])
        claims = tapered[..., None] * members.years_retired * cpi[..., None, :]
    share = funded_share(members.weight @ contributions, members.weight @ claims, growth)
    annuity = share[..., None, None] * claims
    inflow = members.total_at_closing(savings.annuitized + savings.left) - members.weight @ annuity
    return CohortPool(annuity, savings.annuitized, savings.balances, accumulated(0, inflow, growth - 1))
