"""Tables with a column a year."""

import re
from collections import defaultdict
from dataclasses import replace

import pandas as pd

from ...support.errors import InputError
from ..formats.series import YEAR
from ..formats.table import Table, has
from ..formats.text import plain, quoted
from .choice import Wanted
from .columns import PERSON, Heading, is_wide, meaning, year_columns


def is_wide_table(table: Table, wanted: Wanted) -> bool:
    return is_wide(table.names) or is_wide(table.names, wanted.names)


def choose_years(table: Table, wanted: Wanted) -> tuple[dict[int, list[int]], str]:
    """The columns that add up to each year's earnings, and a note if other columns have years too."""
    for stem in wanted.names:
        if not year_columns(table.names, [stem]):
            raise InputError(
                f"{table.source}: {wanted.option} is {quoted(stem)}, but no heading is that and a year; "
                "give the words that the columns of earnings share"
            )
    by_year: dict[int, list[int]] = defaultdict(list)
    chosen = year_columns(table.names, wanted.names)
    for column, year in chosen.items():
        by_year[year].append(column)
    for columns in by_year.values():
        if len(columns) > len({table.names[column] for column in columns} if wanted.names else [1]):
            both = " and ".join(quoted(table.headings[column]) for column in columns[:2])
            raise InputError(
                f"{table.source}: columns {both} could both be meant; keep one, or give the words before "
                f"the year with {wanted.option}"
            )
    others = [
        column
        for column, name in enumerate(table.names)
        if column not in chosen and re.search(r"\d{4}", name)
    ]
    parts = [
        c for c in others if meaning(table.headings[c]) in (Heading.SELF_EMPLOYMENT, Heading.FURTHER_PAY)
    ]
    read = quoted(table.headings[next(iter(chosen))])
    if parts and not wanted.names:
        raise InputError(
            f"{table.source}: it is unclear whether {read} includes {quoted(table.headings[parts[0]])}; "
            f"give the words before the year with {wanted.option}, or several to add them"
        )
    if not others:
        return by_year, ""
    return (
        by_year,
        f"Earnings are read from {read} and its like, not from {quoted(table.headings[others[0]])}.",
    )


def upright(table: Table, wanted: Wanted) -> Table:
    """Turn a table on its side if its rows are one person's series, such as pay and the wage base."""
    years = year_columns(table.names)
    if not is_wide(table.names) or 0 in years or (has(table.names, *PERSON) and not has(table.names, YEAR)):
        return table
    labels = table.texts(0)
    is_named = any(plain(name) in map(plain, labels) for name in wanted.names)
    if not is_named and all(meaning(label) == Heading.UNKNOWN for label in labels):
        return table
    rows = [[str(year), *table.texts(column)] for column, year in years.items()]
    cells = pd.DataFrame(rows, index=[table.grid.cells.index[0]] * len(rows))
    return Table(replace(table.grid, cells=cells), ("year", *labels))
