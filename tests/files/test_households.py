"""Real households through `benefit`. Each amount is worked out beside it from the section of the Act named.

Known PIAs are those of 2026, so the months of 2026 need no COLA. From 1960 on, the full age is 67.
"""

import pytest
from relatives import AT_62, DEAD, OLD_WIDOW, WORKER, child, married

from bendpoint.runs import benefit


def members(worker, *family, **options):
    return benefit(worker | {"family": list(family)}, **options)["household"].to_dict("records")


def totals(*household, **options):
    return [member["benefit"] for member in members(*household, **options)]


@pytest.mark.parametrize("born", ["1950-07-09", "1958-03-02", "1964-01-02"])
@pytest.mark.parametrize("pia", [412.3, 2000, 3999.9])
def test_a_known_pia_is_the_pia_of_2026(born, pia):
    """Each COLA skips a few dimes, so not every amount is an older worker's PIA."""
    [row] = benefit(pia=pia, born=born, claim=62, month="2026-06")["benefits"].itertuples()
    assert pia <= row.pia <= pia + 0.1 * (2026 - int(born[:4]) - 62) + 1e-6


def test_a_younger_workers_known_pia_moves_with_wages_as_a_record_does(write):
    record = write("year,earnings\n" + "".join(f"{year},42000\n" for year in range(2012, 2025)))
    as_if_62 = benefit(record, born="1964-01-02", claim=62)["benefits"].pia[0]
    from_record = benefit(record, born="1990-01-02")["benefits"].pia[0]
    assert benefit(pia=as_if_62, born="1990-01-02")["benefits"].pia[0] == pytest.approx(
        from_record, rel=0.001
    )


def test_a_known_pia_follows_a_reform_of_the_formula():
    """$900 lies below the first bend point, so a first factor of 45% halves it."""
    before, after = benefit(pia=900, born="1970-01-02", set={"pia_factor_1": 0.45})["benefits"].pia
    assert after == pytest.approx(before / 2, abs=0.5)


@pytest.mark.parametrize(
    ("own_pia", "own", "family"),
    [(0, 0, 650), (600, 420, 260), (1000, 700, 0)],  # 70% of one's own, and 65% of $1,000 less it
)
def test_dual_entitlement(own_pia, own, family):
    """Sections 202(k)(3) and 202(q)(3)."""
    _, spouse = members(WORKER, AT_62 | {"pia": own_pia})
    assert (spouse["own_benefit"], spouse["family_benefit"], spouse["benefit"]) == (own, family, own + family)
    assert ("own record is the larger" in spouse["reason"]) == (family == 0)


def test_the_worker_may_draw_on_the_spouses_record():
    low = {"birth_date": "1964-06-02", "pia": 600, "claim": 62}
    assert totals(low, {"relation": "spouse", "birth_date": "1958-03-02", "pia": 2000}) == [680, 2000]


def test_a_claim_as_a_spouse_is_a_claim_on_ones_own_record():
    """Section 202(r)."""
    tables = benefit(WORKER | {"family": [AT_62 | {"pia": 600, "claim": 70, "entitlement_month": "2026-06"}]})
    assert tables["household"].own_benefit[1] == 420
    assert "a claim as both, from 2026-06" in tables["benefits"].notes[0]


BEFORE_1954 = {"relation": "spouse", "birth_date": "1953-01-05", "entitlement_month": "2019-01"}


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"family": [AT_62 | {"pia": 1500, "claim": 70, "entitlement_month": "2026-06"}]}, "a claim as both"),
        ({"family": [BEFORE_1954 | {"pia": 1500, "claim": 70}]}, "could claim as a spouse alone"),
        ({"family": [AT_62 | {"claim": 60}]}, "cannot start before 2026-06"),
        ({"survivor_claim": 60}, "The survivor's claim changes nothing"),
        ({"pia": None, "earnings": {1960: 900, 1990: 900}}, "Pay for 1960 falls before age 10"),
    ],
)
def test_what_is_given_but_cannot_hold_is_noted(changes, note):
    assert note in benefit(WORKER | changes)["benefits"].notes[0]


@pytest.mark.parametrize(
    ("claim", "widow"),
    [
        (62, 1650),  # he had 71.67%, so the limit is 82.5% (section 202(e)(2)(D))
        ("2023-11", 1866),  # he had 93.33%
        (None, 2000),
    ],
)
def test_the_widows_limit(claim, widow):
    assert totals(DEAD | {"claim": claim}, OLD_WIDOW) == [0, widow]


