"""The tables that ship with the package. Each file opens with `#` lines that cite its sources."""

import hashlib
from functools import cache
from pathlib import Path

import pandas as pd

DATA = Path(__file__).parent / "data"


def shipped_table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / f"{name}.csv", comment="#")


@cache
def calibration_version() -> str:
    """A digest of every shipped figure and fitted parameter."""
    digest = hashlib.sha256()
    for path in sorted(DATA.glob("*.*")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
