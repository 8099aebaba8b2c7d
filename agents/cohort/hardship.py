"""A reform's relief from higher retirement ages, for those with a long career at low pay."""

from ...calibration.support.compiled import compilable, compiled
from ...institutions.benefits.insured import credits, elapsed_years
from ...institutions.benefits.months import first_month
from ...institutions.benefits.pia import old_age_basis
from .computations import computation_for
from .work import dollars_earned
from .world import World, take_cohorts


@compiled
def find_hardship(world: World, year: int) -> None:
    """For those who turn 62 in the year, whose plans for work and retirement then follow it."""
    for birth_year, first, end in take_cohorts(world):
        for row in range(first, end if birth_year + 62 == year else first):
            if world.records[row].gone >= first_month(year):
                world.records[row].relief = _relief(world, row, year)


@compilable
def _relief(world: World, row: int, year: int) -> float:
    """The share of any rise in the ages that a person is spared."""
    terms, worked = world.law[year], 0
    basis = old_age_basis(world.law, year, elapsed_years(world.records[row].born, year))
    aime = computation_for(world, row, basis, year - 1).aime
    for each in range(year - 62, year):
        worked += credits(world.law[each], dollars_earned(world, row, each)) == 4
    whole, none = terms.hardship_aimes[0], terms.hardship_aimes[1]
    return (worked >= terms.hardship_years) * min(max((none - aime) / max(none - whole, 1.0), 0.0), 1.0)
