import runpy
from pathlib import Path

import pytest

from bendpoint import runs

DOCS = Path(__file__).parents[2] / "docs"
PAGES = runpy.run_path(str(DOCS / "generate.py"))["PAGES"]


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    is_current = (DOCS / name).read_text(encoding="utf-8") == PAGES[name]()
    assert is_current, "run `python docs/generate.py`"


def test_every_public_name_exists_and_is_documented():
    page = (DOCS / "python.md").read_text(encoding="utf-8")
    assert all(callable(getattr(runs, name)) for name in runs.__all__)
    assert [name for name in runs.__all__ if f"`{name}" not in page] == []
