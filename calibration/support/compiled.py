"""Numba compilation, with a disk cache that cannot go stale."""

import hashlib
from collections.abc import Callable
from enum import EnumType
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from .compile_cache import kernel_cache
from .pipelines import AS_PART, AS_WHOLE

Function = TypeVar("Function", bound=Callable[..., Any])

_fingerprints: dict[str, str] = {}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}

# For an index alone. Numba lets a signed one count from the end, which keeps a loop from using vectors.
unsigned = cast(Callable[[int], int], np.uint64)


def compiled(function: Function) -> Function:
    """Compile a function that allocates no arrays; it runs without the GIL.

    Numba's runtime is off because its reference counting, shared between threads, would cost
    more than the arithmetic. Callers pass in the output and scratch arrays.
    """
    kernel = cast(Any, numba).njit(nogil=True, pipeline_class=AS_WHOLE, **_OPTIONS)(function)
    kernel._cache = kernel_cache(function, _fingerprint(function))  # as `cache=True` would set Numba's own
    return cast(Function, kernel)


def compilable(function: Function) -> Function:
    """Plain Python that compiled functions may call. A copy of it takes the place of each call."""
    return _part(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """As `compilable`, for a function that is too long to be worth a copy for each call."""
    return _part(function, forceinline=False)


def summing(function: Function) -> Function:
    """As `compilable`, for a loop whose sums may be taken in any order, and so several terms at once."""
    return _part(function, forceinline=True, fastmath={"reassoc"})


def _part(function: Function, **options: Any) -> Function:
    _fingerprint(function)
    register = register_jitable(pipeline_class=AS_PART, **options, **_OPTIONS)
    return cast(Function, register(function))


def _fingerprint(function: Callable[..., Any]) -> str:
    """Numba watches only a function's own file, so add the constants and kernels that it imports."""
    module = function.__module__
    if module not in _fingerprints:
        digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
        for name, value in function.__globals__.items():
            if isinstance(value, int | float | tuple | EnumType):
                digest.update(f"{name}={list(value) if isinstance(value, EnumType) else value}".encode())
            elif callable(value):
                digest.update(_fingerprints.get(getattr(value, "__module__", ""), "").encode())
        _fingerprints[module] = digest.hexdigest()[:16]
    return _fingerprints[module]
