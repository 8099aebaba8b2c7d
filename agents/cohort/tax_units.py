"""A beneficiary's tax unit: read from its members' lives, or carried on from an earlier year."""

from typing import Annotated

from ...calibration.people.assumed import PREFERRED_SHARE
from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, unsigned
from ...calibration.support.structs import dtype_of
from ...institutions.benefits.income_tax import TaxUnit, tax_on_benefits
from ...institutions.law.income_table import IncomeYear
from ..lives.people import NOBODY
from .other_income import (
    ACCOUNTS_LEFT,
    ASSETS_LEFT,
    BUSINESS_LEVEL,
    PENSION_LEFT,
    OtherIncome,
    other_income,
    runs_down_until,
    spouse_in,
    unearned,
)
from .payments import Drawn, paid_to
from .state import World, index, widened

AGED = 65
ADULT = 18


class Filers:
    """A beneficiary's unit, with its income in the year `since` as multiples of the wage level.

    In most years a retired unit's income only runs down, so its members' lives need not be read again.
    """

    spouse: int  # or the beneficiary again
    spouses_birth_year: Annotated[int, "i2"]
    since: Annotated[int, "i2"]
    pensions: Annotated[float, "f4"]
    withdrawals: Annotated[float, "f4"]
    investment: Annotated[float, "f4"]
    business: Annotated[Floats, "f4", 2]  # of each, at its peak
    uncovered_pay: Annotated[float, "f4"]  # in `since` alone


FILERS = dtype_of(Filers)


@compilable
def unit_in(world: World, drawn: Drawn, row: int, own: OtherIncome, year: int, shares: Floats) -> TaxUnit:
    """From the lives themselves, for any year that has been stepped. `own` is the person's other income."""
    spouse, aged, gross, investment, benefits = spouse_in(world.people[row], year), 0, 0.0, 0.0, 0.0
    for place in range(1 + (spouse != NOBODY)):
        each = spouse if place else row
        age, income = year - world.people[each].birth_year, other_income(world, each, year) if place else own
        gross, investment = gross + income.earnings + unearned(income), investment + income.investment
        aged, benefits = aged + (age >= AGED), benefits + paid_to(drawn, each, age, shares)
    return TaxUnit(int(spouse != NOBODY), aged, gross, PREFERRED_SHARE * investment, benefits)


@compilable
def tax_rates(law: IncomeYear, unit: TaxUnit) -> tuple[float, float]:
    """For the Trust Funds and for Medicare, on each dollar of the unit's benefits."""
    funds, medicare = tax_on_benefits(law, unit)
    return funds / max(unit.benefits, 1e-9), medicare / max(unit.benefits, 1e-9)


@compilable
def _covered_pay(world: World, row: int, age: int, year: int) -> float:
    return world.earnings[unsigned(row), unsigned(age)] * world.law[unsigned(year)].awi


@compilable
def read_lives(world: World, row: int, year: int, filers: Filers) -> int:
    """Fill `filers`, and return the last year for which it will do."""
    spouse, wage = spouse_in(world.people[row], year), world.law[year].wage_level
    filers.spouse = row if spouse == NOBODY else spouse
    filers.spouses_birth_year, filers.since = world.people[filers.spouse].birth_year, year
    filers.pensions = filers.withdrawals = filers.investment = filers.uncovered_pay = filers.business[1] = 0.0
    until = runs_down_until(world, row, year)
    for place in range(1 + (spouse != NOBODY)):
        each = spouse if place else row
        income, age = other_income(world, each, year), year - world.people[each].birth_year
        filers.pensions += income.pensions / wage
        filers.withdrawals += income.withdrawals / wage
        filers.investment += income.investment / wage
        filers.business[place] = income.business / wage / max(BUSINESS_LEVEL[age], 1e-9)
        filers.uncovered_pay += (income.earnings - _covered_pay(world, each, age, year)) / wage
    return until if spouse == NOBODY else min(until, runs_down_until(world, spouse, year))


@compilable
def run_down(world: World, drawn: Drawn, row: int, age: int, year: int, filers: Filers) -> TaxUnit:
    """As `unit_in`, for scheduled benefits."""
    spouse, spouses_age = widened(filers.spouse), index(year - filers.spouses_birth_year)
    joint, years, wage = int(spouse != row), unsigned(year - filers.since), world.law[year].wage_level
    investment = filers.investment * ASSETS_LEFT[years]
    relative = (
        filers.pensions * PENSION_LEFT[years]
        + filers.withdrawals * ACCOUNTS_LEFT[years]
        + investment
        + filers.business[0] * BUSINESS_LEVEL[age]
        + filers.business[1] * BUSINESS_LEVEL[spouses_age]
        + filers.uncovered_pay * (years == 0)
    )
    pay = _covered_pay(world, row, age, year) + joint * _covered_pay(world, spouse, spouses_age, year)
    benefits = float(drawn.paid[row, age]) + joint * drawn.paid[unsigned(spouse), spouses_age]
    aged = (age >= AGED) + joint * (spouses_age >= AGED)
    return TaxUnit(joint, aged, pay + wage * relative, PREFERRED_SHARE * wage * investment, benefits)
