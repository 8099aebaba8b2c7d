"""Each kind of reform, on amounts that can be worked out by hand."""

from datetime import date

import numpy as np
import pytest

from bendpoint.agents.household.calculator import Calculator
from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions.benefits.cases import Case
from bendpoint.institutions.benefits.covered import credited_earnings
from bendpoint.institutions.benefits.pia import formula_pia
from bendpoint.institutions.law.longevity import life_expectancy
from bendpoint.institutions.law.payroll_tax import payroll_tax
from bendpoint.institutions.rules import Change, Rules, current_law
from bendpoint.runs.calculator.claims import calculator_under

BASE = Calculator(steady_wages=False)


def reform(start=2030, **changes):
    rules = current_law().changed(*(Change(name, start, value) for name, value in changes.items()))
    return calculator_under(rules, steady_wages=False)


def pia(calculator, wage, year=2060, years=40):
    """At 62 in `year`, after earning a multiple of the average wage."""
    earnings = {each: wage * BASE.law[each].awi for each in range(year - years, year)}
    return calculator.calculate(Case(date(year - 62, 1, 2), earnings, 12 * year, 12 * year)).pia


@pytest.mark.parametrize(
    ("changes", "tax", "credited", "secondary"),
    [
        ({"taxable_maximum": 300_000}, 37_200, 300_000, 0),
        ({"taxable_maximum": 300_000, "new_earnings_credit": "none"}, 37_200, 215_400, 0),
        ({"taxable_maximum": 100_000}, 12_400, 100_000, 0),
        ({"taxable_maximum_removed": 1, "new_earnings_credit": "secondary"}, 62_000, 215_400, 284_600),
        ({"second_band_rate": 0.02, "second_band_threshold": 400_000}, 0.124 * 215_400 + 2000, 215_400, 0),
        ({"taxable_maximum_removed": 1, "second_band_rate": 0.124}, 62_000, 500_000, 0),
    ],
)
def test_tax_and_credit_on_half_a_million(changes, tax, credited, secondary):
    """The maximum of 2030 is $215,400 on the Trustees' path."""
    year = reform(**changes).law[2030]
    assert payroll_tax(year, 500_000) == pytest.approx(tax)
    assert credited_earnings(year, 500_000) == pytest.approx((credited, secondary))


@pytest.mark.parametrize("indexing", ["wages", "prices", "none"])
def test_a_set_amount_follows_its_index_two_years_behind(indexing):
    law = reform(taxable_maximum=300_000, taxable_maximum_indexing=indexing).law
    index = {"wages": BASE.economy.awi, "prices": BASE.economy.cpi, "none": np.ones(2100)}[indexing]
    assert law.taxable_maximum[2029] == BASE.law.taxable_maximum[2029]
    assert law.taxable_maximum[2050] == 300 * round(1000 * index[2048] / index[2028])


def test_price_indexing_holds_real_benefits_level():
    indexed, prices = reform(price_indexing=1), BASE.economy.cpi
    assert pia(indexed, 1, 2070) / prices[2068] == pytest.approx(pia(BASE, 1, 2029) / prices[2027], rel=0.002)


def test_progressive_indexing_spares_low_earners_and_price_indexes_the_top():
    progressive = reform(price_indexing=1, price_indexing_protects="percentile")
    assert pia(progressive, 0.4) == pia(BASE, 0.4)
    assert pia(progressive, 9) == pytest.approx(pia(reform(price_indexing=1), 9), abs=1)
    assert pia(reform(price_indexing=1), 1) < pia(progressive, 1) < pia(BASE, 1)


def test_a_new_bend_point_changes_only_its_bracket():
    law = reform(new_bend_point=4000, new_bend_factor_change=-0.22).law[2030]
    first, second = BASE.law[2030].bends[:2]
    expected = 0.9 * first + 0.32 * (4000 - first) + 0.10 * (second - 4000) + 0.15 * (12_000 - second)
    assert formula_pia(law, 12_000, False) == pytest.approx(expected)


def test_more_computation_years_average_in_zeros():
    assert pia(reform(computation_years=40), 0.2, years=35) == pytest.approx(
        pia(BASE, 0.2, years=35) * 35 / 40, abs=1.5
    )


