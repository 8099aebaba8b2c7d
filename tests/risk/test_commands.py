import io
import json

import numpy as np
import pandas as pd
import pytest

from bendpoint.runs import delete_runs, risk, sql

BONDS = "trust-fund-equities+trust_fund_equity_ceiling=0+trust_fund_bonds=ladder"


@pytest.fixture(scope="module")
def paired(tmp_path_factory):
    db = tmp_path_factory.mktemp("risk") / "runs.db"
    return risk("trust-fund-equities", against=BONDS, paths=400, sample=50_000, db=db)


@pytest.mark.slow
def test_bands_are_in_order_and_widen(paired):
    bands = paired.table("risk_bands").set_index(["measure", "year"]).loc[:, "p1":"p99"]
    assert (bands.diff(axis=1).iloc[:, 1:] >= 0).all(axis=None)
    width = (bands.p95 - bands.p5).trust_fund_ratio_pct
    assert abs(width[2026]) < 1e-9 < width[2040] < width[2100]


@pytest.mark.slow
def test_chances_accumulate_and_carry_binomial_standard_errors(paired):
    chances = paired.table("risk_chances").set_index(["event", "year"])
    share = chances.probability
    assert (share.groupby("event").diff().dropna() >= 0).all()
    assert 0 < share.depleted[2100] <= share.ratio_under_1[2100] < 1
    np.testing.assert_allclose(chances.standard_error, np.sqrt(share * (1 - share) / 399), atol=1e-12)


@pytest.mark.slow
def test_both_plans_meet_the_same_paths(paired):
    """Investment does not touch cost, income or benefits, so these differ on no path."""
    pairs = paired.table("risk_pairs").set_index("measure")
    assert (pairs.loc["final_year_balance_pct", "p1":"p99"].abs() < 1e-9).all()
    assert (
        0
        < pairs.probability_lower.actuarial_balance_pct
        < 0.5
        < pairs.probability_higher.actuarial_balance_pct
    )
    cohorts = paired.table("risk_cohort_pairs").query("measure == 'total_benefit'")
    assert len(cohorts) > 400
    assert not cohorts[["p1", "p99", "probability_lower"]].any(axis=None)
    query = "SELECT probability FROM risk_chances WHERE event = 'depleted' AND year = 2100 ORDER BY run_id"
    plan, base = sql(query, db=paired.run.store).probability
    assert pairs["mean"].depleted == pytest.approx(plan - base)


@pytest.mark.slow
def test_risk_aversion_lowers_the_gain_from_stocks(tmp_path):
    """On the usual number of paths: on a few hundred the worst are noise, which can take a whole wage."""
    analysis = risk("trust-fund-equities", against=BONDS, sample=50_000, db=tmp_path / "runs.db")
    welfare = analysis.table("risk_welfare").query("bad_wage == 'average'")
    assert (welfare.median_gain > 0).all()
    assert welfare.median_gain.is_monotonic_decreasing
    assert welfare.certainty_equivalent.is_monotonic_decreasing


@pytest.mark.slow
def test_the_same_analysis_is_stored_once_and_goes_with_its_run(paired):
    again = risk("trust-fund-equities", paths=400, sample=50_000, db=paired.run.store)
    assert again.id == paired.id
    assert again.table("risk_pairs").empty
    assert len(sql("SELECT * FROM risk_analyses", db=paired.run.store)) == 2


@pytest.mark.slow
def test_risk_prints_for_people_and_for_programs(bendpoint):
    shown = bendpoint("risk", "--paths", 20, "--process", "bootstrap", "--check", 1, "--vary", "economy")
    assert "20 bootstrap paths" in shown.out
    assert "Demography is held fixed" in shown.out
    assert "Against full runs on 1 path" in shown.out
    same = ("risk", "--paths", 20, "--process", "bootstrap", "--vary", "economy", "--format")
    assert {"summary", "bands", "chances", "cohorts"} <= json.loads(bendpoint(*same, "json").out).keys()
    table = bendpoint(*same, "csv", "--table", "chances")
    assert list(pd.read_csv(io.StringIO(table.out))) == ["event", "year", "probability", "standard_error"]
    assert "Demography is held fixed" in table.err
    delete_runs([1])
    assert sql("SELECT count(*) AS n FROM stored_risk_bands").n[0] == 0


def test_value_prints_both_values(bendpoint):
    assert "Maximum transition cost" in bendpoint("value", "--paths", 100).out
    people = pd.read_csv(
        io.StringIO(bendpoint("value", "--paths", 100, "--table", "people", "--format", "csv").out)
    )
    assert list(people) == ["person_id", "weight", "birth_year", "straight_line", "fastest", "ssa"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["risk", "--paths", 1], "paths is 1"),
        (["risk", "--volatility", 18], "a multiple of history's"),
        (["risk", "--paths", 5, "--check", 6], "check is 6"),
        (["risk", "--against", "curent-law"], "current-law"),
        (["risk", "--table", "fans"], "bands"),
        (["value", "--year", 2500], "year is 2500"),
    ],
)
def test_bad_options_exit_2_and_store_nothing(bendpoint, tmp_path, arguments, named):
    done = bendpoint(*arguments)
    assert (done.code, named in done.err, list(tmp_path.iterdir())) == (2, True, [])


def test_more_paths_than_memory_holds_are_refused_at_once(bendpoint, monkeypatch, tmp_path):
    monkeypatch.setattr("bendpoint.runs.risks.repricing.available_bytes", lambda: 10**9)
    done = bendpoint("risk", "--paths", 200_000)
    assert (done.code, "GB of memory" in done.err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.slow
@pytest.mark.exhaustive
def test_accounts_report_shortfalls_and_the_guarantees_tail(tmp_path):
    common = {"paths": 300, "sample": 50_000, "db": tmp_path / "runs.db"}
    risky = risk("personal-accounts", set={"account_guarantee": 1}, **common)
    cost = risky.table("risk_summary").set_index("measure").loc["pv_guarantee_cost"]
    assert 0 < cost.p50 < cost.p95 < cost.high_tail_mean
    shortfalls = risky.table("risk_shortfalls").groupby("birth_year").probability.mean()
    members = risky.table("risk_members").groupby(["basis", "outcome"]).probability.mean()
    assert 0 < members["payable", "under_payable"] < members["payable", "under_scheduled"] < 1
    assert 0 < members["scheduled", "in_poverty"] < members["payable", "in_poverty"] < 0.5
    assert 0 < shortfalls[2010] < shortfalls[1972] < 0.5  # more years for the premium to tell
    # An account in Treasury bonds earns exactly the offset rate, so any fee leaves it short.
    bonds = {"account_stock_share": 0, "account_final_stock_share": 0, "account_corporate_bond_share": 0}
    for fee, short in ((0, 0), (0.003, 1)):
        safe = risk("personal-accounts", set=bonds | {"account_fee": fee}, **common).table("risk_shortfalls")
        assert safe.query("birth_year >= 1990").probability.mean() == pytest.approx(short, abs=0.02)


@pytest.mark.slow
def test_the_swap_moves_market_risk_from_members_to_the_treasury(tmp_path):
    fund = risk("new-fund", paths=300, sample=50_000, db=tmp_path / "runs.db")
    loss = fund.table("risk_summary").set_index("measure").loc["pv_swap_loss"]
    assert loss.p5 < 0 < loss.p95 < loss.high_tail_mean
    assert fund.table("risk_chances").query("event == 'sinking_fund_refilled'").probability.iloc[-1] > 0.5
