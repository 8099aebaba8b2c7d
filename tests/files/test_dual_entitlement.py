"""Benefits on two records, through `benefit`. Each amount is worked out from the section of POMS named.

Known PIAs are those of 2026, so the months of 2026 need no COLA. From 1960 on, the full age is 67.
"""

import pytest

from bendpoint.runs import benefit

RETIRED = {"birth_date": "1956-08-20", "pia": 2000, "claim": "2022-12"}  # at the full age, 66 and 4 months


def household(worker, *family, **options):
    return benefit(worker | {"family": list(family)}, **options)["household"]


def test_a_spouses_benefit_that_came_before_a_retirement_benefit_stays_as_it_was():
    """RS 00615.240. Her 40th credit comes in 2026, a year after a claim that was 48 months early."""
    wife = {"relation": "spouse", "birth_date": "1962-06-15", "claim": "2025-06", "stop_work": "2027-01"}
    wife["earnings"] = dict.fromkeys(map(str, [*range(2010, 2019), 2026]), 20_000)
    before, after = (household(RETIRED, wife, month=month).loc[1] for month in ("2026-01", "2026-11"))
    assert before.own_benefit == 0 < after.own_benefit < 700
    assert before.benefit == after.benefit == 700


def test_credits_on_a_reduced_benefit_come_out_of_the_spouses_excess():
    """RS 00615.694. 80% of her 500, and 1,000 - 500, make 900. Twelve credits raise her own part to 432."""
    wife = {"relation": "spouse", "birth_date": "1956-03-20", "pia": 500, "claim": "2019-07"}
    wife |= {"suspend": "2024-01", "resume": "2025-01"}
    paid = household(RETIRED, wife, month="2026-08").loc[1]
    assert (paid.own_benefit, paid.benefit) == (432, 900)


def test_a_widow_whose_disability_gives_way_to_early_retirement_is_no_longer_reduced():
    """RS 00615.350 B.2. Her disability benefit is whole until it ends, in the year of that claim too."""
    worker = {"birth_date": "1959-04-20", "pia": 3000, "death_date": "2023-05-05"}
    widow = {"relation": "widow", "birth_date": "1962-09-15", "pia": 1200, "onset_date": "2020-01-01"}
    widow |= {"survivor_claim": "2023-05", "recovery_month": "2026-03", "claim": "2026-06"}
    paid = [household(worker, widow, month=month).benefit[1] for month in ("2026-02", "2026-04", "2026-06")]
    kept = 1 - 0.285 * 76 / 84
    assert paid == [int(1200 + 1800 * kept), int(3000 * kept), 3000]


@pytest.mark.parametrize(
    ("month", "paid"),
    [("2026-04", [0, 0]), ("2026-05", [1500, 0]), ("2026-07", [1500, 350]), ("2026-08", [1500, 700])],
)
def test_a_spouses_own_earnings_are_charged_to_the_months_that_the_workers_leave(month, paid):
    """RS 02501.095 and 20 CFR 404.441. They are due 1,500 and 700.

    Each loses half of the pay over 24,480. His 8,800 take four months of both.
    Her 1,750 then take two and a half of hers.
    """
    worker = {"birth_date": "1962-05-12", "pia": 2000, "claim": "2025-05", "stop_work": 67}
    wife = {"relation": "spouse", "birth_date": "1962-05-12", "claim": "2025-05", "stop_work": 67}
    earners = worker | {"future_earnings": 42_080}, wife | {"future_earnings": 27_980}
    assert household(*earners, month=month).after_earnings_test.tolist() == paid


def test_a_month_cut_short_is_credited_to_a_spouse_who_is_paid_in_full_for_it():
    """RS 00615.482. His charge of 100 leaves 2,100 for January, of which her third is all of her 700.

    At the full age she is reduced for 47 months, and not for 48.
    """
    worker = {"birth_date": "1962-05-12", "pia": 2000, "claim": "2025-05", "stop_work": "2027-01"}
    wife = {"relation": "spouse", "birth_date": "1962-05-12", "claim": "2025-05"}
    worker |= {"future_earnings": 24_680}
    assert household(worker, wife, month="2026-01").after_earnings_test.tolist() == [1400, 700]
    steps = benefit(worker | {"family": [wife]}, month="2029-06")["steps"]
    assert "reduced for 47 months" in steps.how.iloc[-1]
