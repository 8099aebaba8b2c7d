"""A table with a header, found below any title and cleared of notes and totals."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from ...support.arrays import Flags, Floats, Ints
from ...support.errors import InputError
from .grid import Grid, grids
from .limits import ROWS_ABOVE_HEADER, TABLE_BYTES
from .numbers import evident_mark, from_percent, parse_number
from .text import plain, quoted, read_bytes

HeaderTest = Callable[[Sequence[str]], bool]  # is given the plain names of a row's cells
Unit = Literal["number", "dollars", "count", "percent"]

_MISSING = {"", "na", "n/a", "nan", "null", "none", ".", "#n/a"}
_TOTAL = re.compile(r"(grand )?(totals?|sum|average|mean)( .*)?")
_FIGURE = r"[^A-Za-z]*\d(?:[eE][-+]?\d+)?[^A-Za-z]*|\d{4}\W+[\d.]+[kK]"


@dataclass(frozen=True)
class Table:
    grid: Grid  # the rows of data only
    headings: tuple[str, ...]
    title: str = ""  # whatever stood above the header
    above: tuple[str, ...] = ()  # the cells of the row just above it
    below: tuple[str, ...] = ()  # and of that just below it

    @property
    def source(self) -> str:
        return self.grid.source

    @property
    def names(self) -> list[str]:
        return [plain(heading) for heading in self.headings]

    def __len__(self) -> int:
        return len(self.grid.cells)

    def place(self, row: int | np.integer) -> str:
        return self.grid.place(self.grid.cells.index[int(row)])

    def only(self, rows: Flags) -> "Table":
        return replace(self, grid=replace(self.grid, cells=self.grid.cells.loc[rows]))

    def setting_aside(self, rows: Flags) -> "Table":
        """Without these rows, whose text is kept in `grid.set_aside`."""
        return replace(self, grid=self.grid.setting_aside(rows))

    def without(self, column: int, pattern: str) -> "Table":
        """The table with `pattern` deleted from every cell of one column."""
        return self.rewritten(column, lambda text: re.sub(pattern, "", text))

    def rewritten(self, column: int, rewrite: Callable[[str], str]) -> "Table":
        codes, texts = self.distinct(column)
        if (rewritten := [*map(rewrite, texts)]) == texts:  # Parquet's numbers stay numbers
            return self
        cells = self.grid.cells.copy()
        cells[column] = np.array(rewritten, dtype=object)[codes]
        return replace(self, grid=replace(self.grid, cells=cells))

    def find(self, *patterns: str) -> int | None:
        """The one column whose plain name matches, trying the patterns in order. Two matches are refused."""
        for pattern in patterns:
            found = [column for column, name in enumerate(self.names) if re.fullmatch(pattern, name)]
            if len(found) > 1:
                both = " and ".join(quoted(self.headings[column]) for column in found[:2])
                raise InputError(f"{self.source}: columns {both} could both be meant; remove or rename one")
            if found:
                return found[0]
        return None

    def column(self, name: str, *patterns: str) -> int:
        found = self.find(*patterns or [plain(name)])
        if found is None:
            raise InputError(f"{self.source}: the header has no column {name!r}; add it or rename one")
        return found

    def distinct(self, column: int) -> tuple[Ints, list[str]]:
        """A code for each row, and the column's distinct texts, which the codes index."""
        codes, values = pd.factorize(self.grid.cells[column], use_na_sentinel=False)
        return codes, [str(value).strip() for value in values.astype(object).fillna("").tolist()]

    def texts(self, column: int) -> list[str]:
        codes, texts = self.distinct(column)
        return [texts[code] for code in codes]

    def refuse(self, rows: Flags, column: int, cause_and_fix: str) -> None:
        """Raise an InputError that names the first flagged row and its cell, if any row is flagged."""
        if rows.any():
            raise self._refusal(rows, column, cause_and_fix)

    def _refusal(self, rows: Flags, column: int, cause_and_fix: str) -> InputError:
        row = int(rows.argmax())
        cell = self.grid.cells[column].iloc[row]
        shown = "an empty cell" if pd.isna(cell) or cell == "" else quoted(cell)
        return InputError(
            f"{self.place(row)}, column {quoted(self.headings[column])}: {shown} {cause_and_fix}"
        )

    def numbers(self, column: int, unit: Unit = "number", blanks: bool = False) -> Floats:
        """A column as numbers, with percentages as fractions. With `blanks`, a missing value is NaN."""
        cells = self.grid.cells[column]
        if pd.api.types.is_numeric_dtype(cells):
            values = cells.to_numpy(dtype=float, na_value=np.nan) / (100 if unit == "percent" else 1)
            missing = np.isnan(values)
        else:
            codes, texts = self.distinct(column)
            mark = self._decimal_mark(column, codes, texts, unit)
            values = np.array([_value(text, mark, unit) for text in texts], dtype=float)[codes]
            missing = np.array([text.lower() in _MISSING for text in texts], dtype=bool)[codes]
        self.refuse(~np.isfinite(values) & ~(missing & blanks), column, "is not a number; write one")
        return values

    def legible_numbers(self, column: int) -> Floats:
        """Dollars as far as they can be made out, and NaN elsewhere: for comparing columns, not for use."""
        codes, texts = self.distinct(column)
        mark = evident_mark(texts, whole_cents=True) or "."
        return np.array([_value(text, mark, "dollars") for text in texts], dtype=float)[codes]

    def whole_numbers(self, column: int, low: int, high: int) -> Ints:
        values = self.numbers(column)
        wrong = (values < low) | (values > high) | (values != np.round(values))
        self.refuse(wrong, column, f"does not fit; use a whole number from {low} to {high}")
        return values.astype(np.int64)

    def _decimal_mark(self, column: int, codes: Ints, texts: list[str], unit: Unit) -> str:
        """The decimal mark that the column, the table or the separator shows. Refuses if none does."""
        if mark := evident_mark(texts[:5000], whole_cents=unit == "dollars"):
            return mark
        unclear = [bool(re.search(r"\d[.,]\d", text)) and parse_number(text) is not None for text in texts]
        if not any(unclear):
            return "."
        written = "," if "," in texts[unclear.index(True)] else "."
        separator = self.grid.separator
        if unit in ("dollars", "count"):  # which never have three decimals
            if written == "," or separator == ";":
                return "." if written == "," else ","
        elif mark := evident_mark(map(str, self.grid.cells.head(200).to_numpy().ravel())):
            return mark
        elif separator == "," or (written == "." and separator != ";"):
            return "."
        fix = "write numbers without a thousands separator, or with one more decimal"
        raise self._refusal(np.array(unclear)[codes], column, f"could have decimals or thousands; {fix}")


