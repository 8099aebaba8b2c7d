"""Tables whose header is more than one plain row: headings on two rows, or repeated side by side."""

import re
from dataclasses import replace
from itertools import accumulate

import pandas as pd

from ...support.errors import InputError
from ..formats.series import YEAR
from ..formats.table import Table, has
from .columns import Heading, meaning, without_count


def stacked(table: Table) -> Table:
    """`Year, Pay, Year, Pay` as one table of `Year, Pay`. Any other table is returned as it is."""
    names = [without_count(name) for name in table.names]
    starts = [column for column, name in enumerate(names) if has([name], YEAR)]
    if len(starts) < 2 or any(names[: starts[0]]):
        return table
    blocks = [
        [column for column in range(start, end) if names[column] or any(table.texts(column))]
        for start, end in zip(starts, [*starts[1:], len(names)], strict=True)
    ]
    if len({tuple(names[column] for column in block) for block in blocks}) > 1:
        return table
    parts = [table.grid.cells[block].set_axis(range(len(block)), axis=1) for block in blocks]
    parts = [part.loc[(part != "").any(axis=1)] for part in parts]
    years = pd.concat([part[0].drop_duplicates() for part in parts])
    for line, year in years[years.duplicated()].head(1).items():
        raise InputError(
            f"{table.grid.place(line)}: {year} comes again, in a table beside the first; keep one worker's"
        )
    headings = tuple(table.headings[column] for column in blocks[0])
    return Table(replace(table.grid, cells=pd.concat(parts)), headings, table.title)


def with_joined_headings(table: Table) -> Table:
    """Join headings that run over two rows. A cell of the upper row spans the empty ones to its right."""
    year = table.column("year", YEAR)
    is_spanning = any(
        cell and not heading for heading, cell in zip(table.headings, table.below, strict=False)
    )
    if is_spanning and _is_half_a_header(table.below, year):
        upper, lower = table.headings, table.below
    elif _is_half_a_header(table.above, year):
        upper, lower = table.above, table.headings
    else:
        return table
    spanning = accumulate(upper, lambda left, cell: cell or left)
    headings = [
        heading if meaning(heading) == Heading.IDENTIFYING else f"{above} {below}".strip()
        for heading, above, below in zip(table.headings, spanning, lower, strict=True)
    ]
    return replace(table, headings=tuple(headings))


def _is_half_a_header(cells: tuple[str, ...], year: int) -> bool:
    return sum(map(bool, cells)) >= 2 and not cells[year] and not re.search(r"\d", "".join(cells))
