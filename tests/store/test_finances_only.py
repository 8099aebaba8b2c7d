"""A run of the finances only gives those of a whole run, and can be completed."""

import pandas as pd
import pytest

from bendpoint.runs import InputError, compare, list_runs, pooled_run, run, sql, sweep
from bendpoint.runs.engine.simulation import SocialSecurity

SAMPLE = 200_000
FINANCES = ["summary", "annual", "ledger", "treasury", "beneficiaries", "plan_results"]
PLANS = {
    "personal-accounts": "account_years",
    "new-fund": "new_fund_transition",
    "target-fund": "trust_fund_holdings",
    "plan-johnson": "annual",
}


def rows(db, view):
    return sql(f"SELECT count(*) AS n FROM {view}", db=db).n[0]


@pytest.mark.parametrize(("scenario", "book"), PLANS.items())
@pytest.mark.slow
def test_the_finances_are_those_of_a_whole_run(tmp_path, scenario, book):
    short, whole = (
        run(scenario, db=tmp_path / f"{only}.db", sample=SAMPLE, finances_only=only) for only in (True, False)
    )
    for view in *FINANCES, book:
        pd.testing.assert_frame_equal(short.table(view), whole.table(view), check_exact=True, obj=view)
    for view in "cohort_years", "cohort_outcomes", "income_profiles", "lifetime_profiles", "people":
        assert rows(short.store, view) == 0 < rows(whole.store, view)


def test_no_year_past_the_horizon_is_stepped(tmp_path, monkeypatch):
    years, step = [], SocialSecurity.step
    monkeypatch.setattr(SocialSecurity, "step", lambda model: (years.append(model.year), step(model)))
    run(db=tmp_path / "a.db", sample=SAMPLE, finances_only=True)
    assert years == list(range(2026, 2101))


@pytest.mark.parametrize(
    "asks", [lambda short, terms: run("personal-accounts", **terms), lambda short, _: short.table("people")]
)
def test_asking_for_more_completes_the_same_run(tmp_path, asks):
    terms = {"db": tmp_path / "a.db", "sample": SAMPLE}
    short = run("personal-accounts", finances_only=True, **terms)
    asks(short, terms)
    whole = run("personal-accounts", db=tmp_path / "b.db", sample=SAMPLE)
    assert list_runs(db=terms["db"]).run_id.tolist() == [short.id]
    assert not short.finances_only
    for view in "annual", "plan_results", "account_years", "account_outcomes", "cohort_outcomes", "people":
        pd.testing.assert_frame_equal(short.table(view), whole.table(view), check_exact=True, obj=view)
    assert run("personal-accounts", finances_only=True, **terms) == short


@pytest.mark.parametrize("reform", ["ocact-c1.4", "high-cost"])
@pytest.mark.slow
def test_a_comparison_of_finances_is_completed_when_people_are_asked_about(tmp_path, reform):
    short, whole = (
        compare("current-law", reform, db=tmp_path / f"{only}.db", sample=SAMPLE, finances_only=only)
        for only in (True, False)
    )
    assert rows(short.base.store, "lifetime_changes") == 0
    for view in (
        "solvency_changes",
        "budget_changes",
        "treasury_changes",
        "lifetime_changes",
        "benefit_changes",
    ):
        pd.testing.assert_frame_equal(short.table(view), whole.table(view), obj=view)
    assert len(list_runs(db=short.base.store)) == 2


def test_sweeps_and_pooled_runs_can_be_of_finances_only(tmp_path):
    terms = {"db": tmp_path / "a.db", "sample": SAMPLE, "workers": 1, "finances_only": True}
    assert sweep({"payroll_tax_rate": [0.13, 0.14]}, **terms).actuarial_balance_pct.is_monotonic_increasing
    pooled = pooled_run("current-law", 2, **terms)
    assert len(pooled.table("sampling_errors")) > 0 == rows(terms["db"], "cohort_outcomes")
    with pytest.raises(InputError, match="pools finances only"):
        pooled.table("cohort_outcomes")


@pytest.mark.parametrize("command", [["run", "ocact-a1"], ["compare", "current-law", "ocact-a1"]])
@pytest.mark.slow
def test_a_command_prints_the_finances_before_it_steps_past_the_horizon(bendpoint, monkeypatch, command):
    bendpoint("compare", "current-law", "ocact-a2", "--sample", SAMPLE)
    step = SocialSecurity.step
    monkeypatch.setattr(
        SocialSecurity, "step", lambda model: (model.year == 2101 and print("2101!"), step(model))
    )
    before, after = bendpoint(*command, "--sample", SAMPLE).out.split("2101!")
    assert "75-year balance, % of payroll" in before
    assert "75-year balance, % of payroll" not in after
    brief = bendpoint(*command, "--sample", SAMPLE, "--seed", 2, "--finances-only")
    assert brief.code in (0, None)
    assert "75-year balance, % of payroll" in brief.out
    assert "2101!" not in brief.out
