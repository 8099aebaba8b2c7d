import json
import os
from functools import partial

import numpy as np
import pytest

from bendpoint.runs import InputError, list_runs, pooled_run, run, solve, sql, sweep
from bendpoint.runs.results.running.jobs import Job
from bendpoint.runs.results.running.workers import Failure, completed

SAMPLE = 100_000


@pytest.fixture
def small(tmp_path):
    return {"db": tmp_path / "x.db", "sample": SAMPLE}


def test_an_interrupted_sweep_resumes_without_repeating_a_run(small, monkeypatch):
    made, simulate = [], Job.tables

    def interrupted_once(job):
        made.append(job.scenario.rules.payroll_tax_rate[2030])
        if len(made) == 2:
            raise KeyboardInterrupt
        return simulate(job)

    monkeypatch.setattr(Job, "tables", interrupted_once)
    start = partial(sweep, {"payroll_tax_rate": [0.13, 0.14]}, workers=1, **small)
    with pytest.raises(KeyboardInterrupt):
        start()
    results = start()
    assert made == [0.13, 0.14, 0.14]
    view = sql("SELECT value, actuarial_balance_pct FROM sweep_results ORDER BY point", db=small["db"])
    assert (
        view.to_numpy().tolist() == results[["payroll_tax_rate", "actuarial_balance_pct"]].to_numpy().tolist()
    )
    # A point of tax for 74 of the 75 years is worth a little under a point of payroll.
    assert 0.9 < results.actuarial_balance_pct.diff()[1] < 1.0


@pytest.mark.slow
def test_failing_points_lose_no_others(bendpoint):
    done = bendpoint("sweep", "--vary", "payroll_tax_rate=0.01,0.9,0.14", "--workers", 1, "--format", "json")
    too_low, out_of_range, good = json.loads(done.out)
    assert done.code == 1
    assert "payroll_tax_rate_di is above" in too_low["error"]
    assert "outside 0 to 0.4" in out_of_range["error"]
    assert (good["error"], good["run_id"]) == (None, 1)


def test_a_sweep_with_no_good_point_stores_nothing(bendpoint, tmp_path):
    assert bendpoint("sweep", "--vary", "payroll_tax_rate=13,14").code == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_local_processes_give_the_serial_results(small, tmp_path):
    vary = {"cola_change": [-0.01, 0], "seed": [1, 2]}
    serial = sweep(vary, workers=1, **small).drop(columns="run_id")
    assert sweep(vary, workers=2, db=tmp_path / "y.db", sample=SAMPLE).drop(columns="run_id").equals(serial)
    assert serial.actuarial_balance_pct.nunique() == 4


@pytest.mark.slow
def test_a_task_that_kills_its_process_loses_no_other():
    results = dict(completed([partial(abs, -1), partial(os._exit, 1), partial(abs, -3), partial(abs, -4)], 2))
    assert isinstance(results.pop(1), Failure)
    assert results == {0: 1, 2: 3, 3: 4}


@pytest.mark.slow
def test_solve_finds_the_tax_rate_that_closes_the_deficit_and_stores_only_that_run(small):
    found = solve("payroll_tax_rate", **small)
    assert list(list_runs(db=small["db"]).run_id) == [found.run.id]
    assert found.run.rules.payroll_tax_rate[2027] == found.value
    assert abs(found.run.table("summary").set_index("fund").actuarial_balance_pct["oasdi"]) <= 0.0005
    assert found.trials <= 5


@pytest.mark.slow
def test_solve_says_when_no_value_will_do(small):
    with pytest.raises(InputError, match=r"no value of spouse_share from 0 to 1 .* at 0;"):
        solve("spouse_share", **small)


@pytest.mark.slow
def test_pooled_replicates_are_the_mean_of_their_samples_and_still_add_up(small):
    pooled = pooled_run("current-law", 2, workers=1, **small)
    samples = [run(seed=seed, people=False, **small) for seed in (1, 2)]
    assert [each.id for each in samples] == [1, 2]
    first, second = (each.table("summary").actuarial_balance_pct for each in samples)
    assert np.allclose(pooled.table("summary").actuarial_balance_pct, (first + second) / 2)
    errors = pooled.table("sampling_errors").query("measure == 'actuarial_balance_pct'").standard_error
    assert np.allclose(errors, abs(first - second) / 2)

    annual = pooled.table("annual").set_index(["fund", "year"])
    by_year = pooled.table("cohort_years").groupby("year").benefits.sum()
    assert np.allclose(by_year.loc[2026:2100], annual.benefits["oasdi"].loc[2026:2100])
    ledger = pooled.table("ledger")
    reserves = ledger.amount[ledger.payee == "oasi"].sum() - ledger.amount[ledger.payer == "oasi"].sum()
    assert reserves == pytest.approx(annual.reserves["oasi", 2100])
