from pathlib import Path
from textwrap import dedent

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a scenario file into an empty working folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("BENDPOINT_DB", raising=False)

    def write(text, name="reform.toml"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(dedent(text), encoding="utf-8")
        return name

    return write
