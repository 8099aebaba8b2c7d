"""Checks of the public functions' arguments against their annotations.

Pydantic would either take "12" for a list and "no" for a flag, or refuse the NumPy numbers that frames give.
"""

import inspect
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import wraps
from numbers import Real
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd

from .errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

_DEEPEST = 20  # of lists and dictionaries within each other
_WORDS: dict[Any, str] = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    date: "a date",
    os.PathLike: "a path",
    Mapping: "a dictionary with text for keys",
}


class _MisfitError(Exception):
    """A value is not of the annotated kind."""


def checked(function: Function) -> Function:
    """The function, given plain Python values of the annotated kinds. Any other raises InputError."""
    signature = inspect.signature(function)
    annotations = {name: hint for name, hint in function.__annotations__.items() if name != "return"}
    hints = get_type_hints(SimpleNamespace(__annotations__=annotations), function.__globals__)

    def conformed(name: str, value: Any) -> Any:
        try:
            return _as_kind(_plain(value), hints[name]) if name in hints else value
        except _MisfitError:
            raise InputError(
                f"{function.__name__}(): {name} is {_shown(value)}; give {_words(hints[name])}"
            ) from None

    @wraps(function)
    def checking(*arguments: Any, **keywords: Any) -> Any:
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{function.__name__}(): {error}") from None
        for name, value in bound.arguments.items():
            if signature.parameters[name].kind is inspect.Parameter.VAR_POSITIONAL:
                bound.arguments[name] = tuple(conformed(name, each) for each in value)
            else:
                bound.arguments[name] = conformed(name, value)
        return function(*bound.args, **bound.kwargs)

    return cast(Function, checking)


def _shown(value: Any) -> str:
    try:
        text = " ".join(repr(value).split())
    except (ValueError, RecursionError):  # thousands of digits, or of lists within lists
        return "too large"
    return text if len(text) <= 60 else f"{text[:57]}..."


def _plain(value: Any, depth: int = 0) -> Any:
    """Python's own numbers, text and lists in place of NumPy's and pandas', at any depth."""
    if depth > _DEEPEST or value is pd.NaT or isinstance(value, pd.DataFrame):
        raise _MisfitError
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        raise _MisfitError
    if isinstance(value, np.datetime64):
        return _plain(pd.Timestamp(value), depth + 1)
    if isinstance(value, np.floating) and value.itemsize < 8:  # as printed: 0.144, and not 0.14399999
        return float(str(value))
    if isinstance(value, np.generic | np.ndarray | pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        return _plain(value.tolist(), depth + 1)
    if isinstance(value, Mapping):
        return {_plain(key, depth + 1): _plain(part, depth + 1) for key, part in value.items()}
    if isinstance(value, list | tuple) and type(value) in (list, tuple):  # and not a named tuple
        return type(value)(_plain(part, depth + 1) for part in value)
    return value


def _as_kind(value: Any, hint: Any) -> Any:
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        for option in sorted(parts, key=lambda option: option is not type(value)):
            try:
                return _as_kind(value, option)
            except _MisfitError:
                continue
    elif kind is Any:
        return value
    elif kind in (bool, int, float):
        return _as_number(value, kind)
    elif kind in (str, os.PathLike):
        text = os.fspath(value) if isinstance(value, os.PathLike) else value
        if isinstance(value, kind) and isinstance(text, str) and "\0" not in text:
            return value if kind is str or str(value) == text else text
    elif kind is Mapping and isinstance(value, Mapping):
        return {_as_kind(key, parts[0]): _as_kind(part, parts[1]) for key, part in value.items()}
    elif kind in (Sequence, Iterable, tuple):
        return _as_items(value, kind, parts)
    elif kind is Callable:
        return _as_function(value, len(parts[0]))
    elif isinstance(value, kind):
        return value
    raise _MisfitError


def _as_number(value: Any, kind: type) -> Any:
    """A row of a frame holds its whole numbers as floats, so 12.0 will do for 12. True will not do for 1."""
    if isinstance(value, Real | Decimal) and (kind is bool or not isinstance(value, bool)):
        try:
            if kind is float or kind(value) == value:
                return kind(value)
        except (ArithmeticError, ValueError):
            pass
    raise _MisfitError


def _as_items(value: Any, kind: type, parts: tuple[Any, ...]) -> Sequence[Any]:
    """Text is never taken for a list of its characters."""
    if isinstance(value, str) and parts == (str,):
        value = [value]
    if isinstance(value, str | bytes | bytearray | Mapping) or not isinstance(value, Iterable):
        raise _MisfitError
    items = [_plain(item) for item in value]
    if kind is not tuple:
        return [_as_kind(item, parts[0]) for item in items]
    if len(items) != len(parts):
        raise _MisfitError
    return tuple(map(_as_kind, items, parts))


def _as_function(value: Any, arguments: int) -> Any:
    try:
        inspect.signature(value).bind(*[None] * arguments)
    except TypeError:
        raise _MisfitError from None
    except ValueError:  # a built-in, such as print, that does not tell its arguments
        pass
    return value


def _words(hint: Any) -> str:
    """What an annotation asks for. Classes of the package's own are left out of a choice."""
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        options = (
            each for each in parts if each is not NoneType and not each.__module__.startswith("bendpoint")
        )
        return " or ".join(map(_words, options))
    if kind in (Sequence, Iterable, tuple):
        return f"a list{f' of {len(parts)}' * (kind is tuple)}, each item {_words(parts[0])}"
    if kind is Callable:
        return f"a function of {len(parts[0])} arguments"
    return _WORDS.get(kind) or f"a {kind.__name__}"
