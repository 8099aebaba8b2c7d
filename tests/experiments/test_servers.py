"""A real PostgreSQL server and a real Dask cluster give what SQLite and one process give."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pandas as pd
import pytest

from bendpoint.runs import InputError, delete_runs, list_runs, run, sql, sweep
from bendpoint.runs.results.running import workers
from bendpoint.runs.store.database import Store
from bendpoint.runs.store.schema import RESULT_TABLES, VIEWS

pytestmark = pytest.mark.server

SAMPLE = 50_000
VARY = {"payroll_tax_rate": [0.13, 0.15], "cola_change": [-0.01, 0], "seed": [1, 2]}
ANNUAL = """SELECT a.*, seed FROM annual a JOIN runs USING (run_id) ORDER BY a.scenario, seed, fund, year"""


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    db = tmp_path_factory.mktemp("serial") / "x.db"
    return sweep(VARY, db=db, sample=SAMPLE, workers=1), sql(ANNUAL, db=db)


@pytest.mark.parametrize("kill_a_worker", [False, True])
def test_a_sweep_on_the_cluster_into_postgresql_equals_the_serial_one(
    serial, cluster, postgresql, kill_a_worker
):
    def progress(stage, done, total):
        if kill_a_worker and done == 2:
            cluster.workers[0].kill()

    results = sweep(VARY, db=postgresql, sample=SAMPLE, scheduler=cluster.address, progress=progress)
    assert (cluster.workers[0].poll() is not None) == kill_a_worker
    assert results.error.isna().all()
    for theirs, ours in zip((results, sql(ANNUAL, db=postgresql)), serial, strict=True):
        pd.testing.assert_frame_equal(
            theirs.drop(columns="run_id"), ours.drop(columns="run_id"), check_exact=True
        )


def test_losing_the_scheduler_keeps_the_finished_runs(cluster, tmp_path):
    def progress(stage, done, total):
        if done == 1:
            cluster.scheduler.kill()

    with pytest.raises(InputError, match="the scheduler was lost"):
        sweep(VARY, db=tmp_path / "x.db", sample=SAMPLE, scheduler=cluster.address, progress=progress)
    assert 1 <= len(list_runs(db=tmp_path / "x.db")) < 8


def test_a_cluster_that_loses_every_worker_is_not_waited_on_for_ever(cluster, tmp_path, monkeypatch, caplog):
    def progress(stage, done, total):
        for worker in cluster.workers * (done == 1):
            worker.kill()

    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 3, raising=False)
    for report in progress, None:  # midway, and then from the start
        caplog.clear()
        with pytest.raises(InputError, match="has had no workers for 3 seconds"):
            sweep(VARY, db=tmp_path / "x.db", sample=SAMPLE, scheduler=cluster.address, progress=report)
        assert f"Waiting for a worker to join the Dask scheduler at {cluster.address}" in caplog.text
        assert 1 <= len(list_runs(db=tmp_path / "x.db")) < 8


def test_postgresql_has_the_same_views_with_the_same_rows(postgresql, tmp_path):
    there, here = (run("personal-accounts", db=db, sample=SAMPLE) for db in (postgresql, tmp_path / "x.db"))
    for view in VIEWS:
        assert list(there.table(view).columns) == list(here.table(view).columns)
    for view in RESULT_TABLES:
        pd.testing.assert_frame_equal(there.table(view), here.table(view), check_exact=True)
    assert run("personal-accounts", db=postgresql, sample=SAMPLE) == there
    delete_runs([there.id], db=postgresql)
    assert sql("SELECT * FROM stored_people", db=postgresql).empty


def test_two_writers_to_a_new_postgresql_database_both_succeed(postgresql):
    with ThreadPoolExecutor() as threads:
        runs = list(threads.map(lambda seed: run(db=postgresql, sample=SAMPLE, seed=seed), [1, 2]))
    assert sorted(each.id for each in runs) == [1, 2]


def test_sql_only_reads_on_postgresql(postgresql):
    run(db=postgresql, sample=SAMPLE, people=False)
    for query in "DELETE FROM stored_runs RETURNING 1", "COMMIT; DELETE FROM stored_runs; COMMIT; SELECT 1":
        with pytest.raises(InputError, match="the query failed"):
            sql(query, db=postgresql)
    assert sql("SELECT count(*) AS n FROM runs WHERE scenario LIKE '%law'", db=postgresql).n[0] == 1


def test_a_postgresql_database_with_another_programs_runs_is_refused(postgresql):
    with Store(postgresql).backend.engine.begin() as connection:
        connection.exec_driver_sql("CREATE TABLE runs (miles integer)")
    with pytest.raises(InputError, match="not a Bendpoint database"):
        run(db=postgresql, sample=SAMPLE)


def test_a_password_is_never_printed_or_stored(bendpoint, postgresql):
    password = urlsplit(postgresql).password
    urls = {
        postgresql: 0,
        postgresql.replace(f":{password}", "") + f"?password={password}": 0,
        postgresql.replace(password, f"wrong{password}"): 2,
        postgresql.replace(password, f"at@{password}"): 2,
        postgresql.replace("postgresql", "postgersql"): 2,
        f"{postgresql}_missing": 2,
    }
    for url, code in urls.items():
        done = bendpoint("run", "--no-people", "--db", url)
        assert done.code == code
        assert password not in done.out + done.err
    done = run(db=postgresql, sample=SAMPLE, people=False)
    stored = [sql(f"SELECT * FROM {view}", db=postgresql).to_csv() for view in done.store.views()]
    assert password not in repr(done) + "".join(stored)