@pytest.mark.parametrize(("claim", "widow"), [("2025-05", 2080), (None, 2160)])
def test_a_widow_inherits_the_credits_earned(claim, widow):
    """Section 202(e)(2)(C): 6 months to the claim, or 12 to the death, at 2/3% each."""
    assert totals(DEAD | {"claim": claim, "death_date": "2025-11-10"}, OLD_WIDOW) == [0, widow]


def test_an_entitlement_before_the_death_is_the_workers_own_claim():
    assert totals(DEAD | {"entitlement_month": "2020-03"}, OLD_WIDOW) == [0, 1650]


def test_a_widow_takes_one_benefit_and_later_the_other():
    """71.5% at 60 (section 202(q)), and then her own with 24% in credits, which is larger."""
    widow = {"birth_date": "1966-06-02", "pia": 2000, "claim": 70, "survivor_claim": 60}
    late = {"relation": "spouse", "birth_date": "1958-03-02", "pia": 2000, "death_date": "2024-11-10"}
    assert totals(widow, late) != totals(widow, late, month=60) == [1430, 0]
    [her, _] = members(widow, late)
    assert (her["benefit"], her["family_benefit"]) == (int(1.24 * her["own_pia"]), 0)


def test_a_disability_benefit_goes_on_into_retirement_and_to_survivors():
    """Sections 202(a)(3) and 215(a)(2): one PIA, with 24 computation years for 29 elapsed."""
    worker = {"birth_date": "1958-03-02", "earnings": dict.fromkeys(range(1985, 2009), 40_000)}
    worker |= {"onset_date": "2009-05-01", "benefit_month": "2024-11"}
    cases = [
        {"benefit_month": "2024-10"},
        {"kind": "retirement"},
        {"claim": 70},
        {"death_date": "2024-11-20"},
    ]
    rows = [benefit(worker | more)["benefits"].iloc[0] for more in cases]
    assert len({(row.pia, row.eligibility_year, row.computation_years) for row in rows[:2] + rows[3:]}) == 1
    assert (rows[0].eligibility_year, rows[0].computation_years) == (2009, 24)
    assert [row.benefit for row in rows[:3]] == [int(rows[0].pia)] * 3


def test_a_spouse_may_be_disabled_and_recover():
    spouse = {"relation": "spouse", "birth_date": "1975-01-10", "pia": 1200, "onset_date": "2025-12-01"}
    assert [totals(WORKER, spouse, month=month)[1] for month in ("2026-04", "2026-05")] == [0, 1200]
    assert totals(WORKER, spouse | {"recovery_month": "2026-06"})[1] == 0


def test_a_disabled_spouse_may_claim_the_excess_at_62():
    """Section 202(q)(3)(C): the disability benefit stays whole, and 65% of the $400 over it is added."""
    assert totals(WORKER, AT_62 | {"pia": 600, "onset_date": "2025-12-01"}) == [2000, 860]


def test_a_widow_who_was_disabled_first_is_reduced_on_the_excess_and_only_until_the_full_age():
    """Section 202(q)(3)(C) and POMS RS 00615.595: her $1,200, and 71.5% of the $800 over it."""
    widow = {"relation": "widow", "birth_date": "1966-06-02", "pia": 1200, "survivor_claim": 60}
    disabled_first, disabled_later = (widow | {"onset_date": day} for day in ("2025-12-01", "2026-02-01"))
    assert totals(DEAD, disabled_first)[1] == 1772
    assert totals(DEAD, disabled_later, month="2026-08")[1] == 1430
    unreduced = totals(DEAD, OLD_WIDOW, month="2033-06")
    assert totals(DEAD, disabled_first, month="2033-05") < unreduced
    assert totals(DEAD, disabled_first, month="2033-06") == unreduced


def test_a_widows_disability_must_begin_within_seven_years_of_the_death_or_of_a_childs_care():
    """Section 202(e)(4)."""
    dead = DEAD | {"death_date": "2018-06-10"}
    widow = {"relation": "widow", "birth_date": "1970-01-10", "survivor_claim": 55}
    in_time, late = (widow | {"onset_date": day} for day in ("2025-06-30", "2025-07-01"))
    assert "over seven years after the death" in members(dead, late)[1]["reason"]
    assert totals(dead, late, child("2003-01-10"))[1] == totals(dead, in_time)[1] > totals(dead, late)[1] == 0


