"""The commands `validate` and `calibrate`. `test_scoreboard.py` holds the figures."""

import json
import re

import pytest

from bendpoint.calibration.support.tables import DATA
from bendpoint.runs import calibrate


def test_rows_that_need_data_show_as_skipped(bendpoint):
    rows = json.loads(bendpoint("validate", "cases", "moneys-worth", "--format", "json").out)
    assert {(row["computed"], row["ok"], row["note"]) for row in rows[:5]} == {
        (None, None, "skipped: needs --data")
    }
    assert all(row["tolerance"] is None and row["computed"] > 0 for row in rows[5:])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["validate", "basline"], "no topic 'basline'"),
        (["validate", "cases", "--data", "nowhere"], "cases.jsonl"),
        (["calibrate", "nowhere"], "not a folder of published data"),
    ],
)
def test_bad_input_is_named(bendpoint, arguments, message):
    result = bendpoint(*arguments)
    assert result.code == 2
    assert message in result.err


@pytest.mark.slow
def test_a_failed_fit_names_the_missing_file_and_writes_nothing(bendpoint, tmp_path):
    for folder in ("finances", "people"):
        (tmp_path / "data" / folder).mkdir(parents=True)
    result = bendpoint("calibrate", "data", "--out", "new")
    assert (result.code, (tmp_path / "new").exists()) == (2, False)
    assert "has no finances/tr2026/" in result.err


@pytest.mark.slow
@pytest.mark.shared
@pytest.mark.exhaustive
def test_a_refit_gives_the_shipped_calibration(shared_data, tmp_path):
    """To the digit but for `lives.json`, where a change to benefits redraws the fit's lives and noise."""
    files = calibrate(shared_data, tmp_path / "refit")
    assert "lives.json" in files.file.tolist()
    for name in files.query("not unchanged").file:
        refitted, shipped = (numbers_in(folder / name) for folder in (tmp_path / "refit", DATA))
        share, amount = (0.2, 0.002) if name == "lives.json" else (0.01, 0.01)
        assert refitted == pytest.approx(shipped, rel=share, abs=amount), name


def numbers_in(path):
    return [float(number) for number in re.findall(r"-?\d+\.?\d*(?:e-?\d+)?", path.read_text())]
