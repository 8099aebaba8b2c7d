"""The tables and fitted parameters that ship with the package. Each file cites its sources."""

import hashlib
import json
import os
import re
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from .errors import InputError

FOLDER_VARIABLE = "BENDPOINT_CALIBRATION"  # names a folder made by `bendpoint calibrate`, to use instead
DATA = Path(os.environ.get(FOLDER_VARIABLE) or Path(__file__).parents[1] / "data")


def calibration_file(name: str) -> Path:
    if not os.path.isfile(DATA / name):
        raise InputError(
            f"the calibration in {DATA} has no {name}; "
            f"set {FOLDER_VARIABLE} to a folder that `bendpoint calibrate` wrote, or unset it"
        )
    return DATA / name


def shipped_table(name: str) -> pd.DataFrame:
    return pd.read_csv(calibration_file(f"{name}.csv"), comment="#")


@cache
def fitted(name: str) -> dict[str, Any]:
    return json.loads(calibration_file(f"{name}.json").read_text(encoding="utf-8"))


def calibration_files() -> list[Path]:
    """The files of the calibration, without what an editor or a file manager has left beside them."""
    return sorted(path for path in DATA.glob("*") if re.fullmatch(r"\w+\.(csv|json|toml)", path.name))


@cache
def calibration_version() -> str:
    """A digest of every shipped figure and fitted parameter."""
    digest = hashlib.sha256()
    for path in calibration_files():
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
