"""A record's amounts, laid out as the steps that lead to them."""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES
from ...institutions.benefits.amounts import (
    Amounts,
    family_maximum_in,
    next_cola_year,
    pias_in,
    special_minimum,
)
from ...institutions.benefits.cases import Award, EarningsYear
from ...institutions.benefits.covered import credited_earnings
from ...institutions.benefits.insured import FIRST_COUNTED_YEAR, credits_between
from ...institutions.benefits.months import paid_in, spell_from
from ...institutions.benefits.pia import indexed_cents
from ...institutions.law import Law
from ..cohort.rolls import Rolls
from ..cohort.work import fill_dollars
from ..cohort.world import World, amounts_in, closing_pia


class Watch:
    """Follows one record. The rolls hold only the present, so `look` at them after each year."""

    def __init__(self, row: int) -> None:
        self.row = row
        self.pias: dict[int, float] = {}  # at the end of each year of life that has one
        self.award: Award | None = None  # the computation behind the record's row of `awards`

    def look(self, rolls: Rolls, year: int) -> None:
        world, noted = rolls.world, rolls.awards[self.row]
        if noted.eligibility_year == 0:
            return
        if paid_in(noted.month) == year:
            self.award = award_of(world, self.row, int(noted.month), int(noted.month))
        if year <= paid_in(world.people[self.row].gone):
            self.pias[year] = closing_pia(world, self.row, year)


def award_of(world: World, row: int, month: int, credits_until: int) -> Award:
    """For a month of the year that the records stand in. Credits count to the month `credits_until`."""
    law, person, year, spell = world.law, world.people[row], paid_in(month), spell_from(month)
    amounts, dollars = amounts_in(world, row, spell), np.zeros(AGES)
    fill_dollars(world, row, year, dollars)
    pia, formula = pias_in(law, amounts, year, spell)
    special = float(special_minimum(law, amounts, next_cola_year(year, spell)))
    cohort = law[amounts.eligibility_year]
    factors = cohort.disability_factors if amounts.disabled else cohort.factors
    brackets = int(np.isfinite(cohort.bends).sum()) + 1
    last_year = person.death // 12 if month >= person.death else month // 12 - 1
    wage_indexed = "wage_indexed_non_freeze" if amounts.non_freeze else "wage_indexed"
    return Award(
        insured=True,
        quarters_of_coverage=credits_between(law, dollars, int(person.born), 0, credits_until // 3),
        eligibility_year=int(amounts.eligibility_year),
        computation_years=int(amounts.computation_years),
        years=_indexed_years(law, dollars, int(person.birth_year), amounts, last_year),
        aime=int(amounts.aime),
        brackets=list(zip(cohort.bends.tolist(), factors.tolist(), strict=True))[:brackets],
        pia_at_eligibility=float(amounts.pia_at_eligibility),
        years_of_coverage=int(amounts.coverage_years),
        special_minimum_pia=special,
        method="special_minimum" if special > formula else wage_indexed,
        pia=float(pia),
        family_maximum=float(family_maximum_in(law, amounts, year, spell)),
        pia_addition=float(amounts.addition),
    )


def _indexed_years(
    law: Law, earnings: Floats, birth_year: int, amounts: Amounts, last_year: int
) -> list[EarningsYear]:
    rows = []
    for year, dollars in enumerate(earnings.tolist(), start=birth_year):
        if dollars > 0 and FIRST_COUNTED_YEAR <= year <= last_year:
            credited, _ = credited_earnings(law[year], dollars)
            indexed = indexed_cents(law, credited, year, amounts.eligibility_year) / 100
            rows.append(EarningsYear(year, dollars, credited, indexed, False))
    highest = sorted(rows, key=lambda row: -row.indexed)[: amounts.computation_years]
    return [row._replace(counted=row in highest) for row in rows]