@pytest.mark.parametrize(("wedding", "dollars"), [("2025-06", 1430), ("2025-05", 0)])
def test_a_disabled_widow_may_marry_again_from_50(wedding, dollars):
    """Section 202(e)(3)(B)."""
    widow = {
        "relation": "widow",
        "birth_date": "1975-06-02",
        "onset_date": "2025-01-01",
        "survivor_claim": 50,
    }
    assert totals(DEAD, widow | {"remarriage_month": wedding})[1] == dollars


def test_what_a_child_with_a_benefit_of_her_own_cannot_be_paid_goes_to_the_others():
    """20 CFR 404.403(a)(5). A maximum of 150% leaves $500, of which her own $400 displaces her half."""
    worker, spouse = WORKER | {"pia": 1000}, {"relation": "spouse", "birth_date": "1955-01-10"}
    disabled = child("2004-01-10", onset_date="2025-12-01")
    assert totals(worker, spouse, disabled)[1:] == [250, 250]
    assert totals(worker, spouse, disabled | {"pia": 400})[1:] == [500, 400]


@pytest.mark.parametrize(
    ("relative", "dollars"),
    [
        (child("2010-01-10"), 1000),
        (child("2007-09-10"), 1000),  # 18, and taken to be in school until the summer
        (child("2007-07-10", leaves_school_month="2027-01"), 1000),
        (child("1990-01-10", onset_date="2011-12-01"), 1000),
        ({"relation": "divorced_spouse", "birth_date": "1955-01-10"}, 1000),
    ],
)
def test_who_qualifies(relative, dollars):
    assert totals(WORKER, relative) == [2000, dollars]


@pytest.mark.parametrize(
    ("worker", "relative", "reason"),
    [
        (WORKER, child("2000-01-10"), "too old from 2018-07"),
        (WORKER, child("2008-01-10", leaves_school_month="2025-07"), "too old from 2026-01"),
        (WORKER, child("2007-02-10", leaves_school_month="2027-01"), "too old from 2026-05"),
        (WORKER, child("1990-01-10", onset_date="2012-02-01"), "began after turning 22"),
        (WORKER, child("1990-01-10", onset_date="1990-01-10", recovery_month="2020-01"), "ended in 2020-01"),
        (WORKER, child("2027-01-10"), "not yet born"),
        (WORKER, child("2015-01-10", entitlement_month="2026-07"), "not claimed until 2026-07"),
        (WORKER, AT_62 | {"birth_date": "1964-06-03"}, "too young until 2026-07"),
        (WORKER, AT_62 | {"claim": 63}, "not claimed until 2027-06"),
        (WORKER, AT_62 | {"death_date": "2026-06-30"}, "died in 2026-06"),
        (WORKER, {"relation": "spouse_with_child", "birth_date": "1980-01-10"}, "no child under 16 listed"),
        (WORKER, married("2025-09"), "married for under a year"),
        (WORKER, married("2027-01"), "not married until 2027-01"),
        (WORKER, married("1990-01", divorce_month="1999-12"), "under ten years"),
        (WORKER, married("1980-01", divorce_month="1999-12", remarriage_month="2020-01"), "married again"),
        (
            WORKER | {"claim": 70},
            AT_62,
            "the worker is not entitled (benefits are not claimed until 2028-03)",
        ),
        (WORKER | {"pia": 0}, AT_62, "not insured"),
        (DEAD, OLD_WIDOW | {"birth_date": "1966-07-10"}, "too young until 2026-07"),
        (DEAD, OLD_WIDOW | {"entitlement_month": "2026-09"}, "not claimed until 2026-09"),
        (DEAD, OLD_WIDOW | {"wedding_month": "2024-06"}, "under nine months"),
        (DEAD, OLD_WIDOW | {"birth_date": "1966-01-10", "remarriage_month": "2025-06"}, "before 60"),
        (DEAD | {"pia": 0}, OLD_WIDOW, "died uninsured"),
    ],
)
def test_who_does_not_qualify_gets_nothing_and_the_reason(worker, relative, reason):
    tables = benefit(worker | {"family": [relative]})
    assert (tables["family"].benefit[0], tables["household"].benefit[1]) == (0, 0)
    assert reason in tables["family"].reason[0]
    assert reason in tables["benefits"].notes[0]


