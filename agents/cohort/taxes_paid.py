"""Each person's payroll tax in years that have been stepped. It is cheaper to work out again than to keep."""

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.timeline import AGES
from ...institutions.law.payroll_tax import main_tax, payroll_tax
from .rolls import Rolls
from .work import dollars_earned
from .world import World


def cohorts_taxes(rolls: Rolls, birth_year: int) -> Floats:
    """By age and member."""
    rows = rolls.lives.cohort(birth_year)
    taxes = np.zeros((AGES, rows.stop - rows.start), np.float32)
    _fill_cohort(rolls.world, birth_year, rows.start, taxes)
    return taxes


def taxes_in(rolls: Rolls, rows: Ints, year: int) -> Floats:
    taxes = np.zeros(len(rows))
    _fill_year(rolls.world, rows, year, taxes)
    return taxes


@compiled
def _fill_cohort(world: World, birth_year: int, first: int, taxes: Floats) -> None:
    for age in range(world.working_ages[0], world.working_ages[1] + 1):
        law, paid = world.law[birth_year + age], taxes[age]
        if law.extra_bands:
            for member in range(len(paid)):
                paid[member] = payroll_tax(law, world.earnings[age, first + member] * law.awi)
        else:  # the same, in a form that takes several members at once
            for member in range(len(paid)):
                paid[member] = main_tax(law, world.earnings[age, first + member] * law.awi)


@compiled
def _fill_year(world: World, rows: Ints, year: int, taxes: Floats) -> None:
    for place in range(len(rows)):
        taxes[place] = payroll_tax(world.law[year], dollars_earned(world, rows[place], year))
