"""The terms of a personal account (Rettenmaier and Saving 2005, notes 5 and 6)."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.errors import InputError
from ...calibration.timeline import AGES, YEARS
from ..rules import Rules
from .markets import Returns


def contribution_caps(rules: Rules, awi: Floats) -> Floats:
    """The cap by year, relative to the average wage."""
    first = int(np.argmax(rules.account_rate > 0))
    if rules.account_cap[first] == 0:
        return np.full(YEARS, np.inf)
    steps = np.maximum(np.arange(YEARS) - first, 0)
    return (rules.account_cap + steps * rules.account_cap_step) / awi[first]


def stock_shares(rules: Rules) -> Floats:
    """The glide path, by age."""
    start, end = rules.account_glide_start_age[-1], rules.account_glide_end_age[-1]
    if end <= start:
        raise InputError(
            f"account_glide_end_age is {end:g}, not after account_glide_start_age, {start:g}; make it later"
        )
    shares = [rules.account_stock_share[-1], rules.account_final_stock_share[-1]]
    return np.interp(np.arange(AGES), [start, end], shares)


class AccountGrowth(NamedTuple):
    """What a dollar held at the start of each age is worth at its end."""

    before_fees: Floats
    after_fees: Floats
    notional: Floats


def account_growth(rules: Rules, birth_year: int, returns: Returns, first_age: int = 0) -> AccountGrowth:
    """`returns` are by the cohort's age, from `first_age`."""
    ages = slice(first_age, first_age + returns.stocks.shape[-1])
    life = slice(birth_year + ages.start, birth_year + ages.stop)
    gross = 1 + returns.mixed(stock_shares(rules)[ages], float(rules.account_corporate_bond_share[-1]))
    notional = 1 + returns.treasury + rules.account_offset_premium[life]
    return AccountGrowth(gross, gross * (1 - rules.account_fee[life]), notional)


def offset_and_guarantee(
    rules: Rules, *, scheduled: Floats, indexed: Floats, annuity: Floats, notional_annuity: Floats
) -> tuple[Floats, Floats]:
    """What OASI keeps back from a retired member, and what the Treasury adds.

    An offset larger than the price-indexed benefit comes out of the annuity.
    """
    capped = rules.choice("account_offset_limit") == "annuity"
    offset = np.minimum(notional_annuity, annuity if capped else indexed + annuity)
    return offset, np.maximum(rules.account_guarantee[-1] * scheduled - (indexed + annuity - offset), 0)


def recovered_at_death(rules: Rules, balance: Floats, notional_balance: Floats) -> Floats:
    """OASI's part of the account of a member who dies before retiring."""
    return np.minimum(balance, notional_balance) * (rules.choice("account_bequest") != "whole")
