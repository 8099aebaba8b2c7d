"""Each kind of benefit rule that real plans need, as a person and the amount owed.

Expected amounts are worked out here from the rule's own terms, or from the same person's under current law.
Rules start in 2027. A worker born in January 1980 is eligible in 2042, and reaches the full age in 2047.
"""

import numpy as np
import pytest

from bendpoint.agents.cohort.other_income import own_income, partner_in, unearned
from bendpoint.calibration.economy.poverty import poverty_guideline
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.rules import Change, current_law

BORN, EARLY = "1980-01", 62 + 1 / 12
approx = pytest.approx
DOLLAR = 1.5  # benefits are rounded down to one, and PIAs to a dime


def formula(aime, bends, factors):
    edges = [0, *bends, np.inf]
    return sum(
        factor * (np.clip(aime, low, high) - low)
        for factor, low, high in zip(factors, edges, edges[1:], strict=False)
    )


def colas(law, first, last):
    """From the start of one year to the start of another."""
    return np.prod(1 + law.cola[first:last])


def average_earners_pia(law, year):
    return formula(law.awi[year - 2] / 12, law.named_bends[year], (0.9, 0.32, 0.15))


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


@pytest.mark.parametrize("to", ["pia", "benefit"])
def test_an_addition_comes_in_five_steps_from_the_twentieth_year(household, to):
    worker = household.add(BORN, 0.5)
    terms = {
        "addition_counts": "years",
        "addition_from": 20,
        "addition_steps": 5,
        "addition_fixed_at": "eligibility",
    }
    before, after = household.under(), household.under(addition=0.05, addition_to=to, **terms)
    for year, percent in (2061, 0), (2063, 2), (2070, 5):
        added = percent / 100 * average_earners_pia(after.law, 2042) * colas(after.law, 2042, year)
        assert after.monthly(worker, year) - before.monthly(worker, year) == approx(added, abs=DOLLAR)


def test_a_supplement_tops_up_a_small_benefit(household):
    worker = household.add("1958-01", 0.15)
    before, after = household.under(), household.under(supplement=1000, supplement_offset=0.7)
    own = before.monthly(worker, 2027)
    assert after.monthly(worker, 2028) > before.monthly(worker, 2028)
    floor = after.law.supplement[2028][0]
    assert after.monthly(worker, 2028) == approx(
        floor + 0.3 * own * (1 + after.law.cola[2027]), abs=2 * DOLLAR
    )


def test_a_couple_with_one_under_the_full_age_gets_half_of_the_supplement(household):
    older, younger = household.add("1955-01", 0.15), household.add("1964-01", 0.15, claim_age=EARLY, sex=1)
    household.marry(older, younger, "1990-06")
    before, after = household.under(), household.under(supplement=1500, supplement_offset=0.7)
    benefits = before.monthly(older, 2030) + before.monthly(younger, 2030)
    half = (after.law.supplement[2030][1] - 0.7 * benefits) / 2
    assert after.monthly(younger, 2030) == before.monthly(younger, 2030)
    assert after.monthly(older, 2030) - before.monthly(older, 2030) == approx(half, abs=2 * DOLLAR)


def test_a_veterans_benefit_starts_at_retirement_and_is_not_taxed(household):
    """38 U.S.C. 5301(a)(1)."""
    veteran, world = household.add(BORN, 1), household.under().world
    world.means[veteran].transfers = 0.2
    at_60, at_70 = (
        own_income(world, veteran, partner_in(world, veteran, year), year) for year in (2040, 2050)
    )
    assert (at_60.transfers, unearned(at_70)) == (0, 0)
    assert at_70.transfers == approx(0.2 * world.law.awi[2050])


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


def test_a_means_test_takes_a_quarter_halfway_up_its_range(household):
    worker, retiree = household.add(BORN, 1, range(22, 80)), household.add(BORN, 1)
    before = household.under()
    pay = before.law.awi[2054]
    after = household.under(
        means_test_cut=0.5,
        means_test_from=pay - 40_000,
        means_test_to=pay + 40_000,
        means_test_indexing="none",
    )
    assert after.monthly(worker, 2055) == approx(0.75 * before.monthly(worker, 2055), rel=0.002)
    assert after.monthly(retiree, 2055) == before.monthly(retiree, 2055)


