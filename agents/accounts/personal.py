"""A cohort's personal accounts, with the notional accounts that set their offsets."""

from typing import NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.timeline import AGES
from ...institutions.funded.account_provider import AccountTotals
from ...institutions.funded.account_terms import account_growth, offset_and_guarantee, recovered_at_death
from ...institutions.funded.annuities import LifeTable, annuity_prices
from ...institutions.funded.markets import Returns, nominal
from ...institutions.rules import Rules
from .members import AGE, Members
from .savings import accumulate, purchase_prices, real_annuities


class Contributions(NamedTuple):
    """By member and age."""

    total: Floats
    carved_out: Floats


def personal_contributions(
    rules: Rules, birth_year: int, members: Members, taxable: Floats, caps: Floats
) -> Contributions:
    """In the unit of `taxable` earnings and of the `caps`, which are by age."""
    life = slice(birth_year, birth_year + AGES)
    total = np.minimum(taxable * rules.account_rate[life], caps) * members.saving
    return Contributions(total, total * (rules.account_funding[life] == 0))


class PersonalAccounts(NamedTuple):
    totals: AccountTotals
    annuity: Floats  # this and the next two are by member and age
    offset: Floats
    guarantee: Floats
    balance_at_retirement: Floats  # this and the next are by member
    bequest: Floats


def personal_accounts(
    rules: Rules,
    birth_year: int,
    members: Members,
    contributions: Contributions,
    *,
    returns: Returns,
    cpi: Floats,
    scheduled: Floats,
    indexed: Floats,
    table: LifeTable,
) -> PersonalAccounts:
    """Dollars are nominal. `scheduled` and `indexed` are benefits before and after price indexing."""
    growth = account_growth(rules, birth_year, returns)
    shared, annuity_rate = rules.choice("account_bequest") == "shared", float(rules.account_annuity_rate[-1])
    actual = accumulate(members, contributions.total, growth.after_fees, shared)
    charged = contributions.carved_out * rules.account_offset_share[-1]
    notional = accumulate(members, charged, growth.notional, shared)

    prices = purchase_prices(members, table, annuity_rate)
    bought = real_annuities(members, actual.annuitized, prices, cpi)
    owed = real_annuities(members, notional.annuitized, prices, cpi)
    paid_for = members.years_retired * cpi[..., None, :]
    annuity = bought[..., None] * paid_for
    offset, guarantee = offset_and_guarantee(
        rules,
        scheduled=scheduled,
        indexed=indexed,
        annuity=annuity,
        notional_annuity=owed[..., None] * paid_for,
    )
    guarantee = guarantee * (annuity > 0)
    recovered = recovered_at_death(rules, actual.left, notional.left)

    weight = members.weight
    purchases, annuities = members.total_at_closing(actual.annuitized), weight @ annuity
    drawing = ~members.saving & (members.death.astype(int)[:, None] > AGE)
    reserves = purchases + (weight * bought) @ drawing * annuity_prices(table, annuity_rate) * cpi
    reserve_interest = _opening(reserves) * nominal(annuity_rate, returns.inflation)
    totals = AccountTotals(
        carved_out=weight @ contributions.carved_out,
        added_on=weight @ contributions.total - weight @ contributions.carved_out,
        investment_return=_opening(actual.balances) * (growth.before_fees - 1) + reserve_interest,
        fees=_opening(actual.balances) * (growth.before_fees - growth.after_fees),
        bequests=members.total_at_closing(actual.left - recovered),
        recovered=members.total_at_closing(recovered),
        annuities=annuities,
        offsets=weight @ offset,
        guarantees=weight @ guarantee,
        underwriting=reserves - (_opening(reserves) + reserve_interest + purchases - annuities),
        balances=actual.balances,
        annuity_reserves=reserves,
    )
    return PersonalAccounts(totals, annuity, offset, guarantee, actual.annuitized, actual.left - recovered)


def _opening(year_end: Floats) -> Floats:
    return np.concatenate([np.zeros_like(year_end[..., :1]), year_end[..., :-1]], axis=-1)
