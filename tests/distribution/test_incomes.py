"""Other income, poverty and the budget, on a small sample."""

import pandas as pd
import pytest

from bendpoint.runs import InputError, build_model, compare


@pytest.fixture(scope="module")
def cut(tmp_path_factory):
    db = tmp_path_factory.mktemp("incomes") / "x.db"
    return compare("current-law", "benefit_change_all=-0.2", db=db, sample=100_000)


def test_the_ledgers_tax_on_benefits_is_the_sum_over_people():
    model = build_model(sample=100_000)
    model.step()
    people = pd.concat([rows for cohort in model.cohorts.values() if len(rows := cohort.members())])
    funds = model.table("ledger").query("kind == 'tax_on_benefits'").amount.sum()
    medicare = model.table("treasury").medicare_tax_on_benefits.sum()
    assert min(funds, medicare) > 0
    assert people.weight @ people.benefit_tax == pytest.approx(funds + medicare, rel=1e-4)


def test_a_cut_pushes_people_under_the_line_and_lifts_nobody(cut):
    rows = cut.table("poverty_changes").query(
        "basis == 'scheduled' and characteristic == 'all' and year > 2024"
    )
    assert (rows.people_lifted == 0).all()
    assert (rows.change > 0).all()
    assert rows.change.tolist() == pytest.approx((100 * rows.people_pushed_under / rows.people).tolist())


def test_a_cut_saves_a_fifth_of_benefits_less_the_ssi_and_income_tax_that_it_costs(cut):
    years = cut.table("budget_changes").set_index("year")
    assert years.index.tolist() == list(range(2027, 2037))
    year, before = (
        years.loc[2030],
        cut.base.table("annual").query("fund == 'oasdi'").set_index("year").benefits,
    )
    assert year.benefits == pytest.approx(-0.2 * (before[2029] / 4 + 3 * before[2030] / 4), rel=0.005)
    assert year.ssi > 0 > year.income_tax == pytest.approx(year.revenues)
    assert year.deficit == pytest.approx(year.benefits + year.ssi + year.other_outlays - year.income_tax)


def test_household_quintiles_are_fifths_of_those_who_stay(cut):
    people = cut.base.table("people").query("1960 <= birth_year < 2000")
    shares = people.groupby("household_quintile").weight.sum()
    assert (shares / shares.sum()).tolist() == pytest.approx([0.2] * 5, abs=0.015)
    assert 0.05 < people.household_quintile.isna().mean() < 0.5
    assert people[["race", "education", "nativity"]].nunique().tolist() == [4, 5, 2]


def test_the_rate_of_tax_on_benefits_is_a_result_and_cannot_be_set():
    with pytest.raises(InputError, match="benefit_tax_rate is a result"):
        build_model(sample=100_000, set={"benefit_tax_rate.2026": 0.1})


def test_a_later_horizon_only_adds_cohorts_and_years():
    usual, longer = (build_model(sample=100_000, set={"horizon_year": year}) for year in (2100, 2130))
    for model in usual, longer:
        model.finish()
    for view in "income_profiles", "annual":
        early = [model.table(view).query("year <= 2080").reset_index(drop=True) for model in (usual, longer)]
        pd.testing.assert_frame_equal(*early)