def test_those_who_do_not_qualify_take_no_part_of_the_family_maximum():
    assert totals(DEAD, OLD_WIDOW, child("1985-01-10"), child("1988-01-10")) == [0, 2000, 0, 0]


def test_a_former_spouse_need_not_wait_for_the_workers_claim():
    """Section 202(b)(4)."""
    former = AT_62 | {"relation": "divorced_spouse"}
    assert totals(WORKER | {"claim": 70}, former) == [0, 650]


def test_a_young_spouse_is_paid_for_the_care_of_a_child_under_16_or_disabled():
    """Sections 202(b)(1)(B) and 202(s)(1). The maximum leaves the two the same share."""
    spouse = {"relation": "spouse", "birth_date": "1980-01-10"}
    _, carer, young = totals(WORKER, spouse, child("2015-01-10"))
    assert 0 < carer == young < 1000
    assert totals(WORKER, spouse, child("2010-01-10")) == [2000, 0, 1000]
    disabled = child("2000-01-10", onset_date="2000-01-10")
    assert totals(WORKER, spouse | {"relation": "spouse_with_child"}, disabled) == [2000, carer, young]
    assert totals(WORKER, spouse, child("2015-01-10", other_parent="none")) == [2000, 0, 1000]


def test_a_child_draws_on_the_parent_whose_record_pays_more():
    mother = {"relation": "spouse", "id": "Ann", "birth_date": "1958-03-02", "pia": 3000}
    assert totals(WORKER, mother, child("2012-01-10", other_parent="Ann")) == [2000, 3000, 1500]


def test_a_claim_before_insured_status_starts_with_it():
    worker = {"birth_date": "1960-03-02", "earnings": dict.fromkeys(range(2016, 2026), 30_000), "claim": 62}
    [row] = benefit(worker, month="2026-06")["benefits"].itertuples()
    assert (totals(worker), row.reduction_months) == ([0], 17)  # the 40th credit is that of October 2025
    assert "the retirement benefit from 2025-10" in row.notes


def test_the_earnings_test_withholds_whole_months_from_the_family_and_gives_them_back():
    """Section 203(f): half of the $10,000 over 2026's $24,480 takes $1,400 + $1,000 twice, and then $200."""
    worker = {"birth_date": "1964-01-02", "pia": 2000, "claim": 62, "future_earnings": 34_480}
    worker |= {"stop_work": "2027-01", "family": [child("2012-01-10")]}
    paid = [benefit(worker, month=f"2026-0{month}")["household"] for month in (2, 3, 4)]
    assert [each.after_earnings_test.sum() for each in paid] == [0, 2200, 2400]
    assert [each.benefit.sum() for each in paid] == [2400] * 3
    later = benefit(worker, month=67)
    [row] = later["household"].head(1).itertuples()
    assert row.after_earnings_test == int(row.own_pia * (1 - 0.2 - 21 * 5 / 1200))  # 57 months, not 60
    assert "withholds all or part of 3 months' benefits" in later["benefits"].notes[0]


@pytest.mark.parametrize(("month", "paid"), [("2026-06", 0), ("2026-07", 1400)])
def test_no_month_after_work_stops_is_withheld(month, paid):
    """The grace year of section 203(f)(1)(E). Half a year's pay would take over two years' benefits."""
    asked = {"born": "1964-01-02", "claim": 62, "future_earnings": 200_000, "stop_work": "2026-07"}
    assert benefit(pia=2000, month=month, **asked)["benefits"].after_earnings_test[0] == paid


def test_a_first_benefit_for_december_meets_the_years_earnings_test():
    carer = {"relation": "spouse", "birth_date": "1985-01-10", "earnings": {2025: 200_000, 2026: 200_000}}
    worker = {"birth_date": "1984-01-10", "pia": 2000, "death_date": "2025-12-05"}
    _, widow, _ = members(worker, carer, child("2020-01-10"))
    assert (widow["benefit"], widow["after_earnings_test"]) == (1500, 0)


def test_every_claiming_month_gives_what_a_claim_in_it_does():
    asked = {"born": "1970-05-20", "salary": 70_000}
    months = benefit(**asked)["claiming_months"].set_index("month").benefit
    assert (len(months), months.index[0], months.index[-1]) == (96, "2032-06", "2040-05")
    for month in months.index[::19]:
        assert months[month] == benefit(claim=month, **asked)["benefits"].benefit[0]
