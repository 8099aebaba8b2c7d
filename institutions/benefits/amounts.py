"""A record's PIA and family maximum, carried forward with each COLA (section 215(i))."""

from collections.abc import Callable
from typing import Annotated

from ...calibration.support.compiled import compilable
from ...calibration.support.shared import record_maker
from ...calibration.support.structs import dtype_of
from ..law.rounding import dime_below
from ..law.table import Law
from .additions import addition_unit, gain_from_later_formula
from .months import Spell, during, paid_in
from .pia import special_minimum_step, with_cola, with_colas

FIRST_DECEMBER_COLA = 1983  # earlier ones came in June


class Amounts:
    """What one computation gives, with the COLAs of earlier years. It holds from the month `since`."""

    since: Annotated[int, "i2"]
    birth_year: Annotated[int, "i2"]
    eligibility_year: Annotated[int, "i2"]  # 0 on a record that has no PIA
    computation_years: Annotated[int, "i1"]
    coverage_years: Annotated[int, "i1"]
    disabled: bool
    converted: bool  # from a disability benefit
    non_freeze: bool  # a disability computation from the year of the waiting period, not of onset
    addition: Annotated[float, "f4"]  # what a reform adds to the formula's PIA this year
    formula_pia: float
    family_maximum: float
    aime: float
    pia_at_eligibility: float


AMOUNTS = dtype_of(Amounts)
new_amounts: Callable[[], Amounts] = record_maker(AMOUNTS)


@compilable
def add_cola(law: Law, amounts: Amounts, year: int) -> None:
    """Open a year with last year's COLA."""
    as_disabled = amounts.disabled | (amounts.converted & (law[year - 1].converted_keep_cola > 0))
    amounts.formula_pia = with_cola(law, amounts.formula_pia, year - 1, as_disabled)
    amounts.family_maximum = with_cola(law, amounts.family_maximum, year - 1, as_disabled)
    if law[year].adds_to_pias:
        set_addition(law, amounts, year)


@compilable
def set_addition(law: Law, amounts: Amounts, year: int) -> None:
    added = law[year].pia_addition * addition_unit(law, year, amounts.birth_year, amounts.eligibility_year)
    gain = gain_from_later_formula(law, year, amounts.eligibility_year, amounts.aime, amounts.disabled)
    amounts.addition = dime_below(added + gain * amounts.formula_pia)


@compilable
def next_cola_year(year: int, spell: Spell) -> int:
    """The first year whose COLA is not yet in a benefit that `year` pays."""
    return year + (year < FIRST_DECEMBER_COLA and during(spell, 12 * year + 5, 12 * year + 11))


@compilable
def in_month(law: Law, dollars: float, disabled: bool, year: int, spell: Spell) -> float:
    """An amount of the year's first month, with any COLA since."""
    if year >= FIRST_DECEMBER_COLA:
        return dollars
    return with_colas(law, dollars, year, next_cola_year(year, spell), disabled)


@compilable
def special_minimum(law: Law, amounts: Amounts, year: int) -> float:
    return law[year].special_minimum[special_minimum_step(amounts.coverage_years)]


@compilable
def pias_in(law: Law, amounts: Amounts, year: int, spell: Spell) -> tuple[float, float]:
    """The PIA, and what it would be without the special minimum."""
    formula = in_month(law, amounts.formula_pia, amounts.disabled, year, spell) + amounts.addition
    return max(formula, special_minimum(law, amounts, next_cola_year(year, spell))), formula


@compilable
def pia_in(law: Law, amounts: Amounts, spell: Spell) -> float:
    return pias_in(law, amounts, paid_in(spell.month), spell)[0]


@compilable
def family_maximum_in(law: Law, amounts: Amounts, year: int, spell: Spell) -> float:
    pia, formula = pias_in(law, amounts, year, spell)
    if not amounts.disabled and pia > formula:
        step = special_minimum_step(amounts.coverage_years)
        return law[next_cola_year(year, spell)].special_minimum_family[step]
    raised = 1 + amounts.addition / max(amounts.formula_pia, 1.0)
    return max(raised * in_month(law, amounts.family_maximum, amounts.disabled, year, spell), pia)
