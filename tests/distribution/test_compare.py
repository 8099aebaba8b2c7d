import json

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import compare, delete_runs, sql
from bendpoint.runs.engine.simulation import simulate
from bendpoint.runs.scenarios import builtin_rules

SAMPLE = 100_000
CUT = {"benefit_change_all.2040": -0.1}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return {"db": tmp_path_factory.mktemp("compare") / "x.db", "sample": SAMPLE}


@pytest.fixture(scope="module")
def cut(small):
    return compare("current-law", "current-law", set=CUT, years=[2039, 2060], **small)


def test_a_reform_that_changes_nothing_gives_exactly_zero_for_everyone(small):
    nothing = compare("current-law", "payroll_tax_rate=0.124+cola_change=0", **small)
    people = nothing.table("person_changes").filter(like="_change")
    assert len(people) > 5000
    yearly = nothing.table("benefit_changes").query("basis != 'mixed'").filter(like="percent_")
    lifetime = nothing.table("lifetime_changes").query("basis != 'mixed'")[["change"]]
    for changes in people, yearly, lifetime, nothing.table("solvency_changes")[["change"]]:
        assert set(changes.stack().dropna()) == {0}


def test_a_cut_of_a_tenth_reaches_every_group_and_no_earlier_year(cut):
    table = cut.table("benefit_changes").query("basis == 'scheduled' and not thin")
    assert set(table.query("year == 2039").filter(like="percent_").stack().dropna()) == {0}
    later = table.query("year == 2060")
    assert later.characteristic.nunique() == 14
    assert later.percent_with_cut.min() > 99
    assert np.allclose(later.percent_change_p50, -10, atol=0.1)


def test_the_groups_add_up_to_the_years_benefits(cut):
    table = cut.table("benefit_changes").query("year == 2060 and ages == 'all'")
    # These leave out children, or those who die young or leave.
    table = table[~table.characteristic.isin(["household_quintile", "poverty_status", "income_quintile"])]
    prices = cut.base.simulation().economy.cpi[2060]
    annual = cut.base.table("annual").set_index(["fund", "year"]).loc["oasdi", 2060]
    for basis, total in ("scheduled", annual.benefits), ("payable", annual.benefits_payable):
        part = table[table.basis == basis]
        assert np.allclose(
            (part.people * part.base_benefit * prices).groupby(part.characteristic).sum(), total
        )


def test_a_cut_smaller_than_the_shortfall_is_a_rise_on_the_mixed_basis(cut):
    change = cut.table("benefit_changes").query("year == 2060 and ages == '60+' and category == 'all'")
    change = change.set_index("basis").percent_change
    annual = cut.base.table("annual").set_index(["fund", "year"]).loc["oasdi", 2060]
    assert change["mixed"] == pytest.approx(
        100 * (0.9 * annual.benefits / annual.benefits_payable - 1), abs=0.1
    )
    assert abs(change["payable"]) < 0.5  # once the funds are empty, income sets what is paid


def test_lifetime_groups_agree_with_the_people_in_sql(cut):
    expected = sql(
        """SELECT sum(weight * pv_benefits) / sum(weight * pv_taxes) AS ratio FROM people
        WHERE run_id = :run AND birth_year BETWEEN 1990 AND 1999 AND sex = 'female'""",
        {"run": cut.reform.id},
        db=cut.reform.store,
    ).ratio[0]
    group = cut.table("lifetime_changes").query(
        "basis == 'scheduled' and birth_decade == 1990 and category == 'female'"
    )
    measures = group.set_index("measure")
    assert measures.reform["benefit_tax_ratio"] == pytest.approx(expected, rel=1e-5)
    assert measures.change["pv_taxes"] == 0
    assert measures.change["real_irr"] < 0 < measures.change["share_under_poverty"]


def test_a_stored_comparison_is_printed_without_simulating(bendpoint, cut, small, monkeypatch):
    monkeypatch.delattr("bendpoint.runs.results.running.jobs.Job.simulation")
    command = [
        "compare",
        "current-law",
        cut.reform.scenario,
        "--year",
        2060,
        "--db",
        small["db"],
        "--sample",
        SAMPLE,
    ]
    assert "Lifetimes of those born in the 1990s" in bendpoint(*command).out
    document = json.loads(bendpoint(*command, "--format", "json").out)
    assert {row["year"] for row in document["benefit_changes"]} == {2060}
    assert "2026 to 2100" in bendpoint(*command, "--year", 50).err


