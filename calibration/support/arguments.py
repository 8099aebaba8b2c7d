"""Pydantic's checks of the public functions' arguments, against their annotations.

They are strict, so that "12" is no list and "no" is no flag. What frames give is made plain Python first.
"""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cache, reduce, wraps
from operator import or_
from types import NoneType, SimpleNamespace, UnionType
from typing import Annotated, Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
from pydantic import AfterValidator, BeforeValidator, ConfigDict, InstanceOf, TypeAdapter

from .errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

_WORDS: dict[Any, str] = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    date: "a date",
    os.PathLike: "a path",
    Mapping: "a dictionary with text for keys",
}


def checked(function: Function) -> Function:
    """The function, given plain Python values of the annotated kinds. Any other raises InputError."""
    signature = inspect.signature(function)
    annotations = {name: hint for name, hint in function.__annotations__.items() if name != "return"}
    hints = get_type_hints(SimpleNamespace(__annotations__=annotations), function.__globals__)

    def conformed(name: str, value: Any) -> Any:
        try:
            return _adapter(hints[name]).validate_python(_plain(value)) if name in hints else value
        except (ValueError, TypeError, ArithmeticError, RecursionError):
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
            is_many = signature.parameters[name].kind is inspect.Parameter.VAR_POSITIONAL
            bound.arguments[name] = (
                tuple(conformed(name, each) for each in value) if is_many else conformed(name, value)
            )
        return function(*bound.args, **bound.kwargs)

    return cast(Function, checking)


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(_lenient(hint), config=ConfigDict(strict=True))


def _lenient(hint: Any) -> Any:
    """The annotation, widened to what an analyst has at hand. A frame's row holds 12 as 12.0, for one."""
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        return reduce(or_, map(_lenient, parts))
    if kind in (int, bool):
        return Annotated[kind, BeforeValidator(lambda x: kind(x) if _is_whole(x) and kind(x) == x else x)]
    if kind is str:
        return Annotated[InstanceOf[str], AfterValidator(_as_text)]
    if kind is os.PathLike:
        return Annotated[InstanceOf[os.PathLike], AfterValidator(_as_path)]
    if kind is Mapping:
        return dict[_lenient(parts[0]), parts[1]]
    if kind in (Sequence, Iterable):
        return Annotated[list[_lenient(parts[0])], BeforeValidator(lambda x: _listed(x, parts == (str,)))]
    if kind is tuple:
        return Annotated[hint, BeforeValidator(lambda x: tuple(x) if isinstance(x, list) else x)]
    if kind is Callable:
        return Annotated[Callable, AfterValidator(lambda x: _taking(x, len(parts[0])))]
    return hint if kind in (float, NoneType, Any) else InstanceOf[kind]


def _is_whole(value: Any) -> bool:
    return type(value) is int or (isinstance(value, float) and value.is_integer())


def _as_text(text: Any) -> str:
    if not isinstance(text, str) or "\0" in text:
        raise ValueError
    return text


def _as_path(path: "os.PathLike[str]") -> "os.PathLike[str] | str":
    text = _as_text(os.fspath(path))
    return path if str(path) == text else text


def _listed(value: Any, is_of_text: bool) -> Any:
    """Text is never taken for a list of its characters."""
    if isinstance(value, str | bytes | bytearray | Mapping) or not isinstance(value, Iterable):
        return [value] if is_of_text and isinstance(value, str) else value
    return [_plain(item) for item in value]


def _taking(function: Callable[..., Any], arguments: int) -> Callable[..., Any]:
    with suppress(ValueError):  # a built-in, such as print, does not tell its arguments
        inspect.signature(function).bind(*[None] * arguments)
    return function


def _plain(value: Any) -> Any:
    """Python's own numbers, text and lists in place of NumPy's and pandas', at any depth."""
    if value is pd.NaT or isinstance(value, pd.DataFrame) or (isinstance(value, int) and abs(value) > 1e308):
        raise ValueError
    if isinstance(value, np.datetime64):
        return _plain(pd.Timestamp(value))
    if isinstance(value, Decimal) or (isinstance(value, np.floating) and value.itemsize < 8):
        return float(str(value))  # as printed: 0.144, and not 0.14399999
    if isinstance(value, np.generic | np.ndarray | pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {_plain(key): _plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple) and type(value) in (list, tuple):  # and not a named tuple
        return type(value)(map(_plain, value))
    return value


def _shown(value: Any) -> str:
    try:
        text = " ".join(repr(value).split())
    except (ValueError, RecursionError):  # thousands of digits, or of lists within lists
        return "too large"
    return text if len(text) <= 60 else f"{text[:57]}..."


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
