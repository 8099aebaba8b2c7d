"""One cohort's accounts, against sums worked one member at a time."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.agents.plans.accounts import PersonalAccounts
from bendpoint.agents.plans.new_fund import NewFundAccounts
from bendpoint.agents.plans.savers import Savers, life_tables, years_retired
from bendpoint.calibration.support.timeline import AGES, YEARS
from bendpoint.institutions.finance.books import Books
from bendpoint.institutions.finance.markets import Returns
from bendpoint.institutions.law import economy_of
from bendpoint.institutions.plans.accounts.terms import contribution_caps, stock_shares
from bendpoint.institutions.plans.new_fund.pools import Pools
from bendpoint.institutions.rules import Change, current_law
from bendpoint.runs import InputError

BORN, AGE = 2030, np.arange(AGES)
ECONOMY = replace(economy_of(current_law()), cpi=1.02 ** (np.arange(YEARS) - 2030.0))
CPI = ECONOMY.cpi[BORN + AGE]


def rules_with(**terms):
    return current_law().changed(*(Change(name, 2027, value) for name, value in terms.items()))


class Cohort:
    """Retirement and death are ages, and earnings go by member and age."""

    def __init__(self, weight, retirement, death, earnings):
        self.weight, self.retirement, self.death = (
            np.array(each, float) for each in (weight, retirement, death)
        )
        self.earnings, self.size = np.array(earnings, float), len(weight)
        self.last_saving_age = np.minimum(
            self.retirement.astype(int) - 1, np.ceil(self.death).astype(int) - 1
        )
        self.retired = years_retired(self.retirement[:, None], self.death[:, None], AGE)
        self.tables = life_tables(np.full(self.size, BORN), self.weight, BORN + self.death)

    def years(self):
        for age in range(20, int(np.ceil(self.death.max()))):
            alive = np.flatnonzero(self.death > age)
            times = BORN + self.retirement[alive], BORN + self.death[alive]
            born = np.full(len(alive), BORN)
            yield (
                age,
                alive,
                Savers(BORN + age, alive, born, self.weight[alive], self.earnings[alive, age], *times),
            )


def cohort(seed, size=40, **given):
    random = np.random.default_rng(seed)
    drawn = {
        "weight": random.uniform(1, 3, size),
        "retirement": random.uniform(62, 70, size),
        "death": random.uniform(25, 110, size),
        "earnings": random.uniform(0, 1e5, (size, AGES)) * (AGE >= 20),
    }
    return Cohort(**drawn | given)


def books(stocks=0.09, **terms):
    return Books(
        rules_with(**terms), ECONOMY, Returns(*np.outer([stocks, stocks, 0.05, 0.02], np.ones(YEARS)))
    )


def accounts(people, stocks=0.09, **terms):
    stepped = PersonalAccounts(
        books(stocks, account_rate=0.04, **terms), np.full(people.size, BORN), people.tables
    )
    found = SimpleNamespace(scheduled=people.retired * 30_000 * CPI, totals=[], bequest=stepped.bequest)
    found.annuity, found.offset, found.guarantee = np.zeros((3, people.size, AGES))
    for age, alive, savers in people.years():
        year = stepped.step(savers, found.scheduled[alive, age], 0.8 * found.scheduled[alive, age])
        found.annuity[alive, age], found.offset[alive, age], found.guarantee[alive, age] = year[3:6]
        found.totals.append(year.totals)
    found.annuitized, found.left = (
        each * CPI[people.last_saving_age] for each in (stepped.annuitized, stepped.left)
    )
    return found


def all_in_stocks(people, stocks, **terms):
    return accounts(people, stocks, account_stock_share=1, account_final_stock_share=1, **terms)


def test_a_balance_is_its_contributions_with_interest():
    people = cohort(1)
    found = all_in_stocks(people, 0.07)
    for member, last in enumerate(people.last_saving_age):
        balance = sum(0.04 * people.earnings[member, age] * 1.07 ** (last - age) for age in range(last + 1))
        expected = (0, balance) if int(people.death[member]) == last else (balance, 0)
        assert (found.annuitized[member], found.left[member]) == pytest.approx(expected)


@settings(max_examples=6)
@given(seed=st.integers(0, 10_000), size=st.integers(1, 30), bequest=st.sampled_from(["net", "shared"]))
def test_deaths_neither_create_nor_lose_money(seed, size, bequest):
    people = cohort(seed, size)
    found = all_in_stocks(people, 0.07, account_bequest=bequest)
    taken = (found.annuitized + found.left) / 1.07**people.last_saving_age
    paid = 0.04 * people.earnings * (people.last_saving_age[:, None] >= AGE)
    assert people.weight @ taken == pytest.approx(people.weight @ paid @ 1.07**-AGE)


def test_survivors_share_a_balance_in_proportion_to_their_own():
    people = Cohort([1] * 3, [65] * 3, [30.5, 90, 90], np.outer([200, 25, 75], AGE == 25))
    assert all_in_stocks(people, 0, account_bequest="shared").annuitized == pytest.approx([0, 3, 9])


@pytest.mark.parametrize("bequest", ["net", "shared"])
def test_an_account_that_earns_the_offset_rate_changes_nothing(bequest):
    found = accounts(cohort(2), stocks=0.05, account_bequest=bequest)
    assert found.annuity.any()
    assert found.annuity == pytest.approx(found.offset)
    assert found.bequest == pytest.approx(0, abs=1e-6)


def test_the_offset_can_be_capped_at_the_annuity():
    free, capped = (
        accounts(cohort(3), stocks=0.0, account_offset_limit=limit) for limit in ("none", "annuity")
    )
    assert free.offset.sum() > 2 * free.annuity.sum()
    assert capped.offset == pytest.approx(free.annuity)


def test_the_guarantee_lifts_totals_to_the_scheduled_benefit_and_no_higher():
    found = accounts(cohort(4), stocks=0.06, account_guarantee=1)
    before = 0.8 * found.scheduled + found.annuity - found.offset
    assert found.guarantee.any()
    assert before + found.guarantee == pytest.approx(np.maximum(before, found.scheduled))


def test_an_add_on_has_no_offset_and_a_fee_compounds_against_the_balance():
    people = cohort(5, earnings=np.outer(np.full(40, 1e5), AGE == 20))
    free, charged = (accounts(people, account_funding="add-on", account_fee=fee) for fee in (0, 0.01))
    assert not free.offset.any()
    assert charged.annuitized == pytest.approx(free.annuitized * 0.99 ** (people.last_saving_age - 20))


def test_equal_annuities_need_no_underwriting():
    found = accounts(cohort(6, retirement=np.full(40, 65.0), earnings=np.outer(np.full(40, 1e5), AGE >= 20)))
    reserves = max(year.annuity_reserves[BORN] for year in found.totals)
    assert [year.underwriting[BORN] for year in found.totals] == pytest.approx(
        [0] * len(found.totals), abs=1e-9 * reserves
    )


def test_the_cap_and_the_glide_path_follow_note_5():
    rules = rules_with(account_rate=0.04, account_cap=1000, account_cap_step=100)
    awi = 50_000 * 1.04 ** (np.arange(len(rules.account_rate)) - 2027.0)
    assert contribution_caps(rules, awi)[2027:2030] == pytest.approx([1000, 1100 * 1.04, 1200 * 1.04**2])
    assert stock_shares(rules)[0, [21, 57, 58, 62, 66]] == pytest.approx([0.6, 0.6, 0.52, 0.2, 0.2])
    with pytest.raises(InputError, match="account_glide_end_age"):
        stock_shares(rules_with(account_glide_end_age=50))


def pool(people, **terms):
    """Pooled annuities expect benefits that keep their real value."""
    pools = Pools(np.array([BORN]), 0.05)
    stepped = NewFundAccounts(books(**terms), pools, np.full(people.size, BORN), people.tables)
    expected = np.zeros((YEARS, AGES))
    expected[BORN] = people.weight @ people.retired
    found = SimpleNamespace(own=np.zeros((people.size, AGES)), paid=np.zeros(AGES), owed=[])
    for age, alive, savers in people.years():
        stepped.step(savers, 0.05, expected if stepped.is_pooled else None)
        found.own[alive, age], found.paid[age] = stepped.individual_annuities(savers), pools.annuities[0]
        found.owed.append(pools.owed[0])
    return found


@pytest.mark.parametrize("mode", ["pooled", "individual"])
def test_a_cohorts_money_runs_out_with_its_last_member(mode):
    people = cohort(7)
    found = pool(people, new_fund_annuities=mode, new_fund_annuity_taper=0.3)
    assert found.owed[-1] == pytest.approx(0, abs=1e-9 * max(found.owed))
    if mode == "individual":
        assert people.weight @ found.own == pytest.approx(found.paid)


def test_a_pool_pays_one_share_of_the_benefits_that_it_expects_once_saving_has_ended():
    people = cohort(8)
    paid, claims = pool(people).paid[70:], (people.weight @ people.retired * CPI)[70:]
    shares = paid[claims > 0] / claims[claims > 0]
    assert shares == pytest.approx(shares[0])


def test_a_taper_gives_a_four_times_larger_account_twice_the_annuity():
    people = Cohort([1, 1], [65, 65], [85, 85], np.outer([1, 4], AGE >= 20))
    own = pool(people, new_fund_annuities="individual", new_fund_annuity_taper=0.5).own
    assert own[1, 70] == pytest.approx(2 * own[0, 70])


def test_pools_on_paths_give_what_each_gives_alone():
    inflation, claims = np.random.default_rng(9).uniform(0, 0.1, (3, 5)), np.array([[3.0, 2, 1]])
    together, alone = Pools(np.array([BORN]), 0.05), Pools(np.array([BORN]), 0.05)
    for prices in inflation.T:
        together.step(prices, np.array([0.5]), np.array([100.0]), claims, is_pooled=False)
        alone.step(prices[1], np.array([0.5]), np.array([100.0]), claims, is_pooled=False)
    assert alone.annuities > 0
    assert together.annuities[1] == pytest.approx(alone.annuities)
