"""One cohort's accounts, against sums worked one member at a time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.agents.accounts.members import AGE, Members
from bendpoint.agents.accounts.personal import personal_accounts, personal_contributions
from bendpoint.agents.accounts.pool import cohort_pool
from bendpoint.agents.accounts.savings import accumulate
from bendpoint.institutions.funded.account_terms import contribution_caps, stock_shares
from bendpoint.institutions.funded.markets import Returns
from bendpoint.institutions.rules import Change, current_law
from bendpoint.runs import InputError

CPI = 1.02 ** AGE.astype(float)
GROWTH = np.full(len(AGE), 1.07)


def rules_with(**terms):
    return current_law().changed(*(Change(name, 2027, value) for name, value in terms.items()))


def cohort(seed, size=40):
    random = np.random.default_rng(seed)
    members = Members(random.uniform(1, 3, size), random.uniform(62, 70, size), random.uniform(25, 110, size))
    return members, random.uniform(0, 1e5, (size, len(AGE))) * (AGE >= 20)


def accounts(members, earnings, stocks=0.09, **terms):
    rules = rules_with(account_rate=0.04, **terms)
    returns = Returns(*np.outer([stocks, stocks, 0.05, 0.02], np.ones(len(AGE))))
    paid = personal_contributions(rules, 2030, members, earnings, np.full(len(AGE), np.inf))
    scheduled = members.years_retired * 30_000 * CPI
    benefits = {"scheduled": scheduled, "indexed": 0.8 * scheduled, "table": members.life_table}
    return personal_accounts(rules, 2030, members, paid, returns=returns, cpi=CPI, **benefits), scheduled


def test_a_balance_is_its_contributions_with_interest():
    members, earnings = cohort(1)
    savings = accumulate(members, earnings * members.saving, GROWTH, shared=False)
    for member, (retirement, death) in enumerate(zip(members.retirement, members.death, strict=True)):
        last = min(int(retirement) - 1, int(death))
        balance = sum(earnings[member, age] * 1.07 ** (last - age) for age in range(last + 1))
        expected = (0, balance) if int(death) == last else (balance, 0)
        assert (savings.annuitized[member], savings.left[member]) == pytest.approx(expected)


@settings(max_examples=30)
@given(seed=st.integers(0, 10_000), size=st.integers(1, 30), shared=st.booleans())
def test_deaths_neither_create_nor_lose_money(seed, size, shared):
    members, earnings = cohort(seed, size)
    paid = earnings * members.saving
    savings = accumulate(members, paid, GROWTH, shared)
    taken = (savings.annuitized + savings.left) / 1.07**members.closing_age
    assert members.weight @ taken == pytest.approx(members.weight @ paid @ 1.07**-AGE)


def test_survivors_share_a_balance_in_proportion_to_their_own():
    members = Members(np.ones(3), np.full(3, 65.0), np.array([30.5, 90, 90]))
    paid = np.outer([8.0, 1, 3], AGE == 25)
    assert accumulate(members, paid, np.ones(len(AGE)), shared=True).annuitized == pytest.approx([0, 3, 9])


@pytest.mark.parametrize("bequest", ["net", "shared"])
def test_an_account_that_earns_the_offset_rate_changes_nothing(bequest):
    result, _ = accounts(*cohort(2), stocks=0.05, account_bequest=bequest)
    assert result.annuity.any()
    assert result.annuity == pytest.approx(result.offset)
    assert result.bequest == pytest.approx(0, abs=1e-6)


def test_the_offset_can_be_capped_at_the_annuity():
    free, _ = accounts(*cohort(3), stocks=0.0)
    capped, _ = accounts(*cohort(3), stocks=0.0, account_offset_limit="annuity")
    assert free.offset.sum() > 2 * free.annuity.sum()
    assert capped.offset == pytest.approx(free.annuity)


def test_the_guarantee_lifts_totals_to_the_scheduled_benefit_and_no_higher():
    result, scheduled = accounts(*cohort(4), stocks=0.06, account_guarantee=1)
    before = 0.8 * scheduled + result.annuity - result.offset
    assert result.guarantee.any()
    assert before + result.guarantee == pytest.approx(np.maximum(before, scheduled))


def test_an_add_on_has_no_offset_and_a_fee_compounds_against_the_balance():
    members, earnings = cohort(5)
    earnings = earnings * (AGE == 20)
    free, _ = accounts(members, earnings, account_funding="add-on")
    charged, _ = accounts(members, earnings, account_funding="add-on", account_fee=0.01)
    assert not free.offset.any()
    kept = 0.99 ** (members.closing_age - 20)
    assert charged.balance_at_retirement == pytest.approx(free.balance_at_retirement * kept)


def test_equal_annuities_need_no_underwriting_in_the_end():
    members, earnings = cohort(6)
    members = Members(members.weight, np.full(len(earnings), 65.0), members.death)
    result, _ = accounts(members, np.ones_like(earnings) * earnings[0])
    assert result.totals.underwriting == pytest.approx(0, abs=1e-9 * result.totals.annuity_reserves.max())


def test_the_cap_and_the_glide_path_follow_note_5():
    rules = rules_with(account_rate=0.04, account_cap=1000, account_cap_step=100)
    awi = 50_000 * 1.04 ** (np.arange(len(rules.account_rate)) - 2027.0)
    assert (contribution_caps(rules, awi) * awi)[2027:2030] == pytest.approx(
        [1000, 1100 * 1.04, 1200 * 1.04**2]
    )
    assert stock_shares(rules)[[21, 57, 58, 62, 66]] == pytest.approx([0.6, 0.6, 0.52, 0.2, 0.2])
    with pytest.raises(InputError, match="account_glide_end_age"):
        stock_shares(rules_with(account_glide_end_age=50))


def pool(members, earnings, **terms):
    scheduled = members.years_retired * CPI * np.arange(1, len(earnings) + 1)[:, None]
    prices = {"growth": GROWTH, "cpi": CPI, "real_rate": 1.07 / 1.02 - 1}
    paid = 0.05 * earnings * members.saving
    return cohort_pool(rules_with(**terms), members, paid, scheduled=scheduled, **prices), scheduled


@pytest.mark.parametrize("mode", ["pooled", "individual"])
def test_a_cohorts_money_runs_out_with_its_last_member(mode):
    result, _ = pool(*cohort(7), new_fund_annuities=mode, new_fund_annuity_taper=0.3)
    assert result.annuity_reserves[-1] == pytest.approx(0, abs=1e-9 * result.annuity_reserves.max())


def test_pooled_annuities_are_one_share_of_every_scheduled_benefit():
    result, scheduled = pool(*cohort(8))
    assert np.ptp(result.annuity[scheduled > 0] / scheduled[scheduled > 0]) == pytest.approx(0, abs=1e-6)


def test_a_taper_gives_a_four_times_larger_account_twice_the_annuity():
    members = Members(np.ones(2), np.full(2, 65.0), np.full(2, 85.0))
    result, _ = pool(
        members, np.outer([1, 4], AGE >= 20), new_fund_annuities="individual", new_fund_annuity_taper=0.5
    )
    assert result.annuity[1, 70] == pytest.approx(2 * result.annuity[0, 70])


def test_paths_give_what_each_gives_alone():
    members, earnings = cohort(9)
    growth = np.random.default_rng(9).uniform(0.9, 1.2, (3, len(AGE)))
    together = accumulate(members, earnings * members.saving, growth, shared=True)
    alone = accumulate(members, earnings * members.saving, growth[1], shared=True)
    assert together.annuitized[1] == pytest.approx(alone.annuitized)
