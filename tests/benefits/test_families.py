"""Rules that SSA's calculator does not apply. Each amount is worked from the section of the Act named.

Everyone here has a full retirement age of 67 and earns delayed credits of 8% a year. A year's payments are
for December to November, so they are twelve equal ones.
"""

from fractions import Fraction as F
from math import ceil, floor

import pytest

from bendpoint.institutions.benefits.kinds import Kind


def dime(amount, share=1):
    return F(floor(10 * F(str(amount)) * share), 10)


def dollars(amount, share=1):
    return floor(dime(amount, share))


def after_colas(amount, years):
    """The Trustees' 2.4% a year, rounded down to the dime each time (section 215(i))."""
    for _ in range(years):
        amount = dime(amount, F(1024, 1000))
    return amount


def couple(household, his=1.2, hers=0.0, his_claim=67, her_claim=67, he_dies=None, divorce=None):
    him = household.add("1965-03", his, claim_age=his_claim, dies=he_dies)
    her = household.add("1965-03", hers, claim_age=her_claim, sex=1)
    household.marry(him, her, "1990-06", divorce)
    return him, her


@pytest.mark.parametrize(
    ("his_claim", "her_share"),
    [(63, F(825, 1000)), (66, F(14, 15)), (67, 1), (70, F(124, 100))],
    ids=["limit of 82.5%", "limit of his own benefit", "full", "inherited credits"],
)
def test_a_widow_gets_what_his_claim_left_her(household, his_claim, her_share):
    """Section 202(e)(2)(C) and (D)."""
    him, her = couple(household, his_claim=his_claim, he_dies="2040-05")
    result = household.under()
    assert result.monthly(her, 2043) == dollars(after_colas(result.pia(him, 2040), 3), her_share)
    assert result.kind(her, 2043) == Kind.WIDOW


def test_a_widow_inherits_the_credits_of_one_who_died_before_claiming(household):
    """Section 202(e)(2)(C): 18 months from 2032-03 to his death, at 2/3% each."""
    him, her = couple(household, his_claim=70, he_dies="2033-09")
    result = household.under()
    assert result.monthly(her, 2035) == dollars(after_colas(result.pia(him, 2033), 2), F(112, 100))


def test_a_dually_entitled_wife_gets_her_own_benefit_and_the_reduced_excess(household):
    """Sections 202(k)(3) and 202(q)(3): 36 months early cost her own benefit 20%, and the excess 25%."""
    him, her = couple(household, his=2.0, hers=0.2, his_claim=63, her_claim=64)
    result = household.under()
    own, half = result.pia(her, 2035), dime(result.pia(him, 2035), F(1, 2))
    assert result.monthly(her, 2035) == floor(dime(own, F(8, 10)) + dime(half - dime(own), F(3, 4)))
    assert result.kind(her, 2035) == Kind.RETIRED_WORKER_AND_SPOUSE


def test_a_dually_entitled_widow_gets_the_larger_benefit_only(household):
    """Section 202(k)(3)."""
    him, her = couple(household, his=2.0, hers=1.0, he_dies="2040-05")
    result = household.under()
    assert result.monthly(her, 2039) == dollars(result.pia(her, 2039))
    assert result.monthly(her, 2041) == dollars(after_colas(result.pia(him, 2040), 1))
    assert result.kind(her, 2041) == Kind.RETIRED_WORKER_AND_WIDOW


def test_deemed_filing_leaves_no_spouse_benefit_while_waiting_for_credits(household):
    """Section 202(r). At 70 her credits use up part of the excess: the total is still half his PIA."""
    him, her = couple(household, his=2.0, hers=0.2, her_claim=70)
    result = household.under()
    assert result.paid(her, 2034) == 0
    assert result.monthly(her, 2037) == dollars(result.pia(him, 2037), F(1, 2))


def test_the_excess_is_reduced_from_when_he_claims_and_not_from_when_she_did(household):
    """Section 202(q)(3)(B): she is at her full age by then."""
    him, her = couple(household, his=2.0, hers=0.2, her_claim=64)
    result = household.under()
    assert result.monthly(her, 2031) == dollars(result.pia(her, 2031), F(8, 10))
    own = result.pia(her, 2035)
    assert result.monthly(her, 2035) == floor(
        dime(own, F(8, 10)) + dime(result.pia(him, 2035), F(1, 2)) - dime(own)
    )


