"""Yearly series have every year once. A gap or a repeat is never filled."""

from collections.abc import Callable, Iterable

import numpy as np

from ...support.arrays import Ints
from ...support.errors import InputError

# The plain names of a column of years.
YEAR = r"(calendar |work |tax |earnings )?(years?|yr)( you worked| worked)?"


def check_consecutive(values: Ints, place: Callable[[int], str], what: str = "year") -> None:
    """Refuse a gap or a repeat among values in any order. `place` gives the file and line of a row."""
    order = np.argsort(values, kind="stable")
    steps = np.diff(values[order])
    if (steps != 1).any():
        first = int((steps != 1).argmax())
        before, after = int(values[order[first]]), int(values[order[first + 1]])
        where = place(int(order[first + 1]))
        if before == after:
            raise InputError(f"{where}: {what} {after} comes a second time; keep one")
        missing = spans(range(before + 1, after))
        raise InputError(f"{where}: {what} {missing} is missing before {after}; add it")


def spans(years: Iterable[int]) -> str:
    """Years as text, with consecutive ones joined: `1993-1995, 2001`."""
    runs: list[list[int]] = []
    for year in sorted(years):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
