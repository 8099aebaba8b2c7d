"""A table of earnings with no header, or with headings in words that are not known."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...support.errors import InputError
from ..formats.grid import Grid
from ..formats.table import Table, checked
from .lines import YEARS

_WANTED = "a header with columns named year and earnings"


def headless_table(sheets: Sequence[Grid], source: str) -> Table:
    """The table around a column of years, headed `year`. Other columns keep any heading that they have."""
    if len(sheets) != 1 or sheets[0].names:
        raise InputError(f"{source}: no earnings record was found; give it {_WANTED}")
    grid = sheets[0]
    cells = grid.cells
    dated = cells.apply(lambda column: column.str.fullmatch(rf"{YEARS}(?:\.0+)?"))
    if (cells != "").any().sum() < 2 or not dated.to_numpy().any():
        raise InputError(
            f"{source}: no earnings record was found, with years such as 2012 beside amounts; use SSA's "
            f"XML statement, its earnings table as pasted, a .pia file, or a table with {_WANTED}"
        )
    year = int(cells.where(dated).nunique().to_numpy().argmax())  # a birth year never changes
    is_figure = cells.apply(lambda column: column.str.fullmatch(r"[\d$., ]+"))
    start = int((is_figure.any(axis=1) | dated[year]).to_numpy().argmax())
    above = cells.iloc[start - 1].tolist() if start else []
    headings = above if above and above[year] and sum(map(bool, above)) > 1 else [""] * cells.shape[1]
    is_headed = any(headings)
    headings[year] = "year"
    table = Table(grid.setting_aside(np.arange(len(cells)) < start), tuple(headings))
    # Without headings, no row can overrun them.
    table = replace(
        checked(table if is_headed else replace(table, headings=("?",) * len(headings))),
        headings=table.headings,
    )
    if grid.separator == ",":
        _check_none_is_split(table, year)
    return table


def _check_none_is_split(table: Table, year: int) -> None:
    """`2000,45,745` may be one amount or two."""
    for column in range(year + 2, len(table.headings)):
        pairs = zip(table.texts(column - 1), table.texts(column), strict=True)
        split = [
            re.fullmatch(r"\$?[1-9]\d{0,2},\d{3}(\.\d+)?|\d+,\d\d", f"{a},{b}") and a != b for a, b in pairs
        ]
        ages = table.legible_numbers(column) - table.legible_numbers(year)
        if len(table) < 2 or np.ptp(ages) != 0:
            fix = f"may be part of the amount before it; put amounts in quotes, or give the table {_WANTED}"
            table.refuse(np.array(split, dtype=bool), column, fix)
