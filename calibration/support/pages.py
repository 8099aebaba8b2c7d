"""Advice to Linux about parts of large arrays, so that they hold less memory. Elsewhere it does nothing."""

import ctypes
import mmap
import sys
from functools import cache

import numpy as np


def give_back(part: np.ndarray) -> None:
    """Free the memory under values that will never be read again. Some of them may turn to zero."""
    _advise(part, "MADV_DONTNEED")


def keep_sparse(part: np.ndarray) -> None:
    """For values of which few will be written. NumPy asks for huge pages, where one write takes 2 MB."""
    _advise(part, "MADV_NOHUGEPAGE")


def _advise(part: np.ndarray, advice: str) -> None:
    """About the pages that lie wholly inside `part`."""
    if not part.flags.forc:
        raise ValueError("the part must be contiguous")
    skipped = -part.ctypes.data % mmap.PAGESIZE
    size = (part.nbytes - skipped) // mmap.PAGESIZE * mmap.PAGESIZE
    if sys.platform == "linux" and size > 0:
        start = ctypes.c_void_p(part.ctypes.data + skipped)
        _c_library().madvise(start, ctypes.c_size_t(size), getattr(mmap, advice))


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(None)
