"""Chosen people's income, tax and SSI in one year, for the tables of people."""

from typing import Generic

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.structs import Column, Real, Table, Whole, dtype_of
from ...institutions.law.income_table import IncomeLaw
from .other_income import other_income, spouse_in
from .payments import Drawn, paid_to
from .ssi_claims import may_have_ssi, own_ssi, ssi_means
from .state import World, widened
from .tax_units import tax_rates, unit_in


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
    world: World, law: IncomeLaw, drawn: Drawn, rows: Ints, year: int, shares: Floats, years: PersonYears
) -> None:
    """`shares` are those of scheduled benefits that OASI and DI pay."""
    for place in range(len(rows)):
        row, entry = widened(rows[place]), years[place]
        own, spouse = other_income(world, row, year), spouse_in(world.people[row], year)
        entry.earnings, entry.pensions, entry.withdrawals, entry.investment, entry.business = own[:5]
        entry.spent_assets, entry.transfers = own.spent_assets, own.transfers
        entry.spouse, entry.benefit = spouse, paid_to(drawn, row, year - world.people[row].birth_year, shares)
        if may_have_ssi(world, law, drawn, row, year, shares):
            entry.ssi = own_ssi(world, law, drawn, row, year, ssi_means(world, drawn, row, year), shares)
        if entry.benefit > 0:
            funds, medicare = tax_rates(law[year], unit_in(world, drawn, row, own, year, shares))
            entry.benefit_tax = (funds + medicare) * entry.benefit
