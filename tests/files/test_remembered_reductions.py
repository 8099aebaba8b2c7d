"""What an entitlement remembers, through `benefit`. Each amount is worked out from the source named.

Known PIAs are those of 2026, so the months of 2026 need no COLA. From 1960 on, the full age is 67, and from
1962 a widow(er)'s is too. POMS is SSA's Program Operations Manual System.
"""

import pandas as pd
import pytest

from bendpoint.runs import InputError, benefit

LATE_WORKER = {"birth_date": "1959-04-20", "pia": 3000, "death_date": "2023-05-05"}
RETIRED = {"birth_date": "1956-08-20", "pia": 2000, "claim": "2022-12"}  # at the full age, 66 and 4 months


def household(worker, *family, **options):
    return benefit(worker | {"family": list(family)}, **options)["household"]


def test_a_divorce_leaves_a_spouses_reduction_as_it_was():
    """Section 202(q)(6). 48 months early: 36 x 25/36% + 12 x 5/12% = 30% off 1,000."""
    wife = {"relation": "spouse", "birth_date": "1962-06-15", "claim": "2025-06", "wedding_month": "2000-01"}
    divorced = wife | {"relation": "divorced_spouse", "divorce_month": "2026-03"}
    assert [household(RETIRED, one, month="2026-08").benefit[1] for one in (wife, divorced)] == [700, 700]


@pytest.mark.parametrize("claim", [{"claim": "2026-01"}, {"entitlement_month": "2026-01"}])
def test_no_month_with_a_child_in_care_is_reduced(claim):
    """20 CFR 404.410(b). So she gets what the child does."""
    worker = RETIRED | {"pia": 2200}
    wife, child = (
        {"relation": "spouse", "birth_date": "1963-10-15"},
        {"relation": "child", "birth_date": "2015-02-02"},
    )
    paid = household(worker, wife | claim, child, month="2026-08").benefit
    assert paid[1] == paid[2] > 0


def test_a_widow_with_a_child_in_care_gets_a_mothers_share_and_credit_for_those_months():
    """POMS RS 00615.340. 75% of 3,000 for 12 months, and from 62 a reduction of 72/84 of 28.5%: 2,267."""
    widow = {"relation": "widow", "birth_date": "1964-05-15", "survivor_claim": "2024-05"}
    child = {"relation": "child", "birth_date": "2009-05-20", "leaves_school_month": "2025-06"}
    caring = household(LATE_WORKER, widow, child, month="2025-01")
    assert caring.benefit[1] == caring.benefit[2]
    assert [
        household(LATE_WORKER, widow, child, month=each).benefit[1] for each in ("2026-04", "2026-05")
    ] == [2145, 2267]


def test_a_widows_withheld_months_are_credited_at_62_in_the_benefit_itself():
    """POMS RS 00615.582. 8 + 12 months withheld leave 64 of 84: 3,000 x (1 - 0.285 x 64/84) = 2,348."""
    widow = {
        "relation": "widow",
        "birth_date": "1964-05-15",
        "survivor_claim": "2024-05",
        "stop_work": "2026-01",
    }
    widow["earnings"] = {2024: 150_000, 2025: 150_000}
    tables = benefit(LATE_WORKER | {"family": [widow]}, month="2026-05")
    assert tables["household"].loc[1, ["benefit", "after_earnings_test"]].tolist() == [2348, 2348]
    assert "reduced for 64 months" in tables["steps"].how.iloc[-1]
    assert household(LATE_WORKER, widow, month="2026-04").benefit[1] == 2145


def test_a_workers_withheld_months_are_in_the_benefit_from_the_full_age():
    """Section 202(q)(7). 34 months early, less 10 + 12 withheld: 12 x 5/9% off the PIA."""
    pay = {str(year): 60_000 for year in range(1985, 2023)} | {"2023": 200_000, "2024": 200_000}
    worker = {"birth_date": "1959-03-20", "earnings": pay, "claim": "2023-03", "stop_work": "2025-01"}
    [row] = benefit(worker, month="2026-02")["benefits"].itertuples()
    assert (row.reduction_months, row.benefit) == (12, int(row.pia * (1 - 12 / 180)))


def test_a_widow_who_retired_before_her_disability_is_reduced_on_the_whole():
    """POMS RS 00615.476. 42 of 84 months: 3,000 x (1 - 0.1425) = 2,572."""
    worker = {"birth_date": "1955-01-20", "pia": 3000, "claim": "2021-03", "death_date": "2026-03-05"}
    widow = {"relation": "widow", "birth_date": "1962-09-15", "pia": 1200, "claim": "2024-11"}
    widow |= {"onset_date": "2025-03-01", "survivor_claim": "2026-03"}
    assert household(worker, widow, month="2026-08").benefit[1] == 2572


