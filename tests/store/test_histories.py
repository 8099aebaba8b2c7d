"""`person_years` against the totals that the model adds up by other routes."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import InputError, compare, explain, export, run, sql
from bendpoint.runs.store import sqlite

SMALL = {"sample": 200_000}
ROOT = Path(__file__).parents[2]
TAXED = {"transfers_financed_by": "earnings tax"}
SETBACKS = {"new_fund_loan_share": 0.3, "new_fund_loan_default_rate": 0.05, "horizon_year": 2100}


def assert_same(left, right):
    np.testing.assert_allclose(left, right, rtol=1e-5, atol=1e6)  # people's amounts are kept in 32 bits


@pytest.mark.parametrize(
    ("scenario", "settings"),
    [
        ("current-law", {}),
        ("personal-accounts-family", {}),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in [
                ("personal-accounts", {"account_funding": "add-on"}),
                ("new-fund", SETBACKS | TAXED),
                ("trust-fund-equities", {}),
                ("target-fund", {}),
            ]
        ),
    ],
)
@pytest.mark.slow
def test_weighted_lives_add_up_to_the_cohorts_the_accounts_and_the_ledger(tmp_path, scenario, settings):
    common = {"db": tmp_path / "runs.db", "set": settings, **SMALL}
    stored = run(scenario, **common)
    export("person_years", scenario, output=tmp_path / "lives.parquet", **common)
    lives = pd.read_parquet(tmp_path / "lives.parquet")
    money = lives[["payroll_tax", "other_tax", "benefit", *lives.filter(like="account_")]].mul(
        lives.weight, axis=0
    )

    cohorts = stored.table("cohort_years").groupby(["birth_year", "year"]).sum()
    by_cohort = money.groupby([lives.birth_year, lives.year]).sum().reindex(cohorts.index, fill_value=0)
    assert lives.year.min() < 1950
    assert_same(
        by_cohort[["payroll_tax", "benefit", "account_income"]],
        cohorts[["payroll_tax", "benefits", "account_income"]],
    )

    years, ledger = money.groupby(lives.year).sum().loc[2026:2100], stored.table("ledger")

    def received(party):
        return (
            (ledger.amount * (1 * (ledger.payee == party) - (ledger.payer == party)))
            .groupby(ledger.year)
            .sum()
        )

    assert_same(years.benefit + years.account_income, received("beneficiaries").loc[2026:])
    ledger = ledger[~ledger.kind.isin(["tax_on_benefits", "loan_interest", "loan_fees"])]  # not on work
    assert_same(years.payroll_tax + years.other_tax, -received("workers").loc[2026:])
    if len(books := stored.table("account_years")):
        assert_same(years.account_contribution, books.carved_out + books.added_on)
        assert_same(years.account_balance, books.balances)
    if len(books := stored.table("new_fund_years")):
        assert_same(years.account_balance[books.year], books.balances)
        assert stored.table("treasury").financing_tax.max() > 0
        assert not stored.table("treasury").unfinanced.any()


@pytest.mark.slow
def test_sql_rebuilds_a_comparisons_benefit_changes_and_poverty(tmp_path):
    common = {"db": tmp_path / "runs.db", **SMALL}
    compared = compare("current-law", "cola_change=-0.005", **common)
    for scenario in "current-law", "cola_change=-0.005":
        run(scenario, histories="1930-1990", **common)
    both = """FROM person_years b JOIN person_years r USING (person_id, year) JOIN people p
        ON p.run_id = b.run_id AND p.person_id = b.person_id
        WHERE b.run_id = :base AND r.run_id = :reform AND year = 2050"""
    both = both.replace(":base", str(compared.base.id)).replace(":reform", str(compared.reform.id))
    for group in "b.sex", "p.education":
        mine = sql(
            f"""SELECT {group} AS category,
            100 * weighted_mean(r.benefit <= 0.99 * b.benefit, b.weight) AS percent_with_cut,
            weighted_quantile(100 * (r.benefit / b.benefit - 1), b.weight, 0.5) AS percent_change_p50,
            100 * (sum(b.weight * r.benefit) / sum(b.weight * b.benefit) - 1) AS percent_change
            {both} AND b.age >= 60 AND b.benefit > 0 GROUP BY 1""",
            db=common["db"],
        ).set_index("category")
        theirs = compared.table("benefit_changes").query(
            f"year == 2050 and basis == 'scheduled' and ages == '60+' and characteristic == '{group[2:]}'"
        )
        pd.testing.assert_frame_equal(
            mine, theirs.set_index("category").loc[mine.index, mine.columns], rtol=1e-4
        )
    poverty = sql(
        f"""SELECT 100 * weighted_mean(b.in_poverty, b.weight), 100 * weighted_mean(r.in_poverty, b.weight)
        {both} AND b.age >= 65 AND b.whole_year""",
        db=common["db"],
    )
    theirs = compared.table("poverty_changes").query(
        "year == 2050 and basis == 'scheduled' and population == '65+' and characteristic == 'all'"
    )
    assert poverty.to_numpy() == pytest.approx(theirs[["base", "reform"]].to_numpy(), abs=1e-3)


def test_histories_are_added_to_a_stored_run_unless_the_disk_is_too_small(tmp_path, monkeypatch):
    common = {"db": tmp_path / "runs.db", **SMALL}
    first = run("current-law", histories=1975, **common)
    assert run("current-law", histories="1975, 1980", **common).id == first.id
    counted = sql("SELECT birth_year, count(*) AS person_years FROM person_years GROUP BY 1", db=common["db"])
    assert counted.birth_year.tolist() == [1975, 1980]
    assert counted.person_years.tolist() == first.table("histories").person_years.tolist()
    monkeypatch.setattr(sqlite.SqliteFile, "free_bytes", lambda self: 1000)
    with pytest.raises(InputError, match="too little for"):
        run("current-law", histories="all", **common)
    with pytest.raises(InputError, match="give birth years"):
        run("current-law", histories="1979-1970", **common)


def test_the_added_functions_and_a_missing_one(tmp_path):
    db = run("current-law", db=tmp_path / "runs.db", finances_only=True, **SMALL).store.name
    found = sql(
        """WITH t(x, w) AS (VALUES (1, 1), (2, 1), (6, 6), (NULL, 9))
        SELECT median(x), stddev(x), weighted_mean(x, w), weighted_quantile(x, w, 0.25) FROM t""",
        db=db,
    )
    assert found.iloc[0].tolist() == pytest.approx([2, 7**0.5, 39 / 8, 2])
    with pytest.raises(InputError, match="function") as refusal:
        sql("SELECT mode(year) FROM annual", db=db)
    assert "view" not in str(refusal.value)


def test_a_life_is_drawn_with_its_account(tmp_path):
    people = run("personal-accounts", db=tmp_path / "runs.db", **SMALL).table("people")
    saver = int(people.query("birth_year == 1990 and claim_age > 0").person_id.iloc[0])
    years = explain(saver, "personal-accounts", output=tmp_path / "life.html", **SMALL)["years"]
    assert years.account_balance.max() > 0
    assert "Account balance" in (tmp_path / "life.html").read_text(encoding="utf-8")


def test_built_in_plans_read_of_members_only_what_the_manual_lists():
    manual = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    sources = [*ROOT.glob("runs/plans/**/*.py"), *ROOT.glob("agents/plans/*.py")]
    used = {
        name for path in sources for name in re.findall(r"(?<![.\w])members\.(\w+)", path.read_text("utf-8"))
    }
    assert len(used) > 10
    assert {name for name in used if not re.search(rf"`{name}\b", manual)} == set()
