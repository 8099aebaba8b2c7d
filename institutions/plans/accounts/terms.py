"""The terms of a personal account (Rettenmaier and Saving 2005, notes 5 and 6)."""

import numpy as np

from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import AGES, YEARS
from ...finance.markets import Returns
from ...rules import Rules

LIFE_CYCLE = 0  # among the portfolios


def contribution_caps(rules: Rules, awi: Floats) -> Floats:
    """The cap in dollars, by year. It is set in the accounts' first year, and follows wages from then."""
    first = int(np.argmax(rules.account_rate > 0))
    if rules.account_cap[first] == 0:
        return np.full(YEARS, np.inf)
    steps = np.maximum(np.arange(YEARS) - first, 0)
    return (rules.account_cap + steps * rules.account_cap_step) * awi / awi[..., first, None]


def contributions(rules: Rules, years: int | slice, taxable: Floats, caps: Floats) -> tuple[Floats, Floats]:
    """What goes into the account, and the part of it that is carved out of OASI's tax."""
    total = np.minimum(taxable * rules.account_rate[years], caps[years])
    return total, total * (rules.account_funding[years] == 0)


def portfolio_edges(rules: Rules) -> Floats:
    """The shares of members with a life-cycle portfolio, and with that or a cautious one."""
    cautious, bold = rules.account_cautious_share[-1], rules.account_bold_share[-1]
    if cautious + bold > 1 + 1e-9:
        raise InputError("account_cautious_share and account_bold_share add up to more than 1; lower one")
    return np.array([1 - cautious - bold, 1 - bold])


def stock_shares(rules: Rules) -> Floats:
    """By portfolio and age: the glide path, and then the cautious and the bold."""
    start, end = rules.account_glide_start_age[-1], rules.account_glide_end_age[-1]
    if end <= start:
        raise InputError(
            f"account_glide_end_age is {end:g}, not after account_glide_start_age, {start:g}; make it later"
        )
    shares = [rules.account_stock_share[-1], rules.account_final_stock_share[-1]]
    steady = rules.account_cautious_stock_share[-1], rules.account_bold_stock_share[-1]
    return np.array(
        [np.interp(np.arange(AGES), [start, end], shares), *(np.full(AGES, each) for each in steady)]
    )


def gross_growth(rules: Rules, returns: Returns, stock_share: Floats) -> Floats:
    """What a dollar held at the start of a year is worth at its end, before fees."""
    return 1 + returns.mixed(stock_share, float(rules.account_corporate_bond_share[-1]))


def notional_growth(rules: Rules, returns: Returns, years: Ints | slice | int) -> Floats:
    return 1 + returns.treasury[..., years] + rules.account_offset_premium[years]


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
