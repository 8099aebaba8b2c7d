"""What a reform's change in pay does to the income tax and the Medicare tax on it."""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.income_tax import TaxUnit, income_tax, medicare_tax
from ...institutions.law.income_table import IncomeYear
from ..lives.people import NOBODY
from ..lives.uncovered import uncovered_pay
from .benefit_tax import tax_unit
from .other_income import partner_in, spouse_of
from .rolls import Rolls
from .work import cash_pay
from .world import World, take_cohorts


def wage_taxes(rolls: Rolls, year: int) -> Floats:
    """The change from current law in the two taxes, by cohort, in a year that has been stepped."""
    changes = np.zeros((len(rolls.lives.birth_years), 2))
    if rolls.law.moves_pay[year]:
        rolls.run(_add_up, rolls.living(year), year, changes)
    return changes


@compiled
def _add_up(world: World, year: int, changes: Floats) -> None:
    for birth_year, first, end in take_cohorts(world):
        if not world.working_ages[0] <= year - birth_year <= world.working_ages[1]:
            continue
        totals = changes[birth_year - FIRST_COHORT]
        for row in range(first, end):
            pay, moved = _pay_and_change(world, row, year)
            if moved != 0:
                partner = partner_in(world, row, year)
                spouses_pay, spouses_moved = _pay_and_change(world, spouse_of(partner), year)
                unit, both = tax_unit(world, row, partner, year, 0.0), moved + spouses_moved
                on_income, for_medicare = taxes_on_change(
                    world.income_law[year], unit, pay + spouses_pay, both
                )
                share = world.weight[row] * moved / both if both != 0 else 0.0
                totals[0] += share * on_income
                totals[1] += share * for_medicare


@compilable
def taxes_on_change(law: IncomeYear, unit: TaxUnit, wages: float, change: float) -> tuple[float, float]:
    """The income tax and the Medicare tax on a change in a unit's wages. Both arguments include it."""
    before = TaxUnit(unit.joint, unit.aged, unit.other_income - change, unit.preferred, 0.0)
    return (
        income_tax(law, unit, 0.0) - income_tax(law, before, 0.0),
        medicare_tax(unit.joint, wages) - medicare_tax(unit.joint, wages - change),
    )


@compilable
def _pay_and_change(world: World, row: int, year: int) -> tuple[float, float]:
    if row == NOBODY:
        return 0.0, 0.0
    age = year - world.vitals[row].birth_year
    if not world.working_ages[0] <= age <= world.working_ages[1]:
        return 0.0, 0.0
    drawn, pay = float(world.drawn_earnings[age, row]), cash_pay(world, row, year)
    outside = uncovered_pay(world.people[row], age, drawn) if age < world.vitals[row].uncovered_until else 0.0
    wage = world.law[year].wage_level
    return pay, pay - (wage * drawn + wage * outside)
