"""Typed records that compiled code can read: one class declares both the fields and their NumPy layout.

A field is a `float`, `int` or `bool`, stored in 8, 4 and 1 bytes. `Annotated[int, "i2"]` gives another
storage type, and `Annotated[Floats, "f8", 5]` an array of five. A class that is generic in `Real`, `Whole`
and `Flag` serves twice: for one record with plain numbers, and for a table of them with columns.
"""

from collections.abc import Iterator
from functools import cache
from typing import (
    Annotated,
    Any,
    Protocol,
    Self,
    TypeVar,
    cast,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

import numpy as np
from numpy.typing import NDArray

Real = TypeVar("Real")
Whole = TypeVar("Whole")
Flag = TypeVar("Flag")
Row = TypeVar("Row", covariant=True)
Column = NDArray[Any]

_STORAGE = {float: "f8", Real: "f8", int: "i4", Whole: "i4", bool: "?", Flag: "?"}


class Table(Protocol[Row]):
    """The type of a NumPy record array whose records are `Row`."""

    @overload
    def __getitem__(self, key: int | np.integer[Any], /) -> Row: ...
    @overload
    def __getitem__(self, key: str, /) -> Column: ...
    @overload
    def __getitem__(self, key: slice | Column | list[int], /) -> Self: ...
    def __setitem__(self, key: int | str | slice, values: Any, /) -> None: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Row]: ...
    def copy(self) -> Self: ...
    @property
    def dtype(self) -> np.dtype[np.void]: ...


@cache
def dtype_of(fields: type) -> np.dtype[np.void]:
    """The NumPy layout of a class's annotated fields."""
    hints = get_type_hints(fields, include_extras=True)
    return np.dtype(
        [
            (name, *get_args(hint)[1:]) if get_origin(hint) is Annotated else (name, _STORAGE[hint])
            for name, hint in hints.items()
        ],
        align=True,
    )


def new_table(dtype: np.dtype[np.void], shape: int | tuple[int, ...], **initial: float) -> Any:
    """A record array whose fields are zero, apart from those given."""
    if not initial:
        return np.zeros(shape, dtype).view(np.recarray)
    blank = np.zeros(1, dtype)
    for name, value in initial.items():
        blank[name] = value
    # Copying bytes is many times faster than copying records.
    rows = np.repeat(blank.view(np.uint8)[None], np.prod(shape, dtype=int), axis=0)
    return cast(Any, rows.view(dtype)).reshape(shape).view(np.recarray)