def test_a_high_income_gets_no_cola_and_a_low_one_gets_it_all(household):
    rich, other = household.add("1955-01", 3, range(22, 85)), household.add("1955-01", 0.5)
    before, after = household.under(), household.under(cola_income_limit=100_000, cola_share_above_limit=0)
    assert after.monthly(rich, 2032) == approx(
        before.monthly(rich, 2032) / colas(before.law, 2027, 2032), abs=DOLLAR
    )
    assert after.monthly(other, 2032) == before.monthly(other, 2032)


def test_the_very_old_get_a_point_more_cola(household):
    worker = household.add(BORN, 1)
    before, after = household.under(), household.under(cola_change_older=0.01, cola_older_age=85)
    assert after.monthly(worker, 2065) == before.monthly(worker, 2065)
    more = np.prod(1 + 0.01 / (1 + before.law.cola[2066:2070]))
    assert after.monthly(worker, 2070) == approx(more * before.monthly(worker, 2070), abs=DOLLAR)


def test_caps_on_the_cola_and_on_the_benefit(household):
    worker = household.add("1955-01", 2)
    capped = household.under(cola_cap=12_000, cola_limit_indexing="none")
    assert capped.monthly(worker, 2028) - capped.monthly(worker, 2027) == approx(
        1000 * capped.law.cola[2027], abs=DOLLAR
    )
    assert household.under(benefit_cap=24_000, benefit_cap_indexing="none").monthly(worker, 2040) == 2000


def test_a_long_career_at_low_pay_is_spared_a_later_full_age(household):
    low, high = (household.add(BORN, wage, claim_age=EARLY) for wage in (0.4, 2))
    relief = {"hardship_years": 25, "hardship_full_below": 0.65, "hardship_none_above": 1.04}
    before, after = household.under(), household.under(full_retirement_age=69, responses="none", **relief)
    assert after.monthly(low, 2045) == before.monthly(low, 2045)
    # 83 months early: 36 at 5/9% and 47 at 5/12%
    assert after.monthly(high, 2045) == approx((1 - 0.2 - 47 / 240) * after.pia(high, 2045), abs=DOLLAR)


def test_a_disabled_worker_waits_no_months_and_later_bears_the_early_reduction(household):
    worker = household.add(BORN, 1, range(22, 50), onset="2030-03")
    before, sooner = household.under(), household.under(disability_waiting_months=0)
    assert sooner.paid(worker, 2030) - before.paid(worker, 2030) == approx(
        5 * before.pia(worker, 2030), abs=5 * DOLLAR
    )
    reduced = household.under(conversion_reduction=1)
    assert reduced.monthly(worker, 2040) == before.monthly(worker, 2040)
    assert reduced.monthly(worker, 2050) == approx(0.7 * before.monthly(worker, 2050), abs=DOLLAR)


def test_a_quarter_of_three_years_credits_is_taken_at_once(household):
    worker = household.add(BORN, 1, claim_age=70)
    before, after = household.under(), household.under(delayed_credit_lump_sum=0.25)
    assert after.monthly(worker, 2055) == approx(1.18 * after.pia(worker, 2055), abs=DOLLAR)
    assert after.paid(worker, 2050) > before.paid(worker, 2050) + 100 * 0.06 * after.pia(worker, 2050)


def test_a_high_earners_spouse_draws_on_no_more_than_an_average_earners_pia(household):
    worker, spouse = household.add(BORN, 2), household.add(BORN, sex=1)
    household.marry(worker, spouse, "2005-06")
    after = household.under(dependant_cap=1)
    half = average_earners_pia(after.law, 2042) * colas(after.law, 2042, 2050) / 2
    assert after.monthly(spouse, 2050) == approx(half, abs=DOLLAR)


def test_seven_years_of_marriage_earn_seven_tenths_of_a_spouses_benefit(household):
    worker, former = household.add(BORN, 1), household.add(BORN, sex=1)
    household.marry(worker, former, "2005-06", "2012-08")
    after = household.under(divorce_years=5)
    assert household.under().monthly(former, 2050) == 0
    assert after.monthly(former, 2050) == approx(0.7 * after.pia(worker, 2050) / 2, abs=DOLLAR)


