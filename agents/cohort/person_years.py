"""Chosen people's income, tax and SSI in one year, for plans and the tables of people."""

from typing import Generic

import numpy as np
import pandas as pd

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.structs import Column, Real, Table, Whole, dtype_of, new_table
from ...institutions.benefits.income_tax import tax_on_benefits
from ..lives.people import NOBODY
from .benefit_tax import tax_unit
from .fetching import fetch_for_survey
from .other_income import (
    TAXABLE_BENEFITS,
    couples_income,
    own_income,
    own_partner_in,
    paid_to,
    partner_in,
    payable_to,
    spouse_of,
    taxed_income,
)
from .ssi import AS_SCHEDULED, is_eligible, most_unearned, own_ssi
from .world import World, closing_pia

YOUNGEST_HEIR = 60  # of a late spouse's investment income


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


def person_years_in(
    world: World, rows: Ints, year: int, shares: tuple[float, float] = AS_SCHEDULED
) -> PersonYears:
    """The `world` holds the payments of `year`, of which OASI and DI pay these `shares`."""
    years = new_table(PERSON_YEAR, len(rows))
    _fill_person_years(world, np.asarray(rows, np.int64), year, shares, years)
    return years


@compiled
def _fill_person_years(
    world: World, rows: Ints, year: int, shares: tuple[float, float], years: PersonYears
) -> None:
    for place in range(len(rows)):
        fetch_for_survey(world, rows, place, len(rows))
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


def closing_pias(world: World, rows: Ints, year: int) -> Floats:
    pias = np.zeros(len(rows))
    _fill_pias(world, rows, year, pias)
    return pias


@compiled
def _fill_pias(world: World, rows: Ints, year: int, pias: Floats) -> None:
    for place in range(len(rows)):
        pias[place] = closing_pia(world, rows[place], year)


class CapitalIncome:
    """A year's investment and business income: a person's own, and that of their tax unit."""

    place: int
    is_joint: bool
    own: float
    investment: float
    business: float
    gross_income: float  # adjusted, with the most of benefits that can be taxed


def capital_incomes(world: World, rows: Ints, year: int) -> pd.DataFrame:
    found = new_table(dtype_of(CapitalIncome), len(rows))
    return pd.DataFrame(found[: _list_capital_incomes(world, rows, year, found)]).set_index("place")


@compiled
def _list_capital_incomes(world: World, rows: Ints, year: int, found: Table[CapitalIncome]) -> int:
    count = 0
    for place in range(len(rows)):
        row, entry = rows[place], found[count]
        if world.means[row].investment == 0 and year - world.vitals[row].birth_year < YOUNGEST_HEIR:
            continue
        partner = own_partner_in(world, row, year)
        own, spouse = own_income(world, row, partner, year), spouse_of(partner)
        if own.investment + own.business > 0:
            both = couples_income(world, row, partner, year)
            entry.place, entry.is_joint, entry.own = place, spouse != NOBODY, own.investment + own.business
            entry.investment, entry.business = both.investment, both.business
            entry.gross_income = taxed_income(both) + TAXABLE_BENEFITS * (
                paid_to(world, row) + paid_to(world, spouse)
            )
            count += 1
    return count
