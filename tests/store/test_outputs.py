"""No output replaces an input, and each is written whole or not at all."""

import os
import stat
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pandas as pd
import pytest

from bendpoint.calibration.support import tables
from bendpoint.runs import InputError, calibrate, export, list_runs, report
from bendpoint.runs.evidence import calibrating
from bendpoint.runs.interface import exporting


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize("name", ["out.csv", "out.html"])
def test_the_database_is_never_replaced(db, name, link):
    output = db.with_name(name)
    if link:
        link(db, output)
    else:
        db = db.rename(output)
    write = report if name == "out.html" else lambda **where: export("summary", **where)
    with pytest.raises(InputError, match="which is an input"):
        write(output=output, db=db)
    assert len(list_runs(db=db)) == 1


def test_nor_is_a_database_that_the_command_would_make(bendpoint, tmp_path):
    assert bendpoint("export", "summary", "--db", "x.csv", "-o", tmp_path / "x.csv").code == 2
    assert list(tmp_path.iterdir()) == []


def test_nor_is_a_file_that_a_scenario_attaches(bendpoint, tmp_path):
    (tmp_path / "annual.csv").write_text(figures := "year,inflation\n2030,0.05\n")
    (tmp_path / "mine.toml").write_text('files.yearly = "annual.csv"')
    assert "which is an input" in bendpoint("export", "annual", "mine.toml").err
    assert (tmp_path / "annual.csv").read_text() == figures


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664])
def test_a_replaced_file_keeps_its_mode(db, mode):
    output = db.with_name("out.csv")
    output.touch()
    output.chmod(mode)
    assert export("people", output=output, db=db) == len(pd.read_csv(output)) == 10
    assert stat.S_IMODE(output.stat().st_mode) == mode


def test_only_a_plain_file_is_replaced(db):
    os.mkfifo(pipe := db.with_name("out.csv"))
    with pytest.raises(InputError, match="not a file"):
        export("people", output=pipe, db=db)
    assert pipe.is_fifo()


def test_exports_from_two_threads_stay_apart(db, monkeypatch):
    both_writing, csv_text = Barrier(2, timeout=60), exporting.csv_text
    monkeypatch.setattr(exporting, "csv_text", lambda *a, **k: (both_writing.wait(), csv_text(*a, **k))[1])
    views = {"people": 10, "summary": 1}
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(lambda view: export(view, output=db.with_name(f"{view}.csv"), db=db), views))
    assert {view: len(pd.read_csv(db.with_name(f"{view}.csv"))) for view in views} == views


def test_a_calibration_is_written_whole_and_outside_its_data(tmp_path, monkeypatch):
    data, out = tmp_path / "data", tmp_path / "out"
    for folder in data / "finances", data / "people", out / "work.json":
        folder.mkdir(parents=True)
    monkeypatch.setattr(calibrating, "_fit_in_new_process", lambda *_: None)
    with pytest.raises(InputError, match="among the data"):
        calibrate(data, data / "people")
    with pytest.raises(InputError, match="not a file"):
        calibrate(data, out)
    assert [path.name for path in out.iterdir()] == ["work.json"]


def test_stray_files_leave_the_calibrations_version_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "DATA", tmp_path)
    version = tables.calibration_version.__wrapped__
    (tmp_path / "history.csv").write_text("1")
    before = version()
    for name in ".DS_Store", "._history.csv", "Thumbs.db", "history.csv~", "history copy.csv":
        (tmp_path / name).write_text("stray")
    assert version() == before
    (tmp_path / "history.csv").write_text("2")
    assert version() != before
