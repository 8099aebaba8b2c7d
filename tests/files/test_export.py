import pandas as pd
import pytest

from bendpoint.calibration.support.outputs import replacing
from bendpoint.runs import InputError, export, label_run, run
from bendpoint.runs.store.database import Store


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    where = {"db": tmp_path_factory.mktemp("export") / "runs.db", "sample": 50_000}
    return run(**where, people=False), run(**where, people=False, set={"payroll_tax_rate": 0.2})


@pytest.mark.slow
def test_every_view_reads_back_from_both_formats(stored, tmp_path):
    store = stored[0].store
    for view in set(store.views()) - {"cohort_years", "person_years"}:  # only larger; made afresh
        expected = store.frame(f"SELECT * FROM {view}")
        for name, read in {"out.csv": pd.read_csv, "out.parquet": pd.read_parquet}.items():
            assert export(view, output=tmp_path / name, db=store) == len(expected)
            assert read(tmp_path / name).shape == expected.shape


def test_figures_keep_every_digit_and_years_stay_whole(stored, tmp_path):
    export("summary", output=tmp_path / "out.csv", db=stored[0].store)
    found = pd.read_csv(tmp_path / "out.csv", dtype={"depletion_year": str})
    expected = pd.concat([each.table("summary") for each in stored])
    assert found.unfunded_obligation.tolist() == pytest.approx(
        expected.unfunded_obligation.tolist(), rel=1e-14
    )
    assert found.depletion_year.dropna().str.isdigit().all()


def test_naming_a_scenario_picks_its_run(stored, bendpoint):
    done = bendpoint("export", "summary", "current-law", "--format", "parquet", "--db", stored[0].store.name)
    assert "3 rows" in done.out
    assert set(pd.read_parquet("summary.parquet").run_id) == {stored[0].id}


def test_a_label_cannot_become_a_formula(stored, tmp_path):
    label_run(stored[0].id, "=SUM(A1)", db=stored[0].store)
    export("runs", output=tmp_path / "runs.csv", db=stored[0].store)
    export("runs", output=tmp_path / "runs.parquet", db=stored[0].store)
    assert pd.read_csv(tmp_path / "runs.csv").label[0] == "'=SUM(A1)"
    assert pd.read_parquet(tmp_path / "runs.parquet").label[0] == "=SUM(A1)"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["anual"], "did you mean annual"),
        (["runs; DROP TABLE rules"], "no view"),
        (["runs", "-o", "bendpoint.db"], ".csv"),
    ],
)
def test_bad_input_runs_nothing(bendpoint, arguments, message):
    done = bendpoint("export", *arguments)
    assert (done.code, Store().exists()) == (2, False)
    assert message in done.err


def test_a_failed_write_leaves_the_earlier_file(write, tmp_path):
    earlier = write("earlier")

    def fill_the_disk():
        with replacing(earlier) as draft:
            draft.write_text("half")
            raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        fill_the_disk()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
