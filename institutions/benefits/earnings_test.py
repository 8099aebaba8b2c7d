"""The earnings test (section 203(b) and (f)): what a year's earnings take from which months' benefits.

A year's charge is taken from January on, so its December is settled with the next year's payments.
"""

from typing import Annotated

from ...calibration.support.compiled import compilable
from ...calibration.support.structs import dtype_of
from ..law.table import LawYear
from .months import Spell, reached


class Withholding:
    """What the test of one person's earnings takes from the payments of `year`."""

    year: Annotated[int, "i2"]
    until: Annotated[int, "i2"]  # from January: the first month that is not wholly withheld
    months: Annotated[int, "i2"]  # of the person's own retirement benefit, wholly or in part
    last_share: float  # of the month `until`
    december_share: float
    charge_left: float  # for the year's own December


WITHHOLDING = dtype_of(Withholding)


@compilable
def excess_earnings(law: LawYear, earnings: float, year: int, full_retirement: int) -> float:
    """The benefits to withhold for a year's earnings, taken as evenly spread over its months."""
    if year < full_retirement // 12:
        return law.withholding_rate * max(earnings - law.exempt_amount, 0.0)
    months_tested = max(full_retirement - 12 * year, 0)
    over = earnings * months_tested / 12 - law.final_year_exempt_amount
    return law.final_year_withholding_rate * max(over, 0.0)


@compilable
def takes_anything(withholding: Withholding) -> bool:
    return withholding.december_share > 0 or withholding.until > 0


@compilable
def share_withheld(withholding: Withholding, year: int, spell: Spell) -> float:
    """Of the benefits that the person's earnings are charged against."""
    if withholding.year != year or not takes_anything(withholding):
        return 0.0
    if not reached(spell, 12 * year):
        return withholding.december_share
    if not reached(spell, withholding.until):
        return 1.0
    return 0.0 if reached(spell, withholding.until + 1) else withholding.last_share
