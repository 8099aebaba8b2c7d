"""Real runs, on a small sample."""

import json

import pandas as pd
import pytest

from bendpoint.runs import InputError, list_runs, run, stored_run
from bendpoint.runs.results.views.on_demand import result_tables

SAMPLE = 100_000


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return run(db=tmp_path_factory.mktemp("runs") / "x.db", sample=SAMPLE)


def test_the_views_hold_every_result_as_the_frozen_rules_make_it_again(stored):
    for view, made in result_tables(stored_run(stored.id, db=stored.store).simulation()).items():
        read = stored.table(view)
        assert set(made.columns) <= set(read.columns), view
        assert len(read) == len(made), view
        for column in made.select_dtypes("number"):
            assert read[column].sum() == pytest.approx(made[column].astype(float).sum(), rel=1e-12), column


@pytest.mark.slow
def test_a_run_is_reused_only_where_everything_matches(stored, monkeypatch):
    def again(**other):
        return run(**{"db": stored.store, "sample": SAMPLE, "people": False} | other).id

    tables = {"summary": pd.DataFrame({"fund": ["oasdi"]})}
    monkeypatch.setattr("bendpoint.runs.results.running.jobs.Job.tables", lambda *_: tables)
    assert again() == stored.id
    others = [again(seed=2), again(sample=SAMPLE + 1), again(set={"cola_change": -0.003})]
    for version in "code_version", "calibration_version":
        monkeypatch.setattr(f"bendpoint.runs.results.running.jobs.{version}", lambda: "other")
        others.append(again())
    assert len({stored.id, *others}) == 6
    with pytest.raises(InputError, match="cannot draw again"):
        stored_run(others[-1], db=stored.store).simulation()


@pytest.mark.slow
def test_people_are_added_to_a_run_stored_without_them(stored, tmp_path):
    small = run(db=tmp_path / "x.db", sample=SAMPLE, people=False)
    assert small.table("people").empty
    assert run(db=small.store, sample=SAMPLE).table("people").equals(stored.table("people"))
    assert list(list_runs(db=small.store).has_people) == [True]


def test_the_command_prints_the_outlook(bendpoint, stored):
    options = ["--db", stored.store.name, "--sample", SAMPLE]
    (combined,) = [
        row
        for row in json.loads(bendpoint("run", *options, "--format", "json").out)
        if row["fund"] == "oasdi"
    ]
    assert combined["run_id"] == stored.id
    assert f"{combined['actuarial_balance_pct']:+.2f}" in bendpoint("run", *options).out


def test_rules_that_contradict_each_other_store_nothing(bendpoint, tmp_path):
    (tmp_path / "low.toml").write_text("rules.payroll_tax_rate = 0.01")
    done = bendpoint("run", "low.toml", "--sample", SAMPLE)
    assert done.code == 2
    assert "low.toml: payroll_tax_rate_di is above" in done.err
    assert not (tmp_path / "bendpoint.db").exists()
