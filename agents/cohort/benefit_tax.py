"""A year's income tax on benefits, for each beneficiary's tax unit."""

from ...calibration.people.assumed import PREFERRED_SHARE
from ...calibration.support.compiled import compilable, compiled, inlined
from ...calibration.support.structs import Table
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.income_tax import TaxUnit, current_law_tax, split_tax, tax_by_tier
from ...institutions.benefits.kinds import is_paid_by_di
from ...institutions.law.income_table import TIERS, IncomeYear
from ..lives.people import NOBODY
from .fetching import fetch_incomes
from .other_income import Partner, couples_income, own_partner_in, paid_to, spouse_of, taxed_income
from .world import TaxReturn, TotalsFields, World, payees_of, take_cohorts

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
def levy(world: World, year: int) -> None:
    for birth_year, first, _ in take_cohorts(world):
        age, payees = year - birth_year, payees_of(world, birth_year, first)
        if age < ADULT:
            continue
        totals = world.totals[birth_year - FIRST_COHORT, age]
        counts = _declare(world, payees.start, payees.stop, year)
        for joint in range(2):
            _assess(world.income_law[year], world.returns[joint], joint, counts[joint])
            for each in range(counts[joint]):
                _collect(world, world.returns[joint, each], year, totals)


@compilable
def _declare(world: World, first: int, end: int, year: int) -> tuple[int, int]:
    """Fill in a return for each of these payees who was paid, and count the single and the joint ones."""
    single = joint = 0
    for payee in range(first, end):
        fetch_incomes(world, world.payees, payee, end, year)
        row = world.payees[payee]
        if paid_to(world, row) > 0:
            partner = own_partner_in(world, row, year)
            benefits = paid_to(world, row) + paid_to(world, spouse_of(partner))
            unit = tax_unit(world, row, partner, year, benefits)
            filed = world.returns[unit.joint, joint if unit.joint else single]
            filed.row, filed.aged, filed.benefits = row, unit.aged, benefits
            filed.other_income, filed.preferred = unit.other_income, unit.preferred
            single, joint = single + 1 - unit.joint, joint + unit.joint
    return single, joint


@compilable
def _unit_of(filed: TaxReturn, joint: int) -> TaxUnit:
    return TaxUnit(joint, filed.aged, filed.other_income, filed.preferred, filed.benefits)


@compilable
def _assess(law: IncomeYear, returns: Table[TaxReturn], joint: int, count: int) -> None:
    """Returns of one status share a schedule, so the processor can take several at once."""
    for each in range(count):
        filed, unit = returns[each], _unit_of(returns[each], joint)
        filed.first_tier, filed.higher_tiers = tax_by_tier(law, unit, law.thresholds, law.shares)
    for each in range(count if law.split != TIERS or law.is_replaced else 0):
        filed, unit = returns[each], _unit_of(returns[each], joint)
        filed.current_law_first_tier, filed.current_law_second_tier = current_law_tax(law, unit)


@compilable
def _collect(world: World, filed: TaxReturn, year: int, totals: TotalsFields[float]) -> None:
    """A couple's tax goes by their benefits."""
    law, row = world.income_law[year], filed.row
    funds, medicare = split_tax(law, filed.first_tier, filed.higher_tiers, filed.current_law_second_tier)
    filing, weight, share = world.filings[row], world.vitals[row].weight, paid_to(world, row) / filed.benefits
    filing.year, filing.other_income = year, filed.other_income
    filing.to_funds, filing.to_medicare = share * funds, share * medicare
    is_from_di = is_paid_by_di(world.kind[row])
    totals.oasi_benefit_tax += weight * filing.to_funds * (not is_from_di)
    totals.di_benefit_tax += weight * filing.to_funds * is_from_di
    totals.medicare_benefit_tax += weight * filing.to_medicare
    if law.is_replaced:
        lost = weight * share * (filed.current_law_first_tier - funds)
        totals.oasi_tax_replaced += lost * (not is_from_di)
        totals.di_tax_replaced += lost * is_from_di


@compiled
def add_to_lifetimes(world: World, year: int, shares: tuple[float, float]) -> None:
    """Add the funds' part of the year's tax, scheduled and payable, to each life's. A spouse bears half."""
    for birth_year, first, _ in take_cohorts(world):
        for payee in payees_of(world, birth_year, first):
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
