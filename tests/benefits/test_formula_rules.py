"""A reform's rules for the PIA, each as a person and the amount owed.

Expected amounts are worked out from the rule's own terms, or from the same person's under current law.
"""

import numpy as np
import pytest
from by_hand import BORN, DOLLAR, EARLY, average_earners_pia, colas, formula

from bendpoint.calibration.economy.poverty import poverty_guideline
from bendpoint.institutions.law import economy_of
from bendpoint.institutions.rules import current_law

approx = pytest.approx


@pytest.mark.parametrize("weight", [1, 0.4])
def test_a_formula_with_bend_points_in_wage_indexes_is_blended_with_the_old(household, weight):
    worker = household.add(BORN, 2, claim_age=EARLY)
    bends, factors = (0.25, 1, 1.25), (0.95, 0.275, 0.05, 0.02)
    terms = {f"new_formula_bend_{n}": each for n, each in enumerate(bends, 1)}
    terms |= {f"new_formula_factor_{n}": each for n, each in enumerate(factors, 1)}
    before = household.under()
    after = household.under(new_formula_weight=weight, new_formula_unit="wage index", **terms)
    new = formula(before.awards.aime[worker], np.multiply(bends, before.law.awi[2040] / 12), factors)
    assert after.pia(worker, 2042) == approx(
        weight * new + (1 - weight) * before.pia(worker, 2042), abs=DOLLAR
    )


def test_a_flat_benefit_is_the_same_for_a_low_and_a_high_earner(household):
    low, high = (household.add("1965-01", wage, claim_age=EARLY) for wage in (0.4, 2))
    flat = household.under(
        new_formula_weight=1, new_formula_flat=1.5, **{f"new_formula_factor_{n}": 0 for n in (1, 2, 3)}
    )
    assert (
        flat.pia(low, 2027)
        == flat.pia(high, 2027)
        == approx(1.5 * poverty_guideline(economy_of(current_law()))[2027] / 12, abs=DOLLAR)
    )


def test_the_yearly_formula_gives_twenty_good_years_twenty_parts_in_37(household):
    worker = household.add(BORN, 1, range(30, 50), EARLY)
    yearly = household.under(yearly_formula_weight=1, yearly_formula_years=40, yearly_formula_divisor=37)
    assert yearly.pia(worker, 2042) == approx(20 / 37 * average_earners_pia(yearly.law, 2042), abs=DOLLAR)


def test_the_yearly_formula_takes_the_best_years_of_an_uneven_career(household):
    worker, pay = household.add(BORN, 1, range(16, 60), EARLY), np.random.default_rng(1).uniform(0.1, 2, 44)
    household.earnings[worker, 16:60] = pay
    yearly = household.under(yearly_formula_weight=1, yearly_formula_years=40, yearly_formula_divisor=37)
    bends, monthly = yearly.law.bends[2042, :2], np.sort(pay)[-40:] * yearly.law.awi[2040] / 12
    assert yearly.pia(worker, 2042) == approx(
        formula(monthly, bends, (0.9, 0.32, 0.15)).sum() / 37, abs=DOLLAR
    )


def test_a_higher_first_factor_reaches_someone_already_retired(household):
    retiree = household.add("1955-01", 1, claim_age=66 + 2 / 12)
    before, after = household.under(), household.under(pia_factor_1=0.93, formula_reaches_current="yes")
    gain = 0.03 * 885 * colas(before.law, 2017, 2030)  # the first bend point of 2017
    assert after.pia(retiree, 2030) - before.pia(retiree, 2030) == approx(gain, abs=DOLLAR)
    assert household.under(pia_factor_1=0.93).pia(retiree, 2030) == before.pia(retiree, 2030)


def test_a_minimum_on_a_scale_of_its_own_pays_20_years_a_quarter_of_the_average_wage(household):
    worker = household.add(BORN, 0.2, range(30, 50), EARLY)
    scale = {
        "minimum_benefit_years_1": 20,
        "minimum_benefit_share_1": 25 / 35,
        "minimum_benefit_full_years": 35,
    }
    after = household.under(minimum_benefit=0.35, minimum_benefit_base="wage index", **scale)
    assert after.pia(worker, 2042) == approx(0.25 * after.law.awi[2040] / 12, abs=DOLLAR)


@pytest.fixture
def mother(household):
    """She earned the average wage for 30 years, and nothing while her child was under 7."""
    row = household.add(BORN, 1, [*range(22, 30), *range(37, 59)], EARLY, sex=1)
    household.add_child("2010-01", row)
    return row


