"""The retirement benefit that each worker has earned so far, in PAAWs (Geanakoplos and Zeldes 2009, note 5).

As in the paper, only a worker's own record counts, and insured status is not asked. From 62 all three rules
give the formula's full amount.
"""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.threads import for_each
from ...calibration.support.timeline import AGES
from ...institutions.benefits.covered import credited_earnings
from ...institutions.benefits.insured import FIRST_COUNTED_YEAR, credits, elapsed_years
from ...institutions.benefits.pia import (
    FULL_CAREER_YEARS,
    disability_basis,
    old_age_basis,
    pia_at_eligibility,
)
from ...institutions.law import Law
from ...institutions.valuation.paaws import INDEXING_AGE
from ..lives import Lives

ACCRUAL_RULES = ("straight-line", "fastest", "ssa")
ELIGIBILITY_AGE = 62


def accrued_paaws(law: Law, lives: Lives, year: int) -> Floats:
    """From earnings before 1 January of `year`, as [person, accrual rule]."""
    paaws = np.zeros((len(lives.people), len(ACCRUAL_RULES)))

    def accrue(birth_year: int) -> None:
        rows = lives.cohort(birth_year)
        _accrue_cohort(law, lives.earnings[rows], birth_year, year, np.zeros(AGES), paaws[rows])

    for_each(accrue, [birth_year for birth_year in lives.birth_years if birth_year < year])
    return paaws * lives.people.authorized[:, None]  # section 214(c)


@compilable
def _insert_in_order(descending: Floats, count: int, value: float) -> None:
    while count > 0 and descending[count - 1] < value:
        descending[count] = descending[count - 1]
        count -= 1
    descending[count] = value


@compilable
def _paaws(law: Law, birth_year: int, best: Floats, years: int, secondary: float, credited: float) -> float:
    """The yearly PIA from the mean of the best `years`, with wages at 60 as the unit."""
    monthly_wage, total = law[birth_year + INDEXING_AGE].awi / 12, 0.0
    for relative in best[:years]:
        total += relative
    aime, secondary_aime = total / years * monthly_wage, secondary / years * monthly_wage
    formula = law[birth_year + ELIGIBILITY_AGE]
    return pia_at_eligibility(formula, aime, secondary_aime, int(credited), False) / monthly_wage


@compiled
def _accrue_cohort(
    law: Law, earnings: Floats, birth_year: int, year: int, best: Floats, paaws: Floats
) -> None:
    born, eligibility_year = 12 * birth_year, birth_year + ELIGIBILITY_AGE
    full_years = old_age_basis(law, eligibility_year, elapsed_years(born, eligibility_year)).computation_years
    elapsed = elapsed_years(born, year)
    for row in range(len(earnings)):
        worked, credited, secondary = 0, 0, 0.0
        for place in range(AGES):
            best[place] = 0.0
        for each in range(max(birth_year, FIRST_COUNTED_YEAR), min(year, birth_year + AGES)):
            dollars = earnings[row, each - birth_year] * law[each].awi
            if dollars > 0:
                counted, beyond = credited_earnings(law[each], dollars)
                _insert_in_order(best, worked, counted / law[each].awi)
                worked += 1
                credited += credits(law[each], dollars) == 4
                secondary += beyond / law[each].awi

        # Fastest: no more earnings ever.
        straight_line = fastest = ssa = _paaws(law, birth_year, best, full_years, secondary, credited)
        if year < eligibility_year and 0 < worked < full_years:
            # Straight-line: the rest of the career is like the years worked so far, and is not yet earned.
            share = worked / full_years
            straight_line = share * _paaws(law, birth_year, best, worked, secondary, credited / share)
        if year < eligibility_year:
            # SSA: the PIA if disabled today, earned evenly from 22 to 62.
            share, years = elapsed / FULL_CAREER_YEARS, disability_basis(law, year, elapsed).computation_years
            ssa = share * _paaws(law, birth_year, best, years, secondary, credited / max(share, 1e-9))
        paaws[row, 0], paaws[row, 1], paaws[row, 2] = straight_line, fastest, ssa
