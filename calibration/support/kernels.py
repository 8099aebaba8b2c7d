"""Compiled functions, kept on disk. A cache that is damaged, read-only or full costs only time."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, update_wrapper
from pathlib import Path
from threading import Lock
from typing import Any

import numba
from numba.core import config
from platformdirs import user_cache_path
from xxhash import xxh3_64

from .remarks import remark

_choosing = Lock()
_folders: dict[Callable[..., Any], Path] = {}


class Kernel:
    """A function that is compiled at its first call, in a folder named for a digest of its source."""

    def __init__(self, function: Callable[..., Any], fingerprint: str, **options: Any) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options
        self._folder = _root() / "kernels" / f"{fingerprint}-numba{numba.__version__}" / function.__name__
        self._dispatcher: Any = None
        self._sealed_misses = 0

    def __call__(self, *arguments: Any) -> Any:
        dispatcher = self.dispatcher
        try:
            return dispatcher(*arguments)
        except OSError as error:
            _note_unwritable(_root(), error.strerror)
            if not dispatcher.signatures:  # the cache could not even be read
                self._dispatcher = numba.njit(**self._options)(self._function)
            return self._dispatcher(*arguments)
        finally:
            if self._misses() > self._sealed_misses:
                self._seal()

    @property
    def dispatcher(self) -> Any:
        """Numba's own, which has its `signatures` and `stats`."""
        if self._dispatcher is None:
            with _choosing:
                self._dispatcher = self._dispatcher or self._new_dispatcher()
        return self._dispatcher

    def awaits_keeping(self) -> bool:
        """Whether it is not yet in the cache, and the cache could take it."""
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            return os.access(self._folder, os.W_OK) and not self._entries()
        return False

    def _new_dispatcher(self) -> Any:
        settings: Any = config
        usual, settings.CACHE_LOCATOR_CLASSES = settings.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
        _folders[self._function] = self._folder
        try:
            return numba.njit(cache=self._is_sound(), **self._options)(self._function)
        finally:
            settings.CACHE_LOCATOR_CLASSES = usual

    def _is_sound(self) -> bool:
        """Damaged machine code may load, and then crash or miscalculate, so it is thrown away first."""
        with suppress(OSError):
            if (self._folder / "checksum").read_bytes() == self._checksum():
                return True
        try:
            for path in self._entries():
                path.unlink(missing_ok=True)
        except OSError as error:
            _note_unwritable(_root(), error.strerror)
            return False
        return True

    def _misses(self) -> int:
        stats = getattr(self._dispatcher, "stats", None)  # there are none with NUMBA_DISABLE_JIT
        return len(stats.cache_misses) if stats else 0

    def _seal(self) -> None:
        self._sealed_misses = self._misses()
        with suppress(OSError):
            (self._folder / "checksum").write_bytes(self._checksum())

    def _checksum(self) -> bytes:
        return xxh3_64(b"".join(path.read_bytes() for path in self._entries())).digest()

    def _entries(self) -> list[Path]:
        return sorted(self._folder.glob("*.nb[ic]"))


class Locator:
    """Where Numba keeps a kernel. Its own choice depends on the installation, and not on what is imported."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @classmethod
    def from_function(cls, function: Callable[..., Any], _: str) -> "Locator":
        return cls(_folders[function])

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.parent.name

    def get_disambiguator(self) -> str:
        return ""


def _root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("bendpoint"))


@cache
def _note_unwritable(folder: Path, cause: str | None) -> None:
    remark(
        f"compiled code cannot be kept in {folder} ({cause}), so it will be compiled again next time; "
        "set NUMBA_CACHE_DIR to a folder with room."
    )
