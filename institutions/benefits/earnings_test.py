"""The earnings test (section 203(b) and (f)): what a year's earnings take from which months' benefits.

A year's charge is taken from January on, so its December is settled with the next year's payments.
"""

from typing import Annotated

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from ...calibration.support.structs import dtype_of
from ..law.rounding import dollar_below
from ..law.table import LawYear
from .months import Spell, reached

IN_FULL = np.inf  # the level of a month from which nothing is withheld


class Withholding:
    """What the test of one person's earnings takes from the payments of `year`."""

    year: Annotated[int, "i2"]
    until: Annotated[int, "i2"]  # from January: the first month that is not wholly withheld
    months: Annotated[int, "i2"]  # of the person's own retirement benefit, wholly or in part
    last_level: float  # as `level_paid` gives it, for the month `until`
    december_level: float
    charge_brought: float  # this and the next are for last year's December, and for the year's own
    charge_left: float


WITHHOLDING = dtype_of(Withholding)


@compilable
def excess_earnings(law: LawYear, earnings: float, year: int, full_retirement: int) -> float:
    """The benefits to withhold for a year's earnings, taken as evenly spread over its months."""
    if year < full_retirement // 12:
        return dollar_below(law.withholding_rate * max(earnings - law.exempt_amount, 0.0))
    months_tested = max(full_retirement - 12 * year, 0)
    over = earnings * months_tested / 12 - law.final_year_exempt_amount
    return dollar_below(law.final_year_withholding_rate * max(over, 0.0))


@compilable
def level_for(left: float, due: Floats, originals: Floats, count: int) -> float:
    """What is `left` of a month's benefits, over the original benefits of the `count` who share it.

    Nobody gets more than is `due`, and the others share what that leaves (20 CFR 404.439 and 404.440).
    """
    level = 0.0
    for _ in range(count):
        paid_in_full = shared_by = 0.0
        for each in range(count):
            is_full = due[each] <= level * originals[each]
            paid_in_full += due[each] * is_full
            shared_by += originals[each] * (not is_full)
        level = (left - paid_in_full) / shared_by if shared_by > 0 else level
    return level


@compilable
def paid_at(level: float, due: float, original: float) -> float:
    return due if level == IN_FULL else min(due, dollar_below(level * original))


@compilable
def takes_anything(withholding: Withholding) -> bool:
    return withholding.december_level < IN_FULL or withholding.until > 0


@compilable
def level_paid(withholding: Withholding, year: int, spell: Spell) -> float:
    """The most that is paid, over its original amount, of each benefit that the earnings are charged to."""
    if withholding.year != year or not takes_anything(withholding):
        return IN_FULL
    if not reached(spell, 12 * year):
        return withholding.december_level
    if not reached(spell, withholding.until):
        return 0.0
    return IN_FULL if reached(spell, withholding.until + 1) else withholding.last_level