@pytest.mark.parametrize(
    ("changes", "share_of_average_wage"),
    [
        ({}, 30 / 35),
        ({"care_credit": 0.5, "care_credit_years": 5, "care_child_age": 6}, 32.5 / 35),
        ({"care_dropout_years": 3, "care_child_age": 6}, 30 / 32),
        ({"care_dropout_years": 5, "care_dropout_years_per_child": 2, "care_child_age": 6}, 30 / 33),
        ({"dropout_years": 0}, 30 / 40),
    ],
)
def test_care_and_dropout_years_in_a_mothers_average(household, mother, changes, share_of_average_wage):
    after = household.under(**changes)
    assert after.awards.aime[mother] == approx(share_of_average_wage * after.law.awi[2040] / 12, abs=DOLLAR)


def test_two_children_give_four_dropout_years_to_one_parent_only(household):
    father, mother = (household.add(BORN, 1, [*range(22, 30), *range(39, 61)], EARLY, sex) for sex in (0, 1))
    household.marry(father, mother, "2005-06")
    for born in "2010-01", "2011-01":
        household.add_child(born, father, mother)
    after = household.under(care_dropout_years=5, care_dropout_years_per_child=2, care_child_age=6)
    career = 30 * after.law.awi[2040] / 12
    assert after.awards.aime[:2].tolist() == approx([career / 35, career / 31], abs=DOLLAR)


@pytest.mark.parametrize(("adds", "years"), [("no", 20), ("yes", 25)])
def test_years_of_both_work_and_care_can_count_twice_towards_last_years_guideline(household, adds, years):
    mother = household.add("1965-01", 0.15, range(22, 42), EARLY, sex=1)
    household.add_child("1990-01", mother)
    care = {"minimum_benefit_care_years": 5, "minimum_benefit_care_adds": adds}
    after = household.under(minimum_benefit=1, minimum_benefit_base="last guideline", **care)
    guideline = poverty_guideline(economy_of(current_law()))[2026] / 12
    assert after.pia(mother, 2027) == approx((years - 10) / 20 * guideline, abs=DOLLAR)


@pytest.mark.parametrize(("prorated", "kept"), [("yes", 1 - 0.5 * 28 / 40), ("no", 1)])
def test_a_formula_for_retirees_reaches_one_disabled_at_50_in_part_or_never(household, prorated, kept):
    worker = household.add(BORN, 0.2, range(22, 50), onset="2030-03")  # under the first bend point
    halved = {"new_formula_weight": 1, "new_formula_factor_1": 0.45, "new_formula_reach": "retirement"}
    before, after = household.under(), household.under(conversion_prorated=prorated, **halved)
    assert after.pia(worker, 2045) == before.pia(worker, 2045)
    assert after.pia(worker, 2048) == approx(kept * before.pia(worker, 2048), abs=DOLLAR)


@pytest.mark.parametrize(
    ("wage", "years", "share"),
    [
        (0.2, 30, 1),
        (0.2, 25, 0.5),
        (0.2, 20, 0),
        (0.3, 35, (0.4 - 0.3) / (0.4 - 0.2 * 30 / 35)),
        (0.4, 35, 0),
    ],
)
def test_an_enhancement_goes_by_years_over_20_and_fades_with_the_aime(household, wage, years, share):
    """The terms of B5.1. The reference worker's AIME is all in the 90% bracket."""
    worker = household.add(BORN, wage, range(22, 22 + years))
    terms = {"minimum_benefit": 0.2, "minimum_benefit_base": "wage index", "minimum_benefit_first_years": 20}
    after = household.under(**terms, minimum_benefit_enhancement=1, minimum_benefit_earnings=0.2)
    rise = 0.2 / (0.9 * 0.2 * 30 / 35) - 1
    assert after.pia(worker, 2050) == approx(
        household.under().pia(worker, 2050) * (1 + share * rise), rel=2e-3
    )


def test_the_disabled_need_fewer_years_for_an_enhancement(household):
    """Disabled at 42, so 15 of 20 possible years count as 30 of 40."""
    worker = household.add("1990-01", 0.15, range(27, 42), onset="2032-01")
    terms = {"minimum_benefit": 0.2, "minimum_benefit_base": "wage index", "minimum_benefit_first_years": 20}
    terms |= {"minimum_benefit_enhancement": 1, "minimum_benefit_earnings": 0.2}
    ratio = household.under(**terms, minimum_benefit_prorated="yes").pia(worker, 2035) / household.under(
        **terms
    ).pia(worker, 2035)
    assert ratio == approx(0.2 / (0.9 * 0.2 * 30 / 35), rel=2e-3)
