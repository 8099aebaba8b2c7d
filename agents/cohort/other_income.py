"""A person's income in a year apart from benefits, and the couple that it is shared with."""

from typing import NamedTuple

import numpy as np

from ...calibration.people.assumed import (
    ACCOUNTS_FALL,
    ASSETS_DRAWN,
    ASSETS_FALL,
    BEQUEST,
    BUSINESS_BY_AGE,
    FIRST_CAREER_AGE,
    PENSION_FALL,
    SAVINGS_BUILD_UP,
    SURVIVORS_PENSION,
    UNCOVERED_YEARS,
    WITHDRAWAL_RATE,
)
from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import AGES, LAST_WORKING_AGE, NEVER
from ..lives.people import NOBODY, Person
from .earnings import dollars_earned
from .pay import pay_in
from .state import World, index, is_stated, widened

# By years since retirement, which for a late spouse may run past any lifetime.
PENSION_LEFT, ACCOUNTS_LEFT, ASSETS_LEFT = (
    (1 - fall) ** np.arange(2 * AGES) for fall in (PENSION_FALL, ACCOUNTS_FALL, ASSETS_FALL)
)
BUSINESS_LEVEL = np.interp(np.arange(2 * AGES), *BUSINESS_BY_AGE)


class OtherIncome(NamedTuple):
    """Dollars."""

    earnings: float  # in any job
    pensions: float
    withdrawals: float
    investment: float
    business: float
    spent_assets: float  # this and the next are not taxed
    transfers: float
    savings: float  # held, and so no part of income


@compilable
def unearned(income: OtherIncome) -> float:
    """As far as it is taxed."""
    return income.pensions + income.withdrawals + income.investment + income.business


@compilable
def spouse_in(person: Person, year: int) -> int:
    """The spouse at the year's end, or one whose marriage ended in that year by death. Or NOBODY."""
    for marriage in range(person.marriages - 1, -1, -1):
        if person.married[marriage] < 12 * year + 12:
            lasts = person.ended[marriage] >= 12 * year + 12 * person.divorced[marriage]
            return widened(person.spouse[marriage]) if lasts else NOBODY
    return NOBODY


@subroutine
def other_income(world: World, row: int, year: int) -> OtherIncome:
    person, wage = world.people[row], world.law[year].wage_level
    pension, accounts, assets, investment, business, is_retired = _holdings(world, row, year)
    withdrawals, spent = is_retired * WITHDRAWAL_RATE * accounts, is_retired * ASSETS_DRAWN * assets
    savings, late = accounts + assets, late_spouse(world, row, year)
    if late != NOBODY:
        theirs, accounts, assets, yielded, _, is_retired = _holdings(world, late, year)
        pension, investment = pension + SURVIVORS_PENSION * theirs, investment + BEQUEST * yielded
        withdrawals += BEQUEST * is_retired * WITHDRAWAL_RATE * accounts
        spent += BEQUEST * is_retired * ASSETS_DRAWN * assets
        savings += BEQUEST * (accounts + assets)
    earnings = 0.0
    if is_stated(world):
        earnings = dollars_earned(world, row, year)
    elif year - person.birth_year <= LAST_WORKING_AGE:
        earnings = pay_in(world, row, year).cash
    part = wage * min(max(person.gone - 12 * year, 0), 12) / 12  # of the year that is lived
    return OtherIncome(
        earnings,
        part * pension,
        part * withdrawals,
        part * investment,
        part * business,
        part * spent,
        part * world.means[row].transfers * (year - person.birth_year >= world.means[row].retirement_age),
        wage * savings,
    )


@compilable
def late_spouse(world: World, row: int, year: int) -> int:
    """Of a widow(er) who has not married again, from the year after the death. Or NOBODY."""
    person = world.people[row]
    for marriage in range(person.marriages - 1, -1, -1):
        if person.married[marriage] < 12 * year + 12:
            spouse = widened(person.spouse[marriage])
            is_over = person.ended[marriage] < 12 * year and not person.divorced[marriage]
            return spouse if is_over and world.people[spouse].death != NEVER else NOBODY
    return NOBODY


@compilable
def runs_down_until(world: World, row: int, year: int) -> int:
    """The last year in which nothing but age and covered pay will have changed this year's income."""
    person = world.people[row]
    if person.uncovered_from < AGES and year - person.birth_year < person.uncovered_from + UNCOVERED_YEARS:
        return year
    for each in (row, late_spouse(world, row, year)):
        if each != NOBODY and year - world.people[each].birth_year < world.means[each].retirement_age:
            return year
    change = person.gone // 12
    for marriage in range(person.marriages):
        for month in (person.married[marriage], person.ended[marriage]):
            change = min(change, month // 12 if month >= 12 * year else change)
    return max(change - 1, year)


@compilable
def _holdings(world: World, row: int, year: int) -> tuple[float, float, float, float, float, bool]:
    """One person's pension, accounts, assets, investment and business income, and whether they are retired.

    Amounts are multiples of the wage index. They build up until retirement, and then run down.
    """
    means, age = world.means[row], index(year - world.people[row].birth_year)
    business, retired = means.business * BUSINESS_LEVEL[age], age - means.retirement_age
    if retired < 0:
        built = (
            max(age - FIRST_CAREER_AGE, 0) / (means.retirement_age - FIRST_CAREER_AGE)
        ) ** SAVINGS_BUILD_UP
        return 0.0, built * means.accounts, built * means.assets, built * means.investment, business, False
    pension = means.pension * PENSION_LEFT[retired]
    accounts = means.accounts * ACCOUNTS_LEFT[retired]
    left = ASSETS_LEFT[retired]
    return pension, accounts, left * means.assets, left * means.investment, business, True
