"""Refits the calibration from a folder of published data."""

import os
import subprocess
import sys
import tempfile
from os import PathLike
from pathlib import Path

import pandas as pd

from ...calibration.support.errors import InputError
from ...calibration.support.outputs import user_path, write_folder
from ...calibration.support.tables import FOLDER_VARIABLE, calibration_files
from ..results.running.jobs import Progress

DEFAULT_FOLDER = "bendpoint-calibration"


def calibrate(
    data: str | PathLike[str], out: str | PathLike[str] = DEFAULT_FOLDER, progress: Progress | None = None
) -> pd.DataFrame:
    """Write a whole calibration to `out`, and say which of its files differ from those in use.

    Nothing is written unless every fit succeeds. Runs use the folder when BENDPOINT_CALIBRATION names it.
    """
    data, out = user_path(data), user_path(out)
    if not all(os.path.isdir(data / name) for name in ("finances", "people")):
        raise InputError(
            f"{data} is not a folder of published data; give the one that holds finances/ and people/"
        )
    if os.path.isfile(out) or not os.path.isdir(out.absolute().parent):
        raise InputError(f"--out: {out} cannot be made a folder; give a new name in a folder that exists")
    if out.resolve().is_relative_to(data.resolve()):
        raise InputError(f"--out: {out} is among the data that it is fitted to; give a folder outside {data}")
    with tempfile.TemporaryDirectory() as scratch:
        _fit_in_new_process(data, Path(scratch), progress)
        refitted = {path.name: path.read_bytes() for path in Path(scratch).iterdir()}
    in_use = {path.name: path.read_bytes() for path in calibration_files()}
    write_folder(out, in_use | refitted)  # some figures are quoted from papers, and no data file holds them
    rows = [
        (name, content == in_use.get(name, b"").replace(b"\r\n", b"\n"))
        for name, content in sorted(refitted.items())
    ]
    return pd.DataFrame(rows, columns=["file", "unchanged"])


def _fit_in_new_process(data: Path, out: Path, progress: Progress | None) -> None:
    """Run the fits in a new process, so that later ones read the new calibration and not the old."""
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
