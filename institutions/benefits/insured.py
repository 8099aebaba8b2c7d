"""Insured status (sections 214 and 223(c)). A quarter is `month // 3`."""

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import FIRST_TAX_YEAR, NEVER
from ..law.table import Law, LawYear

FIRST_COUNTED_YEAR = 1951

FULLY_INSURING_CREDITS = 40


@compilable
def credits(law: LawYear, earnings: float) -> int:
    return int(min(earnings / law.quarter_of_coverage, 4.0))


@compilable
def elapsed_years(born: int, eligibility_year: int) -> int:
    """The years after that of turning 21, and after 1950, up to the year before eligibility."""
    return max(eligibility_year - max(born // 12 + 22, FIRST_COUNTED_YEAR), 0)


@compilable
def fully_insured_from(law: Law, earnings: Floats, born: int, elapsed: int) -> int:
    """The first month of the quarter that brings one credit for each elapsed year: at least 6, at most 40."""
    missing = min(max(elapsed, 6), FULLY_INSURING_CREDITS)
    birth_year = born // 12
    for age in range(max(FIRST_TAX_YEAR - birth_year, 0), len(earnings)):
        if earnings[age] == 0:
            continue
        earned = credits(law[birth_year + age], earnings[age])
        if earned >= missing:
            return 12 * (birth_year + age) + 3 * (missing - 1)
        missing -= earned
    return NEVER


@compilable
def credits_between(law: Law, earnings: Floats, born: int, first_quarter: int, last_quarter: int) -> int:
    """A year's credits go to whichever of its quarters help most."""
    birth_year, total = born // 12, 0
    for year in range(
        max(first_quarter // 4, birth_year), min(last_quarter // 4 + 1, birth_year + len(earnings))
    ):
        quarters = min(last_quarter, 4 * year + 3) - max(first_quarter, 4 * year) + 1
        total += min(credits(law[year], earnings[year - birth_year]), quarters)
    return total


@compilable
def currently_insured(law: Law, earnings: Floats, born: int, death: int) -> bool:
    return credits_between(law, earnings, born, death // 3 - 12, death // 3) >= 6


@compilable
def disability_insured(law: Law, earnings: Floats, born: int, month: int) -> bool:
    """Fully insured, with 20 credits in 40 quarters; before 31, with half the quarters since turning 21."""
    if fully_insured_from(law, earnings, born, elapsed_years(born, month // 12)) > month:
        return False
    quarter = month // 3
    if credits_between(law, earnings, born, quarter - 39, quarter) >= 20:
        return True
    if quarter >= (born + 12 * 31) // 3:
        return False
    quarters = max(quarter - (born + 12 * 21) // 3, 12)
    return credits_between(law, earnings, born, quarter - quarters + 1, quarter) >= quarters // 2
