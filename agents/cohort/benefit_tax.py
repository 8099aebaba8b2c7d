"""A year's income tax on benefits, for each beneficiary's tax unit."""

from ...calibration.people.assumed import PREFERRED_SHARE
from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compilable, compiled, inlined
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.income_tax import TaxUnit, current_law_tax_to_funds, tax_on_benefits
from ...institutions.benefits.kinds import is_paid_by_di
from ..lives.people import NOBODY
from .fetching import fetch_incomes
from .other_income import Partner, couples_income, own_partner_in, paid_to, spouse_of, taxed_income
from .world import Filing, World, payees_of

AGED = 65
ADULT = 18  # children's benefits are too small to be taxed


@inlined
def tax_unit(world: World, row: int, partner: Partner, year: int, benefits: float) -> TaxUnit:
    """`benefits` are the couple's."""
    income, joint = couples_income(world, row, partner, year), partner.marriage != NOBODY
    aged = int(year - world.vitals[row].birth_year >= AGED)
    aged += joint and year - world.vitals[partner.row].birth_year >= AGED
    return TaxUnit(int(joint), aged, taxed_income(income), PREFERRED_SHARE * income.investment, benefits)


@compiled
def levy(world: World, cohorts: Ints, year: int) -> None:
    for place in range(len(cohorts)):
        age, payees = year - cohorts[place, 0], payees_of(world, cohorts[place, 0], cohorts[place, 1])
        if age < ADULT:
            continue
        totals = world.totals[cohorts[place, 0] - FIRST_COHORT, age]
        fetch_incomes(world, world.payees, payees.start, payees.stop, year)
        for payee in payees:
            row = int(world.payees[payee])
            if world.benefit[row] > 0:
                filing, weight = _file(world, row, year), world.vitals[row].weight
                is_from_di = is_paid_by_di(world.kind[row])
                totals.oasi_benefit_tax += weight * filing.to_funds * (not is_from_di)
                totals.di_benefit_tax += weight * filing.to_funds * is_from_di
                totals.medicare_benefit_tax += weight * filing.to_medicare
                if world.income_law[year].is_replaced:
                    lost = weight * (_under_current_law(world, row, year) - filing.to_funds)
                    totals.oasi_tax_replaced += lost * (not is_from_di)
                    totals.di_tax_replaced += lost * is_from_di


@compilable
def _under_current_law(world: World, row: int, year: int) -> float:
    """The funds' tax on a person's own benefits."""
    partner, own = own_partner_in(world, row, year), paid_to(world, row)
    unit = tax_unit(world, row, partner, year, own + paid_to(world, spouse_of(partner)))
    return own / unit.benefits * current_law_tax_to_funds(world.income_law[year], unit)


@inlined
def _file(world: World, row: int, year: int) -> Filing:
    """A couple's tax goes by their benefits."""
    filing, partner, own = world.filings[row], own_partner_in(world, row, year), paid_to(world, row)
    unit = tax_unit(world, row, partner, year, own + paid_to(world, spouse_of(partner)))
    (funds, medicare), share = tax_on_benefits(world.income_law[year], unit), own / unit.benefits
    filing.year, filing.other_income = year, unit.other_income
    filing.to_funds, filing.to_medicare = share * funds, share * medicare
    return filing


@compiled
def add_to_lifetimes(world: World, cohorts: Ints, year: int, shares: tuple[float, float]) -> None:
    """Add the funds' part of the year's tax, scheduled and payable, to each life's. A spouse bears half."""
    for place in range(len(cohorts)):
        for payee in payees_of(world, cohorts[place, 0], cohorts[place, 1]):
            row = int(world.payees[payee])
            filing = world.filings[row]
            if filing.year == year and filing.to_funds != 0:
                scheduled = (
                    filing.to_funds * world.income_law[year].discount / (1 + (filing.marriage != NOBODY))
                )
                payable = scheduled * (shares[1] if is_paid_by_di(world.kind[row]) else shares[0])
                world.own_tax[row, 0] += scheduled
                world.own_tax[row, 1] += payable
                if filing.marriage != NOBODY:
                    world.spouses_tax[filing.marriage, 0] += scheduled
                    world.spouses_tax[filing.marriage, 1] += payable