@pytest.mark.parametrize(("divorce", "share"), [("2000-06", F(1, 2)), ("2000-05", 0)])
def test_a_divorced_spouse_needs_ten_years_of_marriage(household, divorce, share):
    """Section 216(d). He has not claimed yet, which section 202(b)(4) allows."""
    him, her = couple(household, his_claim=70, divorce=divorce)
    result = household.under()
    assert result.monthly(her, 2034) == dollars(result.pia(him, 2034), share)


@pytest.mark.parametrize(("wedding", "is_paid"), [("2025-02", False), ("2025-04", True)])
def test_remarriage_before_60_ends_a_widows_claim(household, wedding, is_paid):
    """Section 202(e)(3)."""
    _, her = couple(household, he_dies="2020-01")
    household.marry(her, household.add("1966-01"), wedding)
    assert (household.under().paid(her, 2035) > 0) == is_paid


def test_a_second_marriage_bars_a_divorced_spouse_only_while_it_lasts(household):
    """Section 202(b)(1)(C). She is past her full age when it ends, so nothing is taken off for age."""
    him, her = couple(household, his_claim=63, her_claim=63, divorce="2005-06")
    household.marry(her, household.add("1966-01"), "2010-01", divorce="2033-12")
    result = household.under()
    assert result.paid(her, 2033) == 0
    assert result.monthly(her, 2034) == dollars(result.pia(him, 2034), F(1, 2))


def test_a_second_marriage_bars_a_widowed_mother_only_while_it_lasts(household):
    """Section 202(g)(1)(A). She and one child are within the family maximum, so each gets 75%."""
    him, her = household.add("1985-03", 1.0, dies="2027-05"), household.add("1985-03", sex=1)
    household.marry(him, her, "2015-06")
    household.marry(her, household.add("1986-01"), "2029-12", divorce="2032-12")
    child = household.add_child("2025-01", him, her)
    result = household.under()
    assert result.paid(her, 2030) == result.paid(her, 2032) == 0
    for year in (2029, 2033):
        assert result.paid(her, year) == result.paid(child, year) > 0


def test_the_earnings_test_withholds_and_the_full_age_gives_back(household):
    """Sections 203(f) and 202(q)(7): $1 for each whole $2, and each month withheld leaves the reduction."""
    worker = household.add("1965-01", 1.0, claim_age=63)
    household.earnings[worker, 64] = 0.5
    household.earnings[worker, 65] = 0.25  # under the exempt amount
    result = household.under()
    year = result.law[2029]
    charge, monthly = (0.5 * year.awi - year.exempt_amount) // 2, dollars(result.pia(worker, 2029), F(3, 4))
    assert result.paid(worker, 2029) == pytest.approx(12 * monthly - charge, abs=0.01)
    assert result.monthly(worker, 2030) == dollars(result.pia(worker, 2030), F(3, 4))
    months_early = 48 - ceil(charge / monthly)
    assert 36 < months_early < 48
    assert result.monthly(worker, 2034) == dollars(
        result.pia(worker, 2034), F(8, 10) - F(months_early - 36, 240)
    )


