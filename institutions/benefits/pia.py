"""From earnings to the primary insurance amount (section 215)."""

from typing import Annotated, NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from ...calibration.support.structs import dtype_of
from ..law.reform_table import ANY_CREDITS, FOUR_CREDITS, MOST_WORK_YEARS
from ..law.rounding import dime_of_year
from ..law.table import BRACKETS, SPECIAL_MINIMUM_STEPS, Law, LawYear
from .best_years import BestYears, add_to_best, choose_best
from .covered import credited_earnings
from .insured import FIRST_COUNTED_YEAR, credits, elapsed_years

MOST_CHILDCARE_DROPOUTS, CHILDCARE_UNTIL_AGE = 3, 3


class Basis(NamedTuple):
    """What fixes one computation of the PIA."""

    eligibility_year: int
    computation_years: int
    disabled: bool


FULL_CAREER_YEARS = 40  # from 22 to 62


class Tally:
    """What a computation has counted of a record, through `last_year`. Later years can be added."""

    eligibility_year: Annotated[int, "i2"]
    computation_years: Annotated[int, "i2"]
    last_year: Annotated[int, "i2"]
    coverage_years: Annotated[int, "i2"]
    work_quarters: int  # four for each year of work, as a new minimum counts them
    elapsed_years: int
    secondary_cents: float
    indexed_cents: Annotated[BestYears, dtype_of(BestYears)]


class Computation(NamedTuple):
    aime: float
    pia: float  # at eligibility, before any COLA
    coverage_years: int  # for the special minimum


@compilable
def old_age_basis(law: Law, eligibility_year: int, elapsed: int) -> Basis:
    """Section 215(b)(2)(A): the elapsed years less 5, and at least 2."""
    years = max(
        elapsed - law[eligibility_year].most_dropout_years + law[eligibility_year].extra_computation_years, 2
    )
    return Basis(eligibility_year, years, False)


