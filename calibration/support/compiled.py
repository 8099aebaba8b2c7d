"""The decorators that hand a function to Numba."""

import hashlib
from collections.abc import Callable
from enum import EnumType
from pathlib import Path
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

from . import linking, shared
from .kernels import Kernel
from .linking import InlinedPartCompiler, KernelCompiler, PartCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_fingerprints: dict[str, str] = {}


def compiled(function: Function) -> Function:
    """An entry point from Python. It runs without the GIL, and is kept on disk."""
    options = _OPTIONS | {"nogil": True, "pipeline_class": KernelCompiler}
    return cast(Function, Kernel(function, _fingerprint(function), **options))


def compilable(function: Function) -> Function:
    """Plain Python that compiled functions may call too."""
    return _part(function, pipeline_class=PartCompiler)


def inlined(function: Function) -> Function:
    """As `compilable`, for a part of a yearly loop that is too long for the compiler to copy unasked."""
    return _part(function, pipeline_class=InlinedPartCompiler)


def summing(function: Function) -> Function:
    """As `compilable`, for a loop whose sums may be taken in any order, and so several terms at once."""
    return _part(function, pipeline_class=PartCompiler, fastmath={"reassoc"})


def _part(function: Function, **options: Any) -> Function:
    _fingerprint(function)
    return cast(Function, register_jitable(**_OPTIONS, **options)(function))


def _fingerprint(function: Callable[..., Any]) -> str:
    """A digest of the function's module, with the constants and compiled functions that it imports."""
    module = function.__module__
    if module not in _fingerprints:
        sources = function.__code__.co_filename, shared.__file__, linking.__file__, __file__
        digest = hashlib.sha256(b"".join(Path(source).read_bytes() for source in sources))
        for name, value in function.__globals__.items():
            if isinstance(value, int | float | tuple | EnumType):
                digest.update(f"{name}={list(value) if isinstance(value, EnumType) else value}".encode())
            elif callable(value):
                digest.update(_fingerprints.get(getattr(value, "__module__", ""), "").encode())
        _fingerprints[module] = digest.hexdigest()[:16]
    return _fingerprints[module]
