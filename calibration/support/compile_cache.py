"""Compiled code kept on disk. A cache that is damaged, read-only or full costs only the time to compile."""

import hashlib
import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from .remarks import remark


def kernel_cache(function: Callable[..., Any], fingerprint: str) -> FunctionCache:
    """The cache of one function, which is out of date once `fingerprint` changes."""

    class Entries(_CheckedEntries):
        _locator_classes = (_Folder(function, fingerprint),)

    class Cache(_ForgivingCache):
        _impl_class = Entries

    return Cache(function)


def awaits_keeping(kernel: Any) -> bool:
    """Whether a compiled function is not yet in the cache, and the cache could take it."""
    folder = Path(kernel._cache.cache_path)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK) and not any(folder.glob(f"*.{kernel.__name__}-*.nbi"))
    return False


class _Folder:
    """Where a function is kept, as Numba asks for it.

    Numba's own choice passes over a read-only folder for one that knows nothing of the fingerprint.
    The place does not depend on the installation, so that copies of the same code compile once.
    """

    def __init__(self, function: Callable[..., Any], fingerprint: str) -> None:
        self._py_file, self._line = function.__code__.co_filename, function.__code__.co_firstlineno
        self._fingerprint = fingerprint
        self._path = _root() / "kernels" / f"{fingerprint}-numba{numba.__version__}"

    def from_function(self, *_: object) -> "_Folder":
        return self

    def ensure_cache_path(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._path)

    def get_source_stamp(self) -> str:
        return self._fingerprint

    def get_disambiguator(self) -> str:
        return str(self._line)


class _CheckedEntries(CompileResultCacheImpl):
    """Entries with a checksum, because damaged machine code may load, and then crash or miscalculate."""

    def reduce(self, cres: Any) -> Any:
        content = dumps(super().reduce(cres))
        return hashlib.sha256(content).digest(), content

    def rebuild(self, target_context: Any, payload: Any) -> Any:
        checksum, content = payload
        if hashlib.sha256(content).digest() != checksum:
            raise pickle.UnpicklingError("the checksum differs")
        return super().rebuild(target_context, pickle.loads(content))


class _ForgivingCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Numba's own method first imports everything that compiling could need, which takes a second."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise any error
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception as error:  # saving reads the index, which may be damaged and read-only
            _note_unwritable(_root(), getattr(error, "strerror", None) or "it is damaged")


def _root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("bendpoint"))


@cache
def _note_unwritable(folder: Path, cause: str) -> None:
    remark(
        f"compiled code cannot be kept in {folder} ({cause}), so it will be compiled again next time; "
        "set NUMBA_CACHE_DIR to a folder with room."
    )
