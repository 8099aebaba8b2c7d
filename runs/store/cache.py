"""What is kept on disk for speed. A cache that is damaged, stale, full or read-only costs only time.

An entry is one file, which appears whole or not at all and is never changed, so processes need no lock.
Its arrays are mapped into memory, and so are shared by every process that reads it.
"""

import hashlib
import io
import math
import mmap
import os
import pickle
import shutil
import struct
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeVar

import numpy as np
from platformdirs import user_cache_path
from xxhash import xxh3_64

from ...calibration.support.errors import InputError
from ...calibration.support.outputs import user_path
from ...calibration.support.remarks import remark
from ...calibration.support.tables import calibration_version
from ...institutions.plugins import plugin_versions
from .provenance import code_version

FOLDER_VARIABLE, LIMIT_VARIABLE = "BENDPOINT_CACHE", "BENDPOINT_CACHE_GB"
DEFAULT_LIMIT_GB = 4.0

_ENTRY, _DRAFT = ".bendpoint-cache", ".bendpoint-draft"  # no other file is ever deleted
_ALIGNMENT = 64
_ABANDONED_SECONDS = 3600  # after which a draft's writer is taken to have been killed
_ENDING = struct.Struct("<QQ")  # the number of parts, and the checksum of all that comes before

Kept = TypeVar("Kept")


class Entry(NamedTuple):
    path: Path
    size_bytes: int
    last_used: float

    @property
    def kind(self) -> str:
        return self.path.name.partition("-")[0]


def cache_folder() -> Path:
    moved = os.environ.get(FOLDER_VARIABLE)
    return user_path(moved) if moved else user_cache_path("bendpoint") / "runs"


def limit_bytes() -> int:
    text = os.environ.get(LIMIT_VARIABLE) or DEFAULT_LIMIT_GB
    with suppress(ValueError):
        if 0 <= (size := float(text) * 1e9) < math.inf:
            return int(size)
    raise InputError(f"{LIMIT_VARIABLE} is {text!r}; use a number of gigabytes, or 0 to keep nothing")


def kept(kind: str, key: object, make: Callable[[], Kept]) -> Kept:
    """What `make` gave for this key before, or else what it gives now.

    The key's `repr` must cover all that the result depends on, apart from the code and the calibration.
    """
    found = fetch(kind, key)
    if found is None:
        keep(kind, key, found := make())
    return found


def fetch(kind: str, key: object) -> Any:
    """The value that was kept, or None."""
    if not limit_bytes():
        return None
    path = _path(kind, key)
    try:
        with path.open("rb") as file:
            # A private mapping, since Numba would compile everything again for arrays that are read-only.
            content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
        pickled, *buffers = _parts(content, path)
        value = pickle.loads(pickled, buffers=buffers)
    except (OSError, ValueError, struct.error):
        return None
    with suppress(OSError):
        os.utime(path)
    return value


def keep(kind: str, key: object, value: object) -> bool:
    """Whether it could be kept: an entry may take half of the cache. The least recently used make room."""
    if not (limit := limit_bytes()):
        return False
    pickled, buffers, path = io.BytesIO(), [], _path(kind, key)
    _Pickler(pickled, 5, buffer_callback=buffers.append).dump(value)
    parts = [pickled.getbuffer(), *(buffer.raw() for buffer in buffers)]
    if (size := sum(part.nbytes + 2 * _ALIGNMENT for part in parts)) > limit / 2:
        return False
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _shrink_to(limit - size)
        if shutil.disk_usage(path.parent).free < 2 * size:  # the run's database comes first
            raise OSError("the disk is nearly full")
        _write(path, parts)
        _shrink_to(limit)  # another process may have written meanwhile
    except OSError as error:
        _note_unwritable(path.parent, error.strerror or str(error))
        return False
    return True


def entries() -> list[Entry]:
    """The latest used first."""
    return sorted(_files(_ENTRY), key=lambda entry: -entry.last_used)


def clear() -> int:
    """Delete every entry, and give the bytes freed. A run that is reading one is not disturbed."""
    found = [*_files(_ENTRY), *_files(_DRAFT)]
    for entry in found:
        entry.path.unlink(missing_ok=True)
    return sum(entry.size_bytes for entry in found)


def _path(kind: str, key: object) -> Path:
    digest = hashlib.sha256(repr((key, code_version(), calibration_version(), _surroundings())).encode())
    digest.update(plugin_versions().encode())
    return cache_folder() / f"{kind}-{digest.hexdigest()[:32]}{_ENTRY}"


@cache
def _surroundings() -> list[object]:
    return [sys.version_info[:2], sys.byteorder, *map(version, ("numba", "numpy", "pandas", "scipy"))]


class _Pickler(pickle.Pickler):
    def reducer_override(self, obj: Any) -> Any:
        """NumPy would copy a record array into the pickle, where it could not be mapped."""
        if isinstance(obj, np.recarray) and obj.ndim == 1 and obj.flags.c_contiguous:
            return _records, (np.asarray(obj).view(np.uint8), obj.dtype)
        return NotImplemented


def _records(content: np.ndarray, dtype: np.dtype) -> np.recarray:
    return content.view(dtype).view(np.recarray)


def _write(path: Path, parts: list[memoryview]) -> None:
    handle, draft = tempfile.mkstemp(_DRAFT, dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            _write_parts(file, parts, xxh3_64(path.name.encode()))
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _write_parts(file: IO[bytes], parts: list[memoryview], checksum: xxh3_64) -> None:
    """Each part, padded; then their lengths; then `_ENDING`."""
    padded = [piece for part in parts for piece in (part, bytes(-part.nbytes % _ALIGNMENT))]
    for piece in *padded, struct.pack(f"<{len(parts)}Q", *(part.nbytes for part in parts)):
        file.write(piece)
        checksum.update(piece)
    file.write(_ENDING.pack(len(parts), checksum.intdigest()))


def _parts(content: memoryview, path: Path) -> Iterator[memoryview]:
    """The checksum starts from the name, so one entry cannot pass for another."""
    body, (count, checksum) = content[: -_ENDING.size], _ENDING.unpack(content[-_ENDING.size :])
    found = xxh3_64(path.name.encode())
    found.update(body)
    if found.intdigest() != checksum or 8 * count > len(body):
        raise ValueError("the entry is damaged")
    lengths, start = struct.unpack(f"<{count}Q", body[len(body) - 8 * count :]), 0
    if sum(length + -length % _ALIGNMENT + 8 for length in lengths) != len(body):
        raise ValueError("the entry is damaged")
    for length in lengths:
        yield body[start : start + length]
        start += length + -length % _ALIGNMENT


def _files(suffix: str) -> Iterator[Entry]:
    with suppress(OSError):
        for path in list(cache_folder().glob(f"*{suffix}")):
            with suppress(OSError):  # another process has just dropped it
                status = path.stat()
                yield Entry(path, status.st_size, status.st_mtime)


def _shrink_to(room: int) -> None:
    dropped = [draft for draft in _files(_DRAFT) if draft.last_used < time.time() - _ABANDONED_SECONDS]
    for entry in entries():
        if (room := room - entry.size_bytes) < 0:
            dropped.append(entry)
    for entry in dropped:
        entry.path.unlink(missing_ok=True)


@cache
def _note_unwritable(folder: Path, cause: str) -> None:
    remark(
        f"nothing can be kept in {folder} ({cause}), so later runs will be slower; "
        f"set {FOLDER_VARIABLE} to a folder with room, or {LIMIT_VARIABLE} to 0."
    )
