"""Who draws SSI in a year, and how much, as benefits are scheduled and as they are payable."""

from typing import NamedTuple

from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.compiled import compilable, compiled, subroutine, unsigned
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.kinds import Kind
from ...institutions.benefits.ssi import ssi_payment
from ...institutions.law.income_table import IncomeLaw, IncomeYear
from ..lives.people import NOBODY
from .desk import Desk, list_marked
from .other_income import other_income, spouse_in, unearned
from .payments import Drawn, paid_to
from .state import World, index
from .tax_units import ADULT, AGED


class Claimants(NamedTuple):
    """What rules most people out of SSI at a glance, by person."""

    savings: Floats  # at their peak, as a multiple of the wage index; infinite for one who would not apply
    disabled_child: Flags
    gone: Ints


class SsiMeans(NamedTuple):
    """A year's dollars apart from benefits. A spouse's count in full."""

    spouse: int
    is_spouse_eligible: bool
    earned: float
    unearned: float
    savings: float


@compilable
def _most_unearned(law: IncomeYear) -> float:
    return law.ssi_rate[1] + law.ssi_exclusion


@compilable
def _is_eligible(world: World, drawn: Drawn, row: int, year: int) -> bool:
    """The aged, and those whom the model knows to be disabled."""
    person = world.people[row]
    age = index(year - person.birth_year)
    if not (world.means[row].takes_ssi and person.arrival <= 12 * year and 12 * year + 6 < person.gone):
        return False
    as_child = person.disabled_child and age >= ADULT and 12 * year < person.recovery
    return age >= AGED or as_child or drawn.kind[row, age] == Kind.DISABLED_WORKER.value


@compilable
def may_have_ssi(world: World, law: IncomeLaw, drawn: Drawn, row: int, year: int, shares: Floats) -> bool:
    benefit = paid_to(drawn, row, year - world.people[row].birth_year, shares)
    return benefit < _most_unearned(law[year]) and _is_eligible(world, drawn, row, year)


@subroutine
def ssi_means(world: World, drawn: Drawn, row: int, year: int) -> SsiMeans:
    spouse, earned, other, savings = spouse_in(world.people[row], year), 0.0, 0.0, 0.0
    for each in (row, spouse):
        if each != NOBODY:
            income = other_income(world, each, year)
            earned, savings = earned + income.earnings, savings + income.savings
            other += unearned(income) + income.transfers
    return SsiMeans(
        spouse, spouse != NOBODY and _is_eligible(world, drawn, spouse, year), earned, other, savings
    )


@compilable
def own_ssi(
    world: World, law: IncomeLaw, drawn: Drawn, row: int, year: int, means: SsiMeans, shares: Floats
) -> float:
    """For an eligible person. A spouse who is not eligible adds nothing to the most that is paid."""
    other = means.unearned
    for each in (row, means.spouse):
        if each != NOBODY:
            other += paid_to(drawn, each, year - world.people[each].birth_year, shares)
    payment = ssi_payment(law[year], int(means.spouse != NOBODY), means.earned, other, means.savings)
    return payment / 2 if means.is_spouse_eligible else min(payment, law[year].ssi_rate[0])


@compiled
def total_ssi(
    world: World,
    cohorts: Ints,
    year: int,
    law: IncomeLaw,
    drawn: Drawn,
    claimants: Claimants,
    shares: Floats,
    totals: Floats,
    desk: Desk,
) -> None:
    """Add to `totals[cohort, basis]`, where the funds pay `shares[basis]` of scheduled benefits."""
    most_saved = 10 * law[year].ssi_resource_limit[1] / world.law[year].awi  # more never runs down to it
    most_paid = _most_unearned(law[year]) / max(min(shares[1, 0], shares[1, 1]), 1e-9)
    for cohort in range(len(cohorts)):
        birth_year, first, end = cohorts[cohort, 0], cohorts[cohort, 1], cohorts[cohort, 2]
        age = index(year - birth_year)
        if age < ADULT:
            continue
        for member in range(end - first):
            row = unsigned(first + member)
            is_disabled = claimants.disabled_child[row] | (drawn.kind[row, age] == Kind.DISABLED_WORKER.value)
            is_needy = (claimants.savings[row] <= most_saved) & (drawn.paid[row, age] < most_paid)
            desk.marks[member] = ((age >= AGED) | is_disabled) & is_needy & (claimants.gone[row] > 12 * year)
        for place in range(list_marked(desk, first, end, 1)):
            row = index(desk.rows[place])
            if _is_eligible(world, drawn, row, year):
                means = ssi_means(world, drawn, row, year)
                for basis in range(len(shares)):
                    payment = own_ssi(world, law, drawn, row, year, means, shares[basis])
                    totals[birth_year - FIRST_COHORT, basis] += drawn.weight[row] * payment
