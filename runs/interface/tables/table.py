"""A table of text, and how a figure is written in one."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from ...results.groups.errors import MARGIN, is_noise

_KEY = {
    "±": "± gives two standard errors of sampling. A change in parentheses is within them, and may be noise.",
    "*": "* Too few simulated people to rely on.",
    "†": "† Its base is near zero.",
}


@dataclass(frozen=True)
class TextTable:
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    figures: Sequence[int] = ()  # the columns to align on the right
    has_total: bool = False  # in its last row
    note: str = ""


def figures_table(
    columns: Sequence[str],
    rows: Sequence[Sequence[str]],
    caption: str,
    note: str = "",
    has_total: bool = False,
) -> TextTable:
    """The first column names the row, and the others are figures. The note ends with a key to any marks."""
    text = "".join(map("".join, rows))
    notes = [note, *(meaning for mark, meaning in _KEY.items() if mark in text)]
    return TextTable(columns, rows, caption, range(1, len(columns)), has_total, " ".join(notes).strip())


def written(value: float, style: str) -> str:
    return "" if pd.isna(value) else format(value, style)


def with_error(change: float, error: float, style: str) -> str:
    """A change with its margin of error, in parentheses if it is within it."""
    if pd.isna(change) or pd.isna(error):
        return written(change, style)
    text = f"{change:{style}} ±{MARGIN * error:{style.lstrip('+')}}"
    if not text.strip("+-0.± "):  # both round to zero
        return written(change, style)
    return f"({text})" if is_noise(change, error) else text
