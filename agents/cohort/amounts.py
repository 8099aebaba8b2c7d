"""A record's PIA and family maximum: computed at events, and carried forward with each COLA."""

from typing import NamedTuple

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, subroutine
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.benefits.additions import addition_unit, gain_from_later_formula
from ...institutions.benefits.family import family_maximum
from ...institutions.benefits.pia import (
    Basis,
    Computation,
    Tally,
    add_year,
    compute_pia,
    pia_at_eligibility,
    special_minimum_step,
    start_tally,
    with_colas,
)
from ...institutions.law import Law
from ...institutions.law.rounding import dime_below, dime_of_year
from .care import count_care
from .earnings import dollars_earned, fill_dollars
from .sheet import Sheet, during, reached
from .state import Amounts, World, is_stated, paid_in, widened

FIRST_DECEMBER_COLA = 1983  # earlier ones came in June


class Scratch(NamedTuple):
    """Working space, by age."""

    dollars: Floats
    indexed: Floats
    caring: Floats


@compilable
def latest(world: World, row: int) -> Amounts:
    return world.amounts[max(world.records[row].amounts - 1, 0), row]


@compilable
def draft(world: World, row: int, ahead: int) -> Amounts:
    """A free place after the latest amounts. Adding 1 to the record's `amounts` adopts the first."""
    return world.amounts[world.records[row].amounts + ahead, row]


@compilable
def basis_of(amounts: Amounts) -> Basis:
    return Basis(widened(amounts.eligibility_year), widened(amounts.computation_years), amounts.disabled)


@compilable
def carry_forward(world: World, row: int, year: int) -> None:
    """Start the year with last year's closing amounts, raised by last year's COLA."""
    record = world.records[row]
    if record.amounts > 1:
        world.amounts[0, row] = latest(world, row)
        record.amounts = 1
    if record.amounts == 1:
        add_cola(world.law, world.amounts[0, row], year)


@compilable
def add_cola(law: Law, amounts: Amounts, year: int) -> None:
    as_disabled = amounts.disabled or (amounts.converted and law[year - 1].converted_keep_cola > 0)
    amounts.formula_pia = with_colas(law, amounts.formula_pia, year - 1, year, as_disabled)
    amounts.family_maximum = with_colas(law, amounts.family_maximum, year - 1, year, as_disabled)
    if law[year].adds_to_pias:
        set_addition(law, amounts, year)


@subroutine
def set_addition(law: Law, amounts: Amounts, year: int) -> None:
    eligible = widened(amounts.eligibility_year)
    added = law[year].pia_addition * addition_unit(law, year, widened(amounts.birth_year), eligible)
    gain = gain_from_later_formula(law, year, eligible, amounts.aime, amounts.disabled)
    amounts.addition = dime_below(added + gain * amounts.formula_pia)


@compilable
def highest_pia(law: Law, amounts: Amounts, year: int) -> float:
    """The most that these amounts' PIA can be in any month that `year` pays."""
    highest = max(amounts.formula_pia + amounts.addition, special_minimum(law, amounts, year))
    return with_colas(law, highest, year, year + (year < FIRST_DECEMBER_COLA), False)


@compilable
def compute(
    world: World, row: int, month: int, basis: Basis, last_year: int, scratch: Scratch, amounts: Amounts
) -> None:
    """Fill `amounts` for `month`, from the earnings through `last_year`."""
    fill(world, row, month, basis, at_eligibility(world, row, basis, last_year, scratch), amounts)


@subroutine
def at_eligibility(world: World, row: int, basis: Basis, last_year: int, scratch: Scratch) -> Computation:
    law, first_year = world.law, basis.eligibility_year
    if is_stated(world) and world.stated[row].aime >= 0:
        aime = world.stated[row].aime * law[first_year - 2].awi / law[FIRST_PROJECTED_YEAR - 2].awi
        exact = pia_at_eligibility(law[first_year], aime, 0.0, 0, basis.disabled)
        return Computation(aime, dime_of_year(exact, first_year), 0)
    return compute_pia(law, tally_of(world, row, basis, last_year, scratch), basis.disabled)


