"""Years of caring for a young child, and what the law or a reform makes of them in a computation."""

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import AGES
from ...institutions.benefits.pia import (
    CHILDCARE_UNTIL_AGE,
    MOST_CHILDCARE_DROPOUTS,
    Basis,
    childcare_dropouts,
    work_quarters,
)
from ..lives.people import FEMALE, NOBODY, Person
from .other_income import partner_in, spouse_of
from .work import cash_pay, dollars_earned
from .world import World, children_of, is_stated


@compilable
def with_childcare_dropouts(world: World, row: int, basis: Basis, elapsed: int, last_year: int) -> Basis:
    """For a disabled worker, whose earnings count through `last_year`."""
    person, years_of_care, years_with_pay = world.people[row], 0, 0
    if elapsed // 5 >= MOST_CHILDCARE_DROPOUTS or len(children_of(world, row)) == 0:
        return basis
    if is_stated(world) and not world.stated[row].stays_home:
        return basis
    for year in range(person.birth_year if is_stated(world) else person.arrival // 12, last_year + 1):
        years_with_pay += dollars_earned(world, row, year) > 0
        years_of_care += _is_without_pay(world, row, year) and _has_infant(world, row, year)
    dropped = childcare_dropouts(basis, elapsed, years_of_care, years_with_pay)
    return Basis(basis.eligibility_year, basis.computation_years - dropped, True)


@compilable
def _has_infant(world: World, row: int, year: int) -> bool:
    """For any part of the year."""
    for child in children_of(world, row):
        each = world.people[world.children[child].row]
        is_infant = each.born // 12 <= year <= min(each.born + 12 * CHILDCARE_UNTIL_AGE, each.gone) // 12
        if is_infant and _lives_with(world, row, each, year):
            return True
    return False


@compilable
def _lives_with(world: World, row: int, child: Person, year: int) -> bool:
    """A simulated child lives with its mother, and with a father who is married to her."""
    if is_stated(world) or world.people[row].sex == FEMALE:
        return True
    return spouse_of(partner_in(world, row, year)) == child.parent[FEMALE] != NOBODY


@compilable
def count_care(
    world: World, row: int, eligibility_year: int, dollars: Floats, caring: Floats
) -> tuple[int, int]:
    """Raise `dollars` by any credit, and give the further dropout years and the further years of work."""
    terms, birth_year = world.law[eligibility_year], world.people[row].birth_year
    _mark_years_of_care(world, row, terms.care_credit_months, eligibility_year, caring)
    for _ in range(terms.care_credit_years):
        lowest, level = -1, terms.care_credit * (1 - 1e-9)
        for age in range(AGES):
            if caring[age] and dollars[age] / world.law[birth_year + age].awi < level:
                lowest, level = age, dollars[age] / world.law[birth_year + age].awi
        if lowest >= 0:
            dollars[lowest] = terms.care_credit * world.law[birth_year + lowest].awi
    as_work = 0
    _mark_years_of_care(world, row, terms.minimum_care_months, eligibility_year, caring)
    for age in range(AGES):
        if caring[age]:
            is_short = work_quarters(terms, world.law[birth_year + age], dollars[age]) < 4
            as_work += is_short or terms.minimum_care_adds > 0
    _mark_years_of_care(world, row, terms.care_dropout_months, eligibility_year, caring)
    dropped = _dropout_years(world, row, eligibility_year, dollars, caring) if terms.care_dropout_years else 0
    return dropped, min(as_work, terms.minimum_care_years)


@compilable
def _dropout_years(world: World, row: int, eligibility_year: int, dollars: Floats, caring: Floats) -> int:
    """Years without pay in any job, which this takes out of `caring`. Each counts for one child.

    The youngest child takes the latest years, which leaves the most for the older ones.
    """
    terms, person, dropped = world.law[eligibility_year], world.people[row], 0
    for child in children_of(world, row):
        each, for_child = world.people[world.children[child].row], 0
        first, end = _years_of_care(each, terms.care_dropout_months, eligibility_year)
        for year in range(end - 1, max(first, person.birth_year) - 1, -1):
            age = year - person.birth_year
            if for_child < terms.care_dropout_per_child and caring[age] and dollars[age] == 0:
                mother = each.parent[FEMALE]
                goes_to_mother = mother != row and mother != NOBODY and _is_without_pay(world, mother, year)
                if _is_without_pay(world, row, year) and not goes_to_mother:
                    caring[age], for_child = 0, for_child + 1
        dropped += for_child
    return min(dropped, terms.care_dropout_years)


@compilable
def _is_without_pay(world: World, row: int, year: int) -> bool:
    return 12 * year < world.people[row].gone and cash_pay(world, row, year) == 0


@compilable
def _years_of_care(child: Person, care_months: int, end_year: int) -> tuple[int, int]:
    """The first and the one after the last. A year counts if the child needs care in the middle of it."""
    return (child.born + 6) // 12, min((min(child.born + care_months, child.gone) + 6) // 12, end_year)


@compilable
def _mark_years_of_care(world: World, row: int, care_months: int, end_year: int, caring: Floats) -> None:
    person = world.people[row]
    for age in range(AGES):
        caring[age] = 0
    for child in children_of(world, row):
        each = world.people[world.children[child].row]
        first, end = _years_of_care(each, care_months, end_year)
        for year in range(first, end):
            if year >= person.birth_year and _lives_with(world, row, each, year):
                caring[year - person.birth_year] = 1
