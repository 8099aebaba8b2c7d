from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from bendpoint.runs.cli import main

pytest_plugins = ["servers"]

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The published data. Tests that use it carry the `shared` mark."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the published data is not in ../shared/data")
    return SHARED_DATA


@pytest.fixture
def bendpoint(capsys, monkeypatch, tmp_path):
    """Run a command in this process, in an empty folder: gives its `code`, `out` and `err`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("BENDPOINT_DB", raising=False)
    monkeypatch.setenv("BENDPOINT_SAMPLE", "50000")

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code, out=out, err=err)

    return command