def _value(text: str, mark: str, unit: Unit) -> float:
    is_plain = text.replace(mark, "", 1).isdecimal()  # nearly every cell of a large file
    number = float(text.replace(mark, ".")) if is_plain else parse_number(text, mark)
    if number is None or (unit == "dollars" and "%" in text):
        return np.nan
    return from_percent(number) if unit == "percent" and "%" not in text else number


def has(names: Sequence[str], *patterns: str) -> bool:
    return any(re.fullmatch(pattern, name) for pattern in patterns for name in names)


def read_table(path: Path | str, is_header: HeaderTest, wanted: str, limit_bytes: int = TABLE_BYTES) -> Table:
    """The table below the first row that passes `is_header`. `wanted` describes that row for a message."""
    table = find_table(grids(read_bytes(path, limit_bytes), str(path)), is_header)
    if table is None:
        raise InputError(f"{path}: no header in the first {ROWS_ABOVE_HEADER} rows; add one with {wanted}")
    return table


def find_table(candidates: Sequence[Grid], is_header: HeaderTest) -> Table | None:
    tables = [table for grid in candidates if (table := _below_header(grid, is_header)) is not None]
    if len(tables) > 1:
        raise InputError(f"{tables[0].source} and {tables[1].source} could both be meant; keep one")
    return checked(tables[0]) if tables else None


def _below_header(grid: Grid, is_header: HeaderTest) -> Table | None:
    if grid.names:
        return Table(grid, grid.names) if is_header([plain(name) for name in grid.names]) else None
    top = grid.cells.head(ROWS_ABOVE_HEADER).to_numpy().tolist()
    for row, headings in enumerate(top):
        if is_header([plain(heading) for heading in headings]):
            title = " ".join(cell for above in top[:row] for cell in above if cell)
            below = grid.setting_aside(np.arange(len(grid.cells)) < row)
            below = replace(below, cells=below.cells.iloc[1:])
            before, _, after = [[], *top, []][row : row + 3]
            return Table(below, tuple(headings), title, tuple(before), tuple(after))
    return None


def checked(table: Table) -> Table:
    """The table without its notes, units and totals. A row with more cells than the header is refused."""
    if not table.grid.names:
        table = table.setting_aside(~_rows_of_data(table.grid.cells))
    if not len(table):
        raise InputError(f"{table.source}: there are no rows of figures; add them below the header")
    last = max(column for column, heading in enumerate(table.headings) if heading)
    if table.grid.separator in (",", " ") and last + 1 < len(table.headings):
        overrun = table.grid.cells[last + 1].str.match(r"\d").to_numpy(dtype=bool)
        if overrun.any():
            raise InputError(
                f"{table.place(overrun.argmax())}: more cells than the header has names; "
                "put numbers that hold a comma or a space in quotes, or name every column"
            )
    return table


def _rows_of_data(cells: pd.DataFrame) -> Flags:
    has_figure = np.zeros(len(cells), dtype=bool)
    for column in cells:
        has_figure[~has_figure] = cells[column].loc[~has_figure].str.fullmatch(_FIGURE).to_numpy(dtype=bool)
    for row in np.flatnonzero(has_figure)[-3:]:
        texts = cells.iloc[row].tolist()
        is_dated = any(re.fullmatch(r"(19|20|21)\d\d", text) for text in texts)
        has_figure[row] = is_dated or not any(_TOTAL.fullmatch(plain(text)) for text in texts)
    return has_figure
