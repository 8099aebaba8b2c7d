"""Which code made a run."""

import hashlib
from functools import cache
from pathlib import Path

from .. import agents, calibration, institutions, runs

RELEASE = "0.1.0"  # as in pyproject.toml; a checkout that is not installed has no metadata to ask


@cache
def code_version() -> str:
    """The release, and a digest of the source, so that editing the model never reuses a stale run."""
    digest = hashlib.sha256()
    for layer in calibration, institutions, agents, runs:
        folder = Path(str(layer.__file__)).parent
        for path in sorted([*folder.rglob("*.py"), *folder.rglob("catalog/*.toml")], key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{RELEASE}+{digest.hexdigest()[:12]}"
