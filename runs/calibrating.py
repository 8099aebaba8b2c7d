"""Refits the calibration from a folder of published data."""

import os
import shutil
import subprocess
import sys
import tempfile
from os import PathLike
from pathlib import Path

import pandas as pd

from ..calibration.errors import InputError
from ..calibration.tables import DATA, FOLDER_VARIABLE
from .jobs import Progress

DEFAULT_FOLDER = "bendpoint-calibration"


def calibrate(
    data: str | PathLike[str], out: str | PathLike[str] = DEFAULT_FOLDER, progress: Progress | None = None
) -> pd.DataFrame:
    """Write a whole calibration to `out`, and say which of its files differ from those in use.

    Nothing is written unless every fit succeeds. Runs use the folder when BENDPOINT_CALIBRATION names it.
    """
    data, out = Path(data), Path(out)
    if not (data / "finances").is_dir() or not (data / "people").is_dir():
        raise InputError(
            f"{data} is not a folder of published data; give the one that holds finances/ and people/"
        )
    if out.is_file() or not out.absolute().parent.is_dir():
        raise InputError(f"--out: {out} cannot be made a folder; give a new name in a folder that exists")
    with tempfile.TemporaryDirectory() as scratch:
        _fit_in_new_process(data, Path(scratch), progress)
        refitted = {path.name: path.read_bytes() for path in Path(scratch).iterdir()}
        in_use = {path.name: path.read_bytes() for path in DATA.glob("*.*")}
        for name in in_use.keys() - refitted.keys():  # figures quoted from papers, which no data file holds
            shutil.copy(DATA / name, scratch)
        shutil.copytree(scratch, out, dirs_exist_ok=True)
    rows = [
        (name, content == in_use.get(name, b"").replace(b"\r\n", b"\n"))
        for name, content in sorted(refitted.items())
    ]
    return pd.DataFrame(rows, columns=["file", "unchanged"])


def _fit_in_new_process(data: Path, out: Path, progress: Progress | None) -> None:
    """Later fits read the earlier ones, so they need a process that has not loaded the old calibration."""
    command = [sys.executable, "-m", "bendpoint.agents.fitting", str(data)]
    with tempfile.TemporaryFile("w+") as errors:
        environment = os.environ | {FOLDER_VARIABLE: str(out)}
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as fitting:
            for line in fitting.stdout or ():
                done, total, stage = line.split(maxsplit=2)
                if progress:
                    progress(f"Fitting {stage.strip()}", int(done), int(total))
        if fitting.returncode:
            errors.seek(0)
            cause = errors.read().strip().rpartition("\n")[2] or "the fit was stopped"
            raise InputError(f"{data} could not be fitted: {cause}")