def test_a_widow_keeps_her_own_benefit_and_three_quarters_of_his(household):
    husband, wife = household.add(BORN, 1, dies="2055-06"), household.add(BORN, 1, sex=1)
    household.marry(husband, wife, "2005-06")
    after = household.under(joint_survivor_share=0.75, joint_survivor_reduction=0.1)
    assert after.monthly(wife, 2050) == approx(0.9 * after.pia(wife, 2050), abs=DOLLAR)
    assert after.monthly(wife, 2060) == approx(0.9 * 1.75 * after.pia(wife, 2060), abs=2 * DOLLAR)
    capped = household.under(survivor_couple_share=0.75, survivor_couple_cap=1.2)
    entitled = after.records[husband].retirement_start // 12  # by D4's terms, that year's average earner
    assert entitled == 2047
    cap = 1.2 * average_earners_pia(after.law, entitled) * colas(after.law, entitled, 2060)
    assert capped.monthly(wife, 2060) == approx(cap, abs=DOLLAR)


@pytest.mark.parametrize(("dies", "share_of_pia"), [("2042-01", 0.7), ("2045-01", 13 / 15), ("2047-01", 1)])
def test_a_husband_who_never_claimed_counts_as_having_claimed_at_death(household, dies, share_of_pia):
    """Section 202(q)(1): 60 months early cost 30%, and 24 cost two fifteenths."""
    husband, wife = household.add(BORN, 1, claim_age=70, dies=dies), household.add(BORN, 1, sex=1)
    household.marry(husband, wife, "2005-06")
    after = household.under(survivor_couple_share=0.75, survivor_couple_counts="own")
    both = share_of_pia * after.pia(husband, 2050) + after.pia(wife, 2050)
    assert after.monthly(wife, 2050) == approx(0.75 * both, abs=DOLLAR)


def test_an_orphan_at_college_is_paid_until_22(household):
    father = household.add(BORN, 1, range(22, 50), dies="2030-06")
    child = household.add_child("2020-01", father)
    household.people[child].education = 3  # a bachelor's degree
    after = household.under(student_age_limit=22)
    assert household.under().monthly(child, 2040) == after.monthly(child, 2043) == 0
    assert after.monthly(child, 2040) == approx(0.75 * after.pia(father, 2040), abs=DOLLAR)


@pytest.mark.parametrize(("education", "is_paid_at_17"), [(0, False), (1, True)])
def test_a_child_who_must_be_in_school_from_16_is_paid_until_leaving_it(household, education, is_paid_at_17):
    father = household.add(BORN, 1, range(22, 50), dies="2030-06")
    child = household.add_child("2020-01", father)
    household.people[child].education = education  # leaves school at 16 and a half, or finishes it
    before, after = household.under(), household.under(child_school_from_age=16)
    assert after.monthly(child, 2035) == before.monthly(child, 2035) > 0
    assert after.monthly(child, 2037) == is_paid_at_17 * before.monthly(child, 2037)
    assert before.monthly(child, 2037) > 0


def test_half_of_the_month_of_death_is_paid(household):
    worker = household.add(BORN, 1, dies="2060-06")
    before, after = household.under(), household.under(death_month_paid=0.5)
    assert after.paid(worker, 2060) - before.paid(worker, 2060) == approx(
        before.pia(worker, 2060) / 2, abs=DOLLAR
    )


def test_a_disabled_worker_converted_at_62_is_paid_by_oasi_with_the_family(household):
    worker, wife = household.add(BORN, 1, range(22, 50), onset="2030-01"), household.add(BORN, 1, sex=1)
    child = household.add_child("2029-01", worker, wife)
    after = household.under(conversion_reduction=0.5)
    assert [after.kind(worker, year).name for year in (2041, 2043)] == ["DISABLED_WORKER", "RETIRED_WORKER"]
    assert [after.kind(child, year).name for year in (2041, 2043)] == [
        "CHILD_OF_DISABLED",
        "CHILD_OF_RETIRED",
    ]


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


@pytest.mark.parametrize(("lapses", "expected"), [("no", [0, 0, 0.005, 0.02]), ("yes", [0, 0, 0.02, 0.02])])
def test_a_cut_that_the_floor_blocks_is_taken_later_unless_it_lapses(lapses, expected):
    """COLAs of 0, 0.5, 3 and 3% less a point each: 1.5 points are blocked."""
    rules = current_law().changed(
        Change("cola_change", 2030, -0.01), Change("cola_change_lapses", 2030, lapses)
    )
    economy = economy_of(rules)
    economy.cola[2030:2034] = 0, 0.005, 0.03, 0.03
    assert law_table(rules, economy).cola[2030:2034] == approx(expected)
