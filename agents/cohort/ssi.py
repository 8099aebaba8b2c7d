"""Who draws SSI in a year, and how much."""

from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import FIRST_COHORT
from ...institutions.benefits.kinds import Kind
from ...institutions.benefits.ssi import BARRED_MONTHS, Countable, ssi_payment, with_ineligible_spouse
from ...institutions.law.income_table import IncomeYear
from ..lives.people import NOBODY
from .benefit_tax import ADULT, AGED
from .fetching import fetch_incomes
from .other_income import (
    Income,
    Partner,
    couples_income,
    own_income,
    own_partner_in,
    payable_to,
    spouse_of,
    unearned,
)
from .world import World, take_cohorts

AS_SCHEDULED = 1.0, 1.0  # the shares of scheduled benefits that OASI and DI pay


@compilable
def most_unearned(law: IncomeYear) -> float:
    """Nobody with more gets any SSI."""
    return law.ssi_rate[1] + law.ssi_exclusion


@compilable
def is_eligible(world: World, row: int, year: int) -> bool:
    """The aged, and those whom the model knows to be disabled."""
    vitals, record = world.vitals[row], world.records[row]
    age, first_month = (
        year - vitals.birth_year,
        vitals.arrival + BARRED_MONTHS * (vitals.arrival > vitals.born),
    )
    if not (world.means[row].takes_ssi and first_month <= 12 * year and 12 * year + 6 < vitals.gone):
        return False
    if age >= AGED or world.kind[row] == Kind.DISABLED_WORKER.value:
        return True
    if _may_have_converted(world, year, age) and record.disability_start < 12 * year < record.disability_end:
        return True
    return bool(world.disabled_child[row]) and age >= ADULT and 12 * year < record.recovery


@compilable
def _may_have_converted(world: World, year: int, age: int) -> bool:
    """Whether a reform may be paying a disabled worker of this age as a retired one."""
    return age >= 62 and world.law[year - age + 62].conversion_reduction > 0


@compilable
def own_ssi(
    world: World, row: int, partner: Partner, income: Income, year: int, shares: tuple[float, float]
) -> float:
    """For an eligible person, from the couple's `income`. A spouse's resources always count."""
    law, spouse, benefit = world.income_law[year], spouse_of(partner), payable_to(world, row, shares)
    if income.savings > law.ssi_resource_limit[int(spouse != NOBODY)]:
        return 0.0
    together = _countable(income, benefit + payable_to(world, spouse, shares))
    if spouse == NOBODY:
        return ssi_payment(law, 0, together)
    if is_eligible(world, spouse, year):
        return ssi_payment(law, 1, together) / 2
    return with_ineligible_spouse(law, _countable(own_income(world, row, partner, year), benefit), together)


@compilable
def _countable(income: Income, benefits: float) -> Countable:
    return Countable(income.earnings, unearned(income) + income.transfers + benefits)


@compiled
def pay_ssi(world: World, year: int, shares: tuple[float, float]) -> None:
    """Each cohort's total, with benefits as scheduled and with these shares of them."""
    for birth_year, first, end in take_cohorts(world):
        age = year - birth_year
        totals = world.totals[birth_year - FIRST_COHORT, age]
        count = _list_needy(world, first, end, year, age, shares) if age >= ADULT else 0
        for member in range(count):
            fetch_incomes(world, world.members, member, count, year)
            row = int(world.members[member])
            if is_eligible(world, row, year):
                partner, weight = own_partner_in(world, row, year), world.vitals[row].weight
                income = couples_income(world, row, partner, year)
                totals.ssi += weight * own_ssi(world, row, partner, income, year, AS_SCHEDULED)
                totals.ssi_payable += weight * own_ssi(world, row, partner, income, year, shares)


@compilable
def _list_needy(world: World, first: int, end: int, year: int, age: int, shares: tuple[float, float]) -> int:
    """Put in `world.members` those who are not plainly too well off, and count them."""
    law, count = world.income_law[year], 0
    most_saved = 10 * law.ssi_resource_limit[1] / world.law[year].awi  # more never runs down to the limit
    most_paid = most_unearned(law) / max(min(shares[0], shares[1]), 1e-9)
    any_may_be = age >= AGED or _may_have_converted(world, year, age)
    for row in range(first, end):
        if any_may_be or world.disabled_child[row] | (world.kind[row] == Kind.DISABLED_WORKER.value):
            is_needy = (world.ssi_savings[row] <= most_saved) & (world.benefit[row] < most_paid)
            world.members[count] = row
            count += is_needy & (world.vitals[row].gone > 12 * year)
    return count