def test_the_minimum_benefit_grows_with_years_of_coverage():
    """The guideline of 2024, $15,060, at the prices that set the guideline of 2029."""
    minimum, prices, wages = reform(minimum_benefit=1.25), BASE.economy.cpi, BASE.economy.awi
    full = 1.25 * 15_060 / 12 * prices[2028] / prices[2023] * wages[2058] / wages[2027]
    assert pia(minimum, 0.15, years=30) == pytest.approx(full, abs=0.1)
    assert pia(minimum, 0.15, years=20) == pytest.approx(full / 2, abs=0.1)


def test_longevity_indexing_follows_life_expectancy_at_67_and_spares_the_disabled():
    law, years_left = reform(longevity_indexing=1).law[2060], life_expectancy(current_law())[:, 67]
    assert law.factors[0] == pytest.approx(0.9 * years_left[2025] / years_left[2056])
    assert law.disability_factors[0] == 0.9


def test_indexing_the_full_age_adds_about_a_month_every_two_years():
    """The Chief Actuary's assumption for provision C2.2."""
    law = reform(retirement_age_longevity="ratio", earliest_age_follows=1).law
    added = law.full_age_months[2078] - 12 * 67
    assert added == pytest.approx(24, abs=4)
    assert law.earliest_age_months[2078] == 12 * 62 + added


@pytest.mark.parametrize(("floor", "cola"), [(0, 0), (-1, -0.006)])
def test_a_cola_cut_with_and_without_a_floor(floor, cola):
    assert reform(cola_change=-0.03, cola_floor=floor).law.cola[2040] == pytest.approx(cola)


def test_falling_prices_must_be_made_up_before_the_next_cola():
    """Section 215(i), as in 2009-11: 0.97 * 1.024 is still under 1, and 0.97 * 1.024 ** 2 is 1.017."""
    rules = current_law().changed(Change("inflation", 2030, -0.03), Change("inflation", 2031, 0.024))
    law = Calculator(rules).law
    assert law.cola[2030:2033].tolist() == [0, 0, 0.017]
    assert law.taxable_maximum[2030] == law.taxable_maximum[2032] < law.taxable_maximum[2033]


@pytest.mark.parametrize("changes", [{"pia_bend_1": 20_000}, {"payroll_tax_rate": 0.01}])
def test_rules_that_contradict_each_other_are_refused(changes):
    with pytest.raises(InputError, match="is above"):
        reform(**changes)


def maximums(*changes):
    return calculator_under(current_law().changed(*changes), steady_wages=False).law.taxable_maximum


def test_a_step_in_dollars_starts_from_that_years_amount():
    """The maximum of 2035 is $267,000 on the Trustees' path."""
    awi, base = BASE.economy.awi, BASE.law.taxable_maximum
    added = maximums(Change("taxable_maximum", 2035, 50_000, add=True))
    assert added[2034:2036].tolist() == [base[2034], 317_000]
    assert added[2060] == 300 * round(317_000 * awi[2058] / awi[2033] / 300)
    phased = maximums(Change("taxable_maximum", 2035, 500_000, phase_in=10))
    assert phased[[2035, 2044]] == pytest.approx([267_000 + 233_000 / 10, 500_000])


def test_an_amount_can_be_set_again_and_survives_freezing():
    changes = [Change("taxable_maximum", year, 300_000) for year in (2030, 2040)]
    assert maximums(*changes)[[2030, 2040]] == pytest.approx([300_000, 300_000])
    rules = current_law().changed(*changes, Change("pia_bend_1", 2035, 200, phase_in=4, add=True))
    assert Rules(rules.changes()).digest() == rules.digest()


def test_one_secondary_factor_needs_no_bend_point():
    terms = {"taxable_maximum_removed": 1, "new_earnings_credit": "secondary"}
    gains = [pia(reform(secondary_factor_1=factor, **terms), 5) - pia(BASE, 5) for factor in (0.02, 0.04)]
    assert gains[1] == pytest.approx(2 * gains[0], abs=0.3)
    assert gains[0] > 0


def test_a_new_bend_point_does_not_move_the_protected_one():
    terms = {
        "price_indexing": 1,
        "price_indexing_protects": "bend points",
        "price_indexing_bend_position": 0.3,
    }
    assert pia(reform(new_bend_percentile=50, **terms), 1) == pytest.approx(pia(reform(**terms), 1), abs=0.1)


@pytest.mark.parametrize(
    "changes", [{"new_bend_factor_change": -0.1}, {"price_indexing": 1, "price_indexing_percentile": 50}]
)
def test_a_rule_that_needs_its_partner_says_so(changes):
    with pytest.raises(InputError, match="; set "):
        reform(**changes)
