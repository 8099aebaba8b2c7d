"""A reform's rules for spouses, survivors and children, each as a person and the amount owed.

Expected amounts are worked out from the rule's own terms, or from the same person's under current law.
"""

import pytest
from by_hand import BORN, DOLLAR, average_earners_pia, colas

approx = pytest.approx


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


def test_a_disabled_worker_converted_at_62_is_paid_by_oasi_with_the_family(household):
    worker, wife = household.add(BORN, 1, range(22, 50), onset="2030-01"), household.add(BORN, 1, sex=1)
    child = household.add_child("2029-01", worker, wife)
    after = household.under(conversion_reduction=0.5)
    assert [after.kind(worker, year).name for year in (2041, 2043)] == ["DISABLED_WORKER", "RETIRED_WORKER"]
    assert [after.kind(child, year).name for year in (2041, 2043)] == [
        "CHILD_OF_DISABLED",
        "CHILD_OF_RETIRED",
    ]
