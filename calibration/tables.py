"""The tables and fitted parameters that ship with the package. Each file cites its sources."""

import hashlib
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

FOLDER_VARIABLE = "BENDPOINT_CALIBRATION"  # names a folder made by `bendpoint calibrate`, to use instead
DATA = Path(os.environ.get(FOLDER_VARIABLE) or Path(__file__).parent / "data")


def shipped_table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / f"{name}.csv", comment="#")


@cache
def fitted(name: str) -> dict[str, Any]:
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


@cache
def calibration_version() -> str:
    """A digest of every shipped figure and fitted parameter."""
    digest = hashlib.sha256()
    for path in sorted(DATA.glob("*.*")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