@subroutine
def fill(world: World, row: int, month: int, basis: Basis, result: Computation, amounts: Amounts) -> None:
    """Add the family maximum, and the COLAs up to `month`."""
    law, first_year = world.law, basis.eligibility_year
    amounts.since, amounts.disabled, amounts.non_freeze = month, basis.disabled, False
    amounts.eligibility_year, amounts.computation_years = first_year, basis.computation_years
    amounts.aime, amounts.pia_at_eligibility, amounts.coverage_years = result
    amounts.formula_pia = with_colas(law, result.pia, first_year, paid_in(month), basis.disabled)
    maximum = family_maximum(law, first_year, result.aime, result.pia, basis.disabled)
    amounts.family_maximum = with_colas(law, maximum, first_year, paid_in(month), basis.disabled)
    amounts.birth_year, amounts.converted, amounts.addition = world.people[row].birth_year, False, 0.0
    if law[paid_in(month)].adds_to_pias:
        set_addition(law, amounts, paid_in(month))


@compilable
def tally_of(world: World, row: int, basis: Basis, last_year: int, scratch: Scratch) -> Tally:
    """A recomputation adds its years to the record's last tally, for as long as that knows enough."""
    tally = world.tallies[row]
    if (
        tally.eligibility_year == basis.eligibility_year
        and tally.computation_years == basis.computation_years
        and not world.law[basis.eligibility_year].reads_whole_record
    ):
        while tally.last_year < last_year and tally.lowest_known > 0:
            add_year(world.law, dollars_earned(world, row, tally.last_year + 1), tally)
        if tally.last_year == last_year:
            return tally
    fill_dollars(world, row, last_year, scratch.dollars)
    birth_year = widened(world.people[row].birth_year)
    dropped, care_years = 0, 0
    terms = world.law[basis.eligibility_year]
    if terms.care_credit_months + terms.care_dropout_months + terms.minimum_care_months > 0:
        dropped, care_years = count_care(world, row, basis.eligibility_year, scratch.dollars, scratch.caring)
    basis = Basis(basis.eligibility_year, max(basis.computation_years - dropped, 2), basis.disabled)
    start_tally(world.law, scratch.dollars, birth_year, basis, last_year, scratch.indexed, tally)
    tally.work_quarters += 4 * care_years
    return tally


@compilable
def amounts_in(world: World, row: int, sheet: Sheet) -> Amounts:
    place = 0
    while place + 1 < world.records[row].amounts and reached(sheet, world.amounts[place + 1, row].since):
        place += 1
    return world.amounts[place, row]


@compilable
def next_cola_year(sheet: Sheet) -> int:
    """The first year whose COLA is not yet in the month's benefit."""
    year = paid_in(sheet.month)
    return year + (year < FIRST_DECEMBER_COLA and during(sheet, 12 * year + 5, 12 * year + 11))


@compilable
def in_month(law: Law, dollars: float, disabled: bool, sheet: Sheet) -> float:
    """An amount of the year's first month, with any COLA since."""
    return with_colas(law, dollars, paid_in(sheet.month), next_cola_year(sheet), disabled)


@compilable
def special_minimum(law: Law, amounts: Amounts, year: int) -> float:
    return law[year].special_minimum[special_minimum_step(amounts.coverage_years)]


@compilable
def formula_in(law: Law, amounts: Amounts, sheet: Sheet) -> float:
    """The PIA apart from the special minimum."""
    return in_month(law, amounts.formula_pia, amounts.disabled, sheet) + amounts.addition


@compilable
def pia_in(law: Law, amounts: Amounts, sheet: Sheet) -> float:
    return max(formula_in(law, amounts, sheet), special_minimum(law, amounts, next_cola_year(sheet)))


@compilable
def family_maximum_in(law: Law, amounts: Amounts, sheet: Sheet) -> float:
    pia = pia_in(law, amounts, sheet)
    if not amounts.disabled and pia > formula_in(law, amounts, sheet):
        return law[next_cola_year(sheet)].special_minimum_family[special_minimum_step(amounts.coverage_years)]
    raised = 1 + amounts.addition / max(amounts.formula_pia, 1.0)
    return max(raised * in_month(law, amounts.family_maximum, amounts.disabled, sheet), pia)