def test_a_disabled_widow_who_recovers_waits_until_60():
    """Section 202(e)(1)."""
    widow = {"relation": "disabled_widow", "birth_date": "1966-08-15", "entitlement_month": "2023-05"}
    widow |= {"onset_date": "2021-01-01", "recovery_month": "2026-02"}
    paid = [household(LATE_WORKER, widow, month=month) for month in ("2026-01", "2026-05", "2026-08")]
    assert [each.benefit[1] for each in paid] == [2145, 0, 2145]
    assert "ended in 2026-02" in paid[1].reason[1]


@pytest.mark.parametrize(("divorce", "paid"), [("2024-06", 0), ("2024-02", 1000), ("2025-11", 1000)])
def test_a_former_spouse_bears_the_workers_test_for_two_years_unless_he_had_claimed(divorce, paid):
    """Section 203(b)(2)."""
    worker = {
        "birth_date": "1962-05-12",
        "pia": 2000,
        "claim": "2025-09",
        "future_earnings": 150_000,
        "stop_work": 67,
    }
    wife = {"relation": "divorced_spouse", "birth_date": "1957-01-15", "claim": "2025-09"}
    wife |= {"wedding_month": "1985-01", "divorce_month": divorce}
    assert household(worker, wife, month="2026-03").after_earnings_test[1] == paid


@pytest.mark.parametrize(("pay", "paid"), [(26_481, [1000, 500]), (24_681, [1500, 900])])
def test_a_month_cut_short_is_shared_by_unreduced_benefits_up_to_what_each_is_due(pay, paid):
    """20 CFR 404.439 and 404.440. They are due 1,500 and 1,000, and share as 2 to 1.

    The charge is half of the pay over $24,480, down to a dollar (section 203(f)(3)): 1,000 or 100.
    """
    worker = {
        "birth_date": "1962-05-12",
        "pia": 2000,
        "claim": "2025-05",
        "future_earnings": pay,
        "stop_work": 67,
    }
    wife = {"relation": "spouse", "birth_date": "1957-01-15", "claim": "2025-05"}
    assert household(worker, wife, month="2026-01").after_earnings_test.tolist() == paid


@pytest.mark.parametrize(("month", "paid"), [("2026-04", 2250), ("2026-05", 0)])
def test_a_pupil_is_paid_for_two_months_after_turning_19(month, paid):
    """Section 202(d)(7)(D)."""
    pupil = {"relation": "child", "birth_date": "2007-02-10", "leaves_school_month": "2026-07"}
    assert household(LATE_WORKER, pupil, month=month).benefit[1] == paid


@pytest.mark.parametrize(("childs_birth", "years"), [("2021-03-01", 4), ("2024-03-01", 6)])
def test_a_young_disabled_parent_drops_years_at_home_with_a_child_under_3(childs_birth, years):
    """Section 215(b)(2)(A). 7 elapsed years, less 1, less 2 of the 3 without pay."""
    earnings = {2019: 30_000, 2020: 30_000, 2021: 0, 2022: 0, 2023: 0, 2024: 30_000, 2025: 30_000}
    worker = {"birth_date": "1997-06-15", "onset_date": "2026-01-01", "earnings": earnings}
    worker["family"] = [{"relation": "child", "birth_date": childs_birth}]
    assert benefit(worker)["benefits"].computation_years[0] == years


def test_a_suspension_earns_credits_on_a_reduced_benefit():
    """POMS RS 00615.692. 36 months early and 44 suspended: 2,000 x 0.8 x (1 + 44 x 2/3%) = 2,069."""
    terms = {"pia": 2000, "born": "1956-03-20", "claim": "2019-07", "suspend": "full"}
    assert benefit(**terms)["benefits"].loc[0, ["benefit_month", "benefit"]].tolist() == ["2026-03", 2069]
    assert "suspended until 2026-03" in benefit(**terms, month="2026-02")["household"].reason[0]


def test_a_suspension_stops_the_family_but_for_a_former_spouse():
    """Section 202(z)(3)."""
    wife = {"relation": "spouse", "birth_date": "1955-01-15", "claim": "2022-12"}
    former = {"relation": "divorced_spouse", "birth_date": "1954-03-15", "claim": "2022-12"}
    worker = RETIRED | {"suspend": "2026-01", "resume": "2026-04"}
    assert household(worker, wife, former, month="2026-03").benefit.tolist() == [0, 0, 1000]
    assert household(worker, wife, former, month="2026-04").benefit.tolist() == [2000, 1000, 1000]
    assert household(worker, wife, former, month="2026-08").benefit[0] == 2040  # three credits, at 70


@pytest.mark.parametrize(
    "terms", [{"suspend": 65}, {"suspend": 70}, {"resume": 69}, {"suspend": 69, "resume": 68}]
)
def test_a_suspension_outside_its_ages_is_refused(terms):
    with pytest.raises(InputError, match="suspen"):
        benefit(pia=2000, born="1964-03-20", claim=62, **terms)


@pytest.mark.shared
def test_every_household_of_the_shared_cases_is_right(shared_data):
    folder = shared_data / "household-cases"
    for case in pd.read_csv(folder / "cases.csv").itertuples():
        members = benefit(folder / case.file, announced=False)["household"].set_index("member")
        assert members.loc[case.member, case.column] == case.expected, case.file
