"""Each kind of tax rule that real plans need, as a person and the amount owed.

Expected amounts are worked out here from the rule's own terms. Rules start in 2027.
"""

import numpy as np
import pytest

from bendpoint.agents.cohort.work import wages_in
from bendpoint.agents.plans.investment_tax import Terms, unit_tax
from bendpoint.calibration.people.assumed import ACTIVE_BUSINESS, CAFETERIA_PAY, PASSIVE_BUSINESS
from bendpoint.institutions.law.payroll_tax import employers_tax, payroll_tax

BORN = "1980-01"
approx = pytest.approx


@pytest.mark.parametrize(
    ("changes", "employer", "employee"),
    [
        ({"employer_rate_change": 0.01}, 0.072 * 190_200, 0.062 * 190_200),
        ({"employee_rate_change": -0.02}, 0.062 * 190_200, 0.042 * 190_200),
        ({"employer_maximum_removed": 1}, 0.062 * 500_000, 0.062 * 190_200),
        ({"employer_maximum": 300_000}, 0.062 * 300_000, 0.062 * 190_200),
        ({"tax_band_rate_1": 0.04, "tax_band_start_1": 400_000}, *[0.062 * 190_200 + 2000] * 2),
    ],
)
def test_each_sides_tax_on_half_a_million(household, changes, employer, employee):
    """The maximum of 2027 is $190,200 on the Trustees' path."""
    household.add(BORN)
    year = household.under(**changes).law[2027]
    assert (employers_tax(year, 500_000), payroll_tax(year, 500_000)) == approx(
        (employer, employer + employee)
    )


def test_a_new_teacher_is_covered_and_a_worker_of_45_years_is_exempt(household):
    veteran, teacher = household.add(BORN, 1, range(18, 70)), household.add("2010-01")
    household.people[teacher].uncovered_from = 22
    after = household.under(public_hires_covered="yes", exempt_after_credits=180, responses="none")
    assert wages_in(household.under().world, teacher, 2040).covered == 0
    assert wages_in(after.world, teacher, 2040).covered == wages_in(after.world, teacher, 2040).cash > 0
    assert [wages_in(after.world, veteran, year).covered > 0 for year in (2042, 2043)] == [True, False]


def test_a_health_plan_adds_its_premium_to_covered_pay(household):
    workers = [household.add(BORN, 1) for _ in range(8)]
    after = household.under(health_premiums_covered=1, responses="none")
    added = {
        round(
            (wages_in(after.world, row, 2030).covered - after.law.awi[2030]) / after.law.family_premium[2030],
            3,
        )
        for row in workers
    }
    assert max(added) == 1
    assert len(added) <= 3  # no plan, a single person's, or a family's


def test_a_cafeteria_plan_adds_a_part_of_the_premium_and_nothing_once_all_of_it_is_covered(household):
    workers = [household.add(BORN, 1) for _ in range(8)]

    def added(**changes):
        after = household.under(responses="none", **changes)
        return np.array([wages_in(after.world, row, 2030).covered for row in workers]) - after.law.awi[2030]

    premiums = added(health_premiums_covered=1)
    assert premiums.max() > 1000
    assert added(cafeteria_plans_covered=1) == approx(CAFETERIA_PAY * premiums, abs=0.01)
    assert added(cafeteria_plans_covered=1, health_premiums_covered=1) == approx(premiums, abs=0.01)


def test_investment_income_is_taxed_only_as_far_as_income_is_over_the_threshold():
    """26 U.S.C. 1411(a)(1)."""
    terms = Terms(0.124, 0.124, 200_000, 250_000, 200_000, 250_000, taxed_investment=1)
    assert unit_tax(terms, False, 270_000, 90_000, 0) == approx(0.124 * 70_000)
    assert unit_tax(terms, True, 240_000, 90_000, 0) == 0
    assert unit_tax(terms, True, 900_000, 0, 100_000) == approx(12_400 * (ACTIVE_BUSINESS + PASSIVE_BUSINESS))


def test_each_tax_on_capital_income_has_its_own_threshold():
    """F11's $400,000 on investment income, beside F8's $200,000 on business income."""
    terms = Terms(0.124, 0.124, 400_000, 400_000, 200_000, 250_000, taxed_investment=1)
    assert unit_tax(terms, False, 300_000, 50_000, 0) == 0
    assert unit_tax(terms, False, 300_000, 0, 1e6) == pytest.approx(0.124 * 100_000)
