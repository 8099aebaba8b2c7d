"""Chosen people's income, tax and SSI in one year, for the tables of people."""

from typing import Generic

from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.structs import Column, Real, Table, Whole, dtype_of
from ...institutions.benefits.income_tax import tax_on_benefits
from .benefit_tax import tax_unit
from .other_income import couples_income, own_income, partner_in, payable_to, spouse_of
from .ssi import is_eligible, most_unearned, own_ssi
from .world import World


class PersonYearFields(Generic[Real, Whole]):
    """One person's dollars in a year. A couple's tax goes by their benefits, and their SSI by halves."""

    spouse: Whole
    earnings: Real
    pensions: Real
    withdrawals: Real
    investment: Real
    business: Real
    spent_assets: Real
    transfers: Real
    benefit: Real
    benefit_tax: Real
    ssi: Real


PERSON_YEAR = dtype_of(PersonYearFields)


class PersonYears(PersonYearFields[Column, Column], Table[PersonYearFields[float, int]]):
    """Those of some people, in the order in which they were asked for."""


@compiled
def fill_person_years(
    world: World, rows: Ints, year: int, shares: tuple[float, float], years: PersonYears
) -> None:
    """The `world` holds the payments of `year`, of which OASI and DI pay these `shares`."""
    for place in range(len(rows)):
        row, entry = rows[place], years[place]
        partner, benefit = partner_in(world, row, year), payable_to(world, row, shares)
        own = own_income(world, row, partner, year)
        entry.earnings, entry.pensions, entry.withdrawals, entry.investment, entry.business = own[:5]
        entry.spent_assets, entry.transfers = own.spent_assets, own.transfers
        entry.spouse, entry.benefit = spouse_of(partner), benefit
        if benefit < most_unearned(world.income_law[year]) and is_eligible(world, row, year):
            entry.ssi = own_ssi(world, row, partner, couples_income(world, row, partner, year), year, shares)
        if benefit > 0:
            benefits = benefit + payable_to(world, spouse_of(partner), shares)
            funds, medicare = tax_on_benefits(
                world.income_law[year], tax_unit(world, row, partner, year, benefits)
            )
            entry.benefit_tax = (funds + medicare) * benefit / benefits