@compilable
def disability_basis(law: Law, eligibility_year: int, elapsed: int) -> Basis:
    """A disabled worker drops one year for each five elapsed, and at most 5."""
    terms = law[eligibility_year]
    years = max(elapsed - min(elapsed // 5, terms.most_dropout_years) + terms.extra_disability_years, 2)
    return Basis(eligibility_year, years, True)


@compilable
def childcare_dropouts(basis: Basis, elapsed: int, years_of_care: int, years_with_pay: int) -> int:
    """Section 215(b)(2)(A): a young disabled worker may drop years at home with a child, up to 3 in all.

    Only a year that would otherwise count, as one with no earnings, can be dropped.
    """
    years = basis.computation_years
    return max(min(MOST_CHILDCARE_DROPOUTS - elapsed // 5, years_of_care, years - max(years_with_pay, 2)), 0)


@compilable
def indexed_cents(law: Law, dollars: float, year: int, eligibility_year: int) -> float:
    """Earnings raised with the wage index to two years before eligibility; later ones count as they are."""
    return np.floor(100 * dollars * law[max(eligibility_year - 2, year)].awi / law[year].awi + 0.5)


@compilable
def bracket_sum(aime: float, flat: float, bends: Floats, factors: Floats) -> float:
    """A flat amount, and each factor times the AIME in its bracket."""
    total, bottom = flat, 0.0
    for bracket in range(BRACKETS):
        top = min(aime, bends[bracket])
        total += (top - bottom) * factors[bracket]
        if top == aime:
            break
        bottom = top
    return total


@compilable
def formula_pia(law: LawYear, aime: float, disabled: bool) -> float:
    if disabled:
        return bracket_sum(aime, law.disability_flat_pia, law.bends, law.disability_factors)
    return bracket_sum(aime, law.flat_pia, law.bends, law.factors)


@compilable
def pia_deflator(law: LawYear, aime: float, disabled: bool) -> float:
    """1 under current law; see the provision `pia_deflation`."""
    rise = min(max(aime - law.deflation_start_aime, 0.0) * law.deflation_per_aime, law.deflation_limit)
    return 1.0 if disabled else 1 + rise


@compilable
def pia_at_eligibility(
    law: LawYear, aime: float, secondary_aime: float, work_years: int, disabled: bool
) -> float:
    """The formula's amount, unrounded, with what a reform adds: secondary credit and a minimum."""
    return with_minimum(law, _before_minimum(law, aime, secondary_aime, disabled), aime, work_years)


@compilable
def _before_minimum(law: LawYear, aime: float, secondary_aime: float, disabled: bool) -> float:
    below_bend = min(secondary_aime, law.secondary_bend)
    secondary = (
        below_bend * law.secondary_factors[0] + (secondary_aime - below_bend) * law.secondary_factors[1]
    )
    return formula_pia(law, aime, disabled) / pia_deflator(law, aime, disabled) + secondary


@compilable
def with_minimum(law: LawYear, pia: float, aime: float, work_years: int) -> float:
    """After a reform's floor for years of work, or its enhancement, which fades as the AIME rises."""
    years, whole, none = min(work_years, MOST_WORK_YEARS), law.enhancement_aimes[0], law.enhancement_aimes[1]
    if aime < none:
        pia *= 1 + law.enhancement_scale[years] * min((none - aime) / (none - whole), 1.0)
    return max(pia, law.minimum_scale[years])


@compilable
def with_cola(law: Law, amount: float, year: int, disabled: bool) -> float:
    return dime_of_year(amount * (1 + (law[year].disability_cola if disabled else law[year].cola)), year)


@compilable
def with_colas(law: Law, amount: float, first_year: int, year: int, disabled: bool) -> float:
    """After the COLAs from `first_year` up to the year before `year`, rounded after each."""
    for each in range(first_year, year):
        amount = with_cola(law, amount, each, disabled)
    return amount


@compilable
def special_minimum_step(coverage_years: int) -> int:
    return min(max(coverage_years - 10, 0), SPECIAL_MINIMUM_STEPS - 1)


@compilable
def start_tally(
    law: Law,
    earnings: Floats,
    birth_year: int,
    basis: Basis,
    last_year: int,
    indexed: Floats,
    tally: Tally,
    yearly_pias: BestYears,
) -> None:
    """Count the earnings through `last_year`. `indexed` is working space.

    `yearly_pias` are for a reform that applies the formula to each year's earnings.
    """
    terms, years = law[basis.eligibility_year], 0
    tally.eligibility_year, tally.computation_years = basis.eligibility_year, basis.computation_years
    tally.last_year, tally.coverage_years, tally.work_quarters, tally.secondary_cents = last_year, 0, 0, 0.0
    tally.elapsed_years = elapsed_years(12 * birth_year, basis.eligibility_year)
    for year in range(max(birth_year, FIRST_COUNTED_YEAR), min(last_year + 1, birth_year + len(earnings))):
        if earnings[year - birth_year] > 0:
            indexed[years], years = _note_year(law, earnings[year - birth_year], year, tally), years + 1
    choose_best(indexed, years, basis.computation_years, tally.indexed_cents)
    if terms.yearly_weight > 0:
        for place in range(years):
            indexed[place] = formula_pia(terms, indexed[place] / 1200, False)
        choose_best(indexed, years, int(terms.yearly_years * basis.computation_years + 0.5), yearly_pias)


@compilable
def can_add_year(law: Law, tally: Tally, yearly_pias: BestYears) -> bool:
    """Whether the next year can be added, or the record must be counted afresh."""
    terms = law[tally.eligibility_year]
    knows_yearly = terms.yearly_weight == 0 or yearly_pias.known > 0
    return tally.indexed_cents.known > 0 and knows_yearly and not terms.counts_care


@compilable
def add_year(law: Law, dollars: float, tally: Tally, yearly_pias: BestYears) -> None:
    """The next year's earnings."""
    tally.last_year += 1
    if dollars > 0:
        terms, cents = law[tally.eligibility_year], _note_year(law, dollars, tally.last_year, tally)
        add_to_best(cents, tally.indexed_cents)
        if terms.yearly_weight > 0:
            add_to_best(formula_pia(terms, cents / 1200, False), yearly_pias)


@compilable
def _note_year(law: Law, dollars: float, year: int, tally: Tally) -> float:
    """Count the year towards the minimums and any secondary formula, and return its indexed cents."""
    credited, secondary = credited_earnings(law[year], dollars)
    if secondary > 0:
        tally.secondary_cents += indexed_cents(law, secondary, year, tally.eligibility_year)
    tally.coverage_years += dollars >= law[year].year_of_coverage
    tally.work_quarters += work_quarters(law[tally.eligibility_year], law[year], dollars)
    return indexed_cents(law, credited, year, tally.eligibility_year)


@compilable
def work_quarters(terms: LawYear, law: LawYear, dollars: float) -> int:
    """What a year's earnings add to years of work, in quarters. `terms` are those of the eligibility year."""
    if terms.minimum_year == FOUR_CREDITS:
        return 4 * (dollars >= 4 * law.quarter_of_coverage)
    return (
        credits(law, dollars)
        if terms.minimum_year == ANY_CREDITS
        else 4 * (dollars >= terms.minimum_earnings * law.awi)
    )


@compilable
def compute_pia(law: LawYear, tally: Tally, yearly_pias: BestYears, disabled: bool) -> Computation:
    """`law` is that of the year of eligibility."""
    cents_to_monthly, work_years = 1200.0 * tally.computation_years, tally.work_quarters // 4
    aime = np.floor(tally.indexed_cents.total / cents_to_monthly)
    secondary_aime = np.floor(tally.secondary_cents / cents_to_monthly)
    if law.minimum_prorated:  # for a life that is cut short
        work_years = int(work_years * max(FULL_CAREER_YEARS / max(tally.elapsed_years, 1), 1.0))
    exact = _before_minimum(law, aime, secondary_aime, disabled)
    if law.yearly_weight > 0 and not disabled:
        by_years = yearly_pias.total / (law.yearly_divisor * tally.computation_years)
        exact += law.yearly_weight * (by_years - formula_pia(law, aime, False))
    pia = dime_of_year(with_minimum(law, exact, aime, work_years), tally.eligibility_year)
    return Computation(aime, pia, tally.coverage_years)


@compilable
def reindexed_eligibility_year(born: int, death_year: int, widow_eligibility_year: int) -> int:
    """Section 202(e)(2)(B): a worker who died before 62 is indexed up to the widow(er)'s own eligibility."""
    return max(min(widow_eligibility_year, born // 12 + 62), death_year)