def test_the_year_of_the_full_age_has_a_milder_test_on_the_months_before_it(household):
    """Section 203(f)(3): $1 for each $3 of what is earned from January to June."""
    worker = household.add("1965-07", 1.0, claim_age=64)
    household.earnings[worker, 67] = 2.0
    result = household.under()
    year = result.law[2032]
    due = 12 * dollars(result.pia(worker, 2032), F(8, 10))
    withheld = (year.awi - year.final_year_exempt_amount) // 3
    months = ceil(12 * withheld / due)
    # July to November.
    raised = 5 * (dollars(result.pia(worker, 2032), F(8, 10) + F(months, 180)) - due // 12)
    assert result.paid(worker, 2032) == pytest.approx(due - withheld + raised, abs=0.01)


def test_a_disabled_worker_converts_at_the_full_age_with_no_reduction(household):
    """Sections 202(a)(3) and 215(a)(2): the PIA stays that of the disability."""
    worker = household.add("1975-03", 1.0, ages=range(22, 55), claim_age=62.5, onset="2030-01")
    result = household.under()
    # Five months' wait, paid in arrears.
    assert result.paid(worker, 2030) == 6 * dollars(result.pia(worker, 2030))
    assert (result.kind(worker, 2041), result.kind(worker, 2043)) == (
        Kind.DISABLED_WORKER,
        Kind.RETIRED_WORKER,
    )
    assert result.monthly(worker, 2045) == floor(after_colas(result.pia(worker, 2030), 15))


def test_the_freeze_takes_years_of_disability_out_of_the_retirement_computation(household):
    """Section 215(b)(2)(B): 40 elapsed years, less 10 disabled, less 5."""
    worker = household.add("1975-03", 1.0, ages=range(22, 55), onset="2010-01", recovery="2019-06")
    assert household.under().world.amounts[0, worker].computation_years == 25


def test_survivors_share_the_family_maximum(household):
    """Section 203(a)(2): 150%, 272% and 134% of the PIA's first three bands. Three children ask 225%."""
    him = household.add("1990-01", 1.0, ages=range(22, 40), dies="2030-06")
    children = [household.add_child(f"{year}-01", him) for year in (2020, 2022, 2024)]
    result = household.under()
    pia, (first, second, third) = result.pia(him, 2030), result.law[2030].family_bends
    assert second < pia < third
    maximum = 1.5 * first + 2.72 * (second - first) + 1.34 * (pia - second)
    assert [result.monthly(child, 2031) for child in children] == pytest.approx(
        [1.024 * maximum / 3] * 3, abs=1
    )
    assert result.monthly(children[2], 2041) == dollars(after_colas(pia, 11), F(3, 4))
    assert result.paid(children[2], 2043) == 0


def test_the_survivor_option_pays_three_quarters_of_the_couples_benefits(household):
    him, her = couple(household, his=1.0, hers=1.0, he_dies="2040-05")
    result = household.under(survivor_couple_share=0.75)
    assert result.pia(him, 2040) == result.pia(her, 2040)
    assert result.monthly(her, 2041) == floor(1.5 * result.pia(her, 2041))


def test_a_spouse_who_is_not_lawfully_present_draws_on_no_record(household):
    """Section 214(c) bars one's own record, and section 202(y) every payment."""
    him, her = couple(household, hers=0.1)
    result = household.under()
    assert result.monthly(her, 2035) == pytest.approx(dollars(result.pia(him, 2035), F(1, 2)), abs=1)
    household.people[her].authorized = False
    assert household.under().paid(her, 2035) == 0


def test_a_disabled_adult_child_draws_until_the_disability_ends(household):
    """Section 202(d)(1)(G): the benefits for December to May are the last."""
    parent = household.add("1965-03", 1.0)
    child = household.add_child("1995-01", parent)
    household.people[child].disabled_child, household.people[child].recovery = True, 12 * 2040 + 5
    result = household.under()
    paid = [
        result.paid(child, year) / dollars(result.pia(parent, year), F(1, 2)) for year in (2039, 2040, 2041)
    ]
    assert paid == [12, 6, 0]


def test_orphans_draw_on_both_parents_maximums_together(household):
    """Section 203(a)(3)(A). Three quarters each is twice one PIA and more, which no single maximum allows."""
    parents = [household.add("1990-03", 1.0, range(22, 45), sex=sex, dies="2035-06") for sex in (0, 1)]
    children = [household.add_child(f"{year}-05", *parents) for year in (2028, 2029, 2030)]
    found = household.under()
    share = dollars(found.pia(parents[0], 2037), F(3, 4))
    assert [found.monthly(child, 2037) for child in children] == [share] * 3


def test_disability_after_early_retirement_is_reduced_only_for_the_months_drawn(household):
    """Section 202(q)(2). Retired from April 2027; an onset in April 2028 entitles from September."""
    worker = household.add("1965-03", 1.0, claim_age=62 + 1 / 12, onset="2028-04")
    found = household.under()
    assert found.kind(worker, 2030) == Kind.DISABLED_WORKER
    for year in (2030, 2035):  # before and after the full age
        assert found.monthly(worker, year) == dollars(found.pia(worker, year), 1 - 17 * F(5, 900))
