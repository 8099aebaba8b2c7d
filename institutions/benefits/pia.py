"""From earnings to the primary insurance amount (section 215)."""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.compiled import compilable, compiled
from ...calibration.timeline import AGES
from ..law.table import BRACKETS, SPECIAL_MINIMUM_STEPS, Law, LawYear
from .covered import credited_earnings
from .insured import FIRST_COUNTED_YEAR, credits
from .rounding import dime_of_year

# One year of a PIA's history: earnings through the year before, and the COLAs of earlier years.
PIA_YEAR = np.dtype(
    [
        ("aime", "f8"),
        ("pia_at_eligibility", "f8"),
        ("formula_pia", "f8"),
        ("coverage_years", "i8"),
        ("pia", "f8"),  # the formula's, or the special minimum if that is more
        ("scratch", "f8"),  # the whole column holds the highest indexed earnings, in cents
    ]
)
PiaHistory = Any  # a record array of PIA_YEAR, by age


class Basis(NamedTuple):
    """What fixes one computation of the PIA."""

    eligibility_year: int
    computation_years: int
    disabled: bool
    death_year: int  # earnings of this year count at once; 0 for a living worker


def new_pia_history() -> PiaHistory:
    return np.zeros(AGES, PIA_YEAR).view(np.recarray)


@compilable
def old_age_basis(law: Law, eligibility_year: int, elapsed: int, death_year: int) -> Basis:
    """Section 215(b)(2)(A): the elapsed years less 5, and at least 2."""
    years = max(elapsed - 5 + law[eligibility_year].extra_computation_years, 2)
    return Basis(eligibility_year, years, False, death_year)


@compilable
def disability_basis(law: Law, eligibility_year: int, elapsed: int) -> Basis:
    """A disabled worker drops one year for each five elapsed, and at most 5."""
    years = max(elapsed - min(elapsed // 5, 5) + law[eligibility_year].extra_disability_years, 2)
    return Basis(eligibility_year, years, True, 0)


@compilable
def indexed_cents(law: Law, dollars: float, year: int, eligibility_year: int) -> float:
    """Earnings raised with the wage index to two years before eligibility; later ones count as they are."""
    return np.floor(100 * dollars * law[max(eligibility_year - 2, year)].awi / law[year].awi + 0.5)


@compilable
def formula_pia(law: LawYear, aime: float, disabled: bool) -> float:
    total, bottom = 0.0, 0.0
    for bracket in range(BRACKETS):
        top = min(aime, law.bends[bracket])
        total += (top - bottom) * (law.disability_factors[bracket] if disabled else law.factors[bracket])
        bottom = top
    return total


@compilable
def pia_deflator(law: LawYear, aime: float, disabled: bool) -> float:
    """1 under current law; see the provision `pia_deflation`."""
    rise = min(max(aime - law.deflation_start_aime, 0.0) * law.deflation_per_aime, law.deflation_limit)
    return 1.0 if disabled else 1 + rise


@compilable
def pia_at_eligibility(
    law: LawYear, aime: float, secondary_aime: float, credited_years: int, disabled: bool
) -> float:
    """The formula's amount, unrounded, with what a reform adds: secondary credit and a minimum."""
    below_bend = min(secondary_aime, law.secondary_bend)
    secondary = (
        below_bend * law.secondary_factors[0] + (secondary_aime - below_bend) * law.secondary_factors[1]
    )
    career = (credited_years - law.minimum_first_years) / (law.minimum_full_years - law.minimum_first_years)
    amount = formula_pia(law, aime, disabled) / pia_deflator(law, aime, disabled)
    return max(amount + secondary, law.minimum_pia * min(career, 1.0))


@compilable
def with_colas(law: Law, amount: float, first_year: int, year: int, disabled: bool) -> float:
    """After the COLAs from `first_year` up to the year before `year`, rounded after each."""
    for each in range(first_year, year):
        amount = dime_of_year(
            amount * (1 + (law[each].disability_cola if disabled else law[each].cola)), each
        )
    return amount


@compilable
def special_minimum_step(coverage_years: int) -> int:
    return min(max(coverage_years - 10, 0), SPECIAL_MINIMUM_STEPS - 1)


@compiled
def fill_pia_history(
    law: Law, earnings: Floats, born: int, basis: Basis, last_year: int, history: PiaHistory
) -> None:
    """The PIA of each year from eligibility to `last_year`, recomputed as later earnings come in."""
    birth_year, eligibility_year, count = born // 12, basis.eligibility_year, basis.computation_years
    for place in range(count):
        history[place].scratch = 0.0
    lowest = filled = coverage_years = credited_years = 0
    total = secondary_total = aime = at_eligibility = amount = 0.0
    uncounted = max(birth_year, FIRST_COUNTED_YEAR)

    for year in range(eligibility_year, last_year + 1):
        changed = year == eligibility_year
        counted_until = max(year, basis.death_year + 1)
        # Latest first: the early years are mostly low, and then need no search for the lowest.
        for earned_in in range(counted_until - 1, uncounted - 1, -1):
            dollars = earnings[earned_in - birth_year]
            if dollars > 0:
                changed = True
                credited, secondary = credited_earnings(law[earned_in], dollars)
                cents = indexed_cents(law, credited, earned_in, eligibility_year)
                if cents > history[lowest].scratch:
                    total += cents - history[lowest].scratch
                    history[lowest].scratch = cents
                    filled += 1
                    lowest = filled if filled < count else _lowest_place(history, count)
                if secondary > 0:
                    secondary_total += indexed_cents(law, secondary, earned_in, eligibility_year)
                coverage_years += dollars >= law[earned_in].year_of_coverage
                credited_years += credits(law[earned_in], dollars) == 4
        uncounted = max(counted_until, uncounted)

        colas_from = year - 1
        if changed:
            aime, secondary_aime = (
                np.floor(total / (1200 * count)),
                np.floor(secondary_total / (1200 * count)),
            )
            exact = pia_at_eligibility(
                law[eligibility_year], aime, secondary_aime, credited_years, basis.disabled
            )
            if year == eligibility_year or dime_of_year(exact, eligibility_year) != at_eligibility:
                amount = at_eligibility = dime_of_year(exact, eligibility_year)
                colas_from = eligibility_year
        amount = with_colas(law, amount, colas_from, year, basis.disabled)

        row = history[year - birth_year]
        row.aime, row.pia_at_eligibility, row.formula_pia = aime, at_eligibility, amount
        row.coverage_years = coverage_years
        row.pia = max(amount, law[year].special_minimum[special_minimum_step(coverage_years)])


@compilable
def _lowest_place(history: PiaHistory, count: int) -> int:
    lowest, least = 0, history[0].scratch
    for place in range(1, count):
        is_lower = history[place].scratch < least
        lowest, least = place if is_lower else lowest, min(least, history[place].scratch)
    return lowest


@compilable
def reindexed_eligibility_year(born: int, death_year: int, widow_eligibility_year: int) -> int:
    """Section 202(e)(2)(B): a worker who died before 62 is indexed up to the widow(er)'s own eligibility."""
    return max(min(widow_eligibility_year, born // 12 + 62), death_year)
