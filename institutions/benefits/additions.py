"""What reforms add to a PIA or a benefit that is already in payment."""

from ...calibration.support.compiled import compilable
from ..law.reform_table import AT_ELIGIBILITY, AT_FIRST_STEP
from ..law.table import Law, LawYear
from .pia import bracket_sum


@compilable
def addition_unit(law: Law, year: int, birth_year: int, eligibility_year: int) -> float:
    """An average earner's monthly PIA, times the share of the addition's steps that have come."""
    terms = law[year]
    steps = year - (birth_year if terms.addition_by_age else eligibility_year) - terms.addition_from + 1
    if steps <= 0:
        return 0.0
    reached = min(steps, terms.addition_steps)
    if terms.addition_repeats_after > 0:
        reached += min(max(steps - terms.addition_repeats_after, 0), terms.addition_steps)
    fixed = year
    if terms.addition_fixed_at == AT_ELIGIBILITY:
        fixed = eligibility_year
    elif terms.addition_fixed_at == AT_FIRST_STEP:
        fixed = max(year - steps, terms.addition_since - 1)
    return (
        reached
        / terms.addition_steps
        * law[fixed].average_earners_pia
        * terms.cola_index
        / law[fixed].cola_index
    )


@compilable
def _carried_pia(law: LawYear, aime: float, disabled: bool) -> float:
    if disabled:
        return bracket_sum(
            aime, law.carried_disability_flat_pia, law.carried_bends, law.carried_disability_factors
        )
    return bracket_sum(aime, law.carried_flat_pia, law.carried_bends, law.carried_factors)


@compilable
def gain_from_later_formula(law: Law, year: int, eligibility_year: int, aime: float, disabled: bool) -> float:
    """As a share of the PIA of one who became eligible before that formula came in."""
    later = law[year].formula_reaches_from
    own = _carried_pia(law[eligibility_year], aime, disabled)
    if eligibility_year >= later or own <= 0:
        return 0.0
    wages = law[later - 2].awi / law[eligibility_year - 2].awi
    return _carried_pia(law[later], aime * wages, disabled) / wages / own - 1
