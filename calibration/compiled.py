"""Numba compilation, with a disk cache that cannot go stale."""

import hashlib
import os
from collections.abc import Callable
from enum import EnumType
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_fingerprints: dict[str, str] = {}
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def compiled(function: Function) -> Function:
    """Compile a function that allocates no arrays; it runs without the GIL.

    Numba's runtime is off because its reference counting, shared between threads, would cost
    more than the arithmetic. Callers pass in the output and scratch arrays.
    """
    jit = cast(Any, numba).njit(cache=True, nogil=True, **_OPTIONS)
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("bendpoint"))
    config = cast(Any, numba).config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(root / _fingerprint(function))
    try:
        return cast(Function, jit(function))
    finally:
        config.CACHE_DIR = usual


def compilable(function: Function) -> Function:
    """Plain Python that compiled functions may call. It becomes part of them, which compiles much faster."""
    _fingerprint(function)
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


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
