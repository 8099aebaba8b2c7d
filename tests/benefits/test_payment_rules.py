"""A reform's rules for what a worker is paid, given the PIA, each as a person and the amount owed.

Expected amounts are worked out from the rule's own terms, or from the same person's under current law.
"""

import numpy as np
import pytest
from by_hand import BORN, DOLLAR, EARLY, average_earners_pia, colas

from bendpoint.agents.cohort.other_income import own_income, partner_in, unearned
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.rules import Change, current_law

approx = pytest.approx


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


def test_half_of_the_month_of_death_is_paid(household):
    worker = household.add(BORN, 1, dies="2060-06")
    before, after = household.under(), household.under(death_month_paid=0.5)
    assert after.paid(worker, 2060) - before.paid(worker, 2060) == approx(
        before.pia(worker, 2060) / 2, abs=DOLLAR
    )


@pytest.mark.parametrize(("lapses", "expected"), [("no", [0, 0, 0.005, 0.02]), ("yes", [0, 0, 0.02, 0.02])])
def test_a_cut_that_the_floor_blocks_is_taken_later_unless_it_lapses(lapses, expected):
    """COLAs of 0, 0.5, 3 and 3% less a point each: 1.5 points are blocked."""
    rules = current_law().changed(
        Change("cola_change", 2030, -0.01), Change("cola_change_lapses", 2030, lapses)
    )
    economy = economy_of(rules)
    economy.cola[2030:2034] = 0, 0.005, 0.03, 0.03
    assert law_table(rules, economy).cola[2030:2034] == approx(expected)


def test_one_whom_hardship_spares_works_as_under_current_law(household):
    """A later earliest age moves other people's work from the year of turning 62."""
    spared = [household.add(BORN, 0.4, claim_age=EARLY) for _ in range(4)]
    relief = {"hardship_years": 25, "hardship_full_below": 0.65, "hardship_none_above": 1.04}
    ages = {"full_retirement_age": 69, "earliest_retirement_age": 64}
    before, moved, relieved = (
        household.under(**rules).world.earnings[:, spared] for rules in ({}, ages, ages | relief)
    )
    assert (moved[62] > before[62]).any()
    assert (relieved == before).all()
