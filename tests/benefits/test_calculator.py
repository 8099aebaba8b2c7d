from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.agents.household.calculator import Calculator
from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions.benefits.cases import Case, Relative
from bendpoint.institutions.rules import Change, current_law

CALCULATOR = Calculator(steady_wages=False)
CAREERS = st.lists(st.integers(0, 300_000), min_size=45, max_size=45)


def retiree(earnings, birth_year=1965, claim_age=67, calculator=CALCULATOR, **more):
    month = 12 * (birth_year + claim_age) + 5
    by_year = dict(enumerate(earnings, start=birth_year + 20))
    return calculator.calculate(Case(date(birth_year, 6, 15), by_year, month, month, **more))


def test_the_maximum_earner_of_2024():
    """SSA, "Workers with Maximum-Taxable Earnings": retiring at 70 in January 2024 gives $4,873."""
    case = Case(date(1954, 1, 2), dict.fromkeys(range(1976, 2024), 1e6), 12 * 2024, 12 * 2024)
    assert CALCULATOR.calculate(case).benefit == 4873


def test_the_amounts_announced_for_2027():
    """91 FR 67380: the wage base, the quarter of coverage, the exempt amounts and the bend points."""
    law = Calculator(current_law().changed(Change("figures", 2027, "announced"))).law[2027]
    assert (law.taxable_maximum, law.quarter_of_coverage) == (192_300, 1970)
    assert (law.exempt_amount, law.final_year_exempt_amount) == (25_560, 67_920)
    assert [*law.bends[:2], *law.family_bends] == [1340, 8077, 1712, 2471, 3223]


@settings(max_examples=60)
@given(CAREERS, st.integers(0, 44), st.integers(1, 200_000), st.integers(1930, 2050))
def test_more_earnings_never_lower_a_pia(earnings, year, more, birth_year):
    raised = [amount + more * (place == year) for place, amount in enumerate(earnings)]
    assert retiree(raised, birth_year).pia >= retiree(earnings, birth_year).pia


@settings(max_examples=25)
@given(CAREERS, st.integers(63, 69))
def test_the_simulation_pays_what_the_calculator_says(make_household, earnings, claim_age):
    household = make_household()
    worker = household.add("1965-06", claim_age=claim_age)
    awi = CALCULATOR.law.awi[1985:2025]
    household.earnings[worker, 20:60] = earnings[:40] / awi
    dollars = dict(enumerate(household.earnings[worker, 20:60] * awi, start=1985))
    case = Case(date(1965, 6, 15), dollars, 12 * (1965 + claim_age) + 5, 12 * 2040 + 3)
    assert household.under().monthly(worker, 2040) == CALCULATOR.calculate(case).benefit


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"claim_age": 62}, "the earliest month is 2027-07"),
        ({"birth_year": 1900}, "outside 1917-01-02"),
        ({"family": [Relative("widow", date(1965, 1, 9), 12 * 2032)]}, "a living worker has no 'widow'"),
    ],
)
def test_an_impossible_case_is_refused(more, message):
    with pytest.raises(InputError, match=message):
        retiree([50_000] * 40, **more)
