"""A table of earnings with no header, or with headings in words that are not known."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..reading.grid import Grid
from ..reading.table import Table, checked
from ..reading.text import plain, quoted
from .pasted import YEARS

_WANTED = "a header with columns named year and earnings"


def headless_table(sheets: Sequence[Grid], source: str) -> Table:
    """Years beside amounts, under no headings that are known. A third column is SSA's, for Medicare."""
    if len(sheets) != 1 or sheets[0].names:
        raise InputError(f"{source}: no earnings record was found; give it {_WANTED}")
    grid = sheets[0]
    cells = grid.cells.loc[:, (grid.cells != "").any()]
    dated = cells.apply(lambda column: column.str.fullmatch(YEARS))
    if cells.shape[1] < 2 or not dated.to_numpy().any():
        raise InputError(
            f"{source}: no earnings record was found; use SSA's XML statement, its earnings table as "
            f"pasted, a .pia file, or a table with {_WANTED}"
        )
    year = int(dated.sum().to_numpy().argmax())
    start = int(dated.iloc[:, year].to_numpy().argmax())
    has_figures = cells.iloc[:start].apply(lambda column: column.str.fullmatch(r"[\d$., ]+")).any(axis=1)
    start = int(has_figures.to_numpy().argmax()) if has_figures.any() else start
    above = " ".join(cells.iloc[:start].tail(1).to_numpy().ravel())
    cells = cells.iloc[start:].loc[:, (cells.iloc[start:] != "").any() | (dated.sum() > 0)]
    year = int(dated[cells.columns].sum().to_numpy().argmax())
    width = cells.shape[1]
    if width not in (2, 3) or (width == 3 and (year != 0 or above)) or "medicare" in plain(above):
        heading = f" under {quoted(above)}" if above else ""
        raise InputError(f"{source}: it is unclear which column{heading} has the earnings; give it {_WANTED}")
    headings = ("year", "earnings", "medicare")[:width] if year == 0 else ("earnings", "year")
    table = checked(Table(replace(grid, cells=cells.set_axis(range(width), axis=1)), headings))
    if width == 3:
        pairs = zip(table.texts(1), table.texts(2), strict=True)
        split = [re.fullmatch(r"\$?\d{1,3},\d{3}(\.\d+)?|\d+,\d\d", f"{a},{b}") and a != b for a, b in pairs]
        fix = f"may be part of the amount before it; put amounts in quotes, or give the table {_WANTED}"
        table.refuse(np.array(split, dtype=bool), 2, fix)
    return table