@pytest.mark.slow
def test_groups_stay_the_baselines_when_the_reform_moves_people_between_them(small):
    def sizes(reform):
        table = compare("current-law", reform, **small).table("benefit_changes")
        return table.query("sample_size > 0")[["basis", "ages", "category", "people"]].to_numpy().tolist()

    assert sizes("spouse_share=0+earliest_retirement_age=65") == sizes("current-law")


@pytest.mark.slow
def test_other_assumptions_compare_solvency_and_lifetimes_but_follow_no_one(bendpoint, small):
    other = compare("current-law", "fertility_rate=1.2", **small)
    assert not other.same_people
    assert other.table("benefit_changes").empty
    assert other.table("person_changes").empty
    assert "different people" in bendpoint("compare", "current-law", "fertility_rate=1.2").out


@pytest.mark.slow
def test_replicates_give_the_standard_error_of_the_paired_change(bendpoint, tmp_path):
    options = {"db": tmp_path / "bendpoint.db", "sample": SAMPLE, "people": False}
    pooled = compare("current-law", "computation_years=40", replicates=2, workers=2, **options)
    samples = [compare("current-law", "computation_years=40", seed=seed, **options) for seed in (1, 2)]
    for view, rows, column, error in [
        ("solvency_changes", "measure == 'actuarial_balance_pct'", "change", "standard_error"),
        ("benefit_changes", "characteristic == 'sex'", "percent_with_cut", "percent_with_cut_se"),
        ("lifetime_changes", "category == 'all' and measure == 'pv_benefits'", "change", "standard_error"),
    ]:
        first, second = (each.table(view).query(rows)[column].to_numpy() for each in samples)
        assert np.allclose(pooled.table(view).query(rows)[column], (first + second) / 2)
        assert np.allclose(pooled.table(view).query(rows)[error], abs(first - second) / 2)
    assert (
        "±0."
        in bendpoint(
            "compare", "current-law", "computation_years=40", "--replicates", 2, "--sample", SAMPLE
        ).out
    )
    delete_runs([pooled.base.id], db=options["db"])
    assert pooled.table("lifetime_changes").empty


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule",
    [
        "payroll_tax_rate=0.15",
        "taxable_maximum_removed=1",
        "taxable_maximum_share=0.9",
        "pia_factor_2=0.2",
        "computation_years=40",
        "price_indexing=1",
        "longevity_indexing=1",
        "minimum_benefit=1.25",
        "cola_change=-0.01",
        "full_retirement_age=69",
        "earliest_retirement_age=64",
        "earliest_widow_age=62",
        "delayed_credit=0.05",
        "earnings_test_rate=0",
        "spouse_share=0.3",
        "survivor_share=0.8",
        "survivor_couple_share=0.75",
        "child_share=0.3",
        "widow_reduction=0.1",
        "earnings_test_exempt=1000000",
    ],
)
def test_no_reform_changes_a_year_before_its_start(rule):

    base, reform = (
        simulate(builtin_rules(set=each), 20_000) for each in (None, [rule.replace("=", ".2040=")])
    )
    years = base.lives.people.birth_year[:, None] + np.arange(base.benefits.paid.shape[1])
    ledgers = [pd.DataFrame(each.system.books.ledger.entries()) for each in (base, reform)]
    assert set(years[base.benefits.paid != reform.benefits.paid]) <= set(range(2040, 2400))
    assert ledgers[0].query("year < 2040").equals(ledgers[1].query("year < 2040"))
    assert not ledgers[0].equals(ledgers[1])


@pytest.mark.slow
@pytest.mark.parametrize("plan", ["personal-accounts", "new-fund"])
def test_account_income_counts_as_benefits(plan, small):
    funded = compare("current-law", plan, years=[2090], **small)
    assert funded.same_people
    assert funded.table("treasury_changes").change.any()
    row = funded.table("benefit_changes").query(
        "basis == 'scheduled' and ages == 'all' and category == 'all'"
    )
    paid = funded.reform.table("cohort_years").query("year == 2090")[["benefits", "account_income"]].sum()
    prices = funded.reform.simulation().economy.cpi[2090]
    assert (paid.account_income > 0) == (plan == "personal-accounts")  # the pool pays scheduled benefits
    assert (row.people * row.reform_benefit).item() * prices == pytest.approx(paid.sum(), rel=0.01)
