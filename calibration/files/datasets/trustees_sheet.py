"""One sheet of SSA's single-year workbook: a title, a tall header, then a section an alternative."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from ...support.errors import InputError
from ...support.timeline import FIRST_PROJECTED_YEAR
from ..formats.grid import Grid
from ..formats.numbers import parse_number
from ..formats.series import check_consecutive
from ..formats.text import plain, quoted

FIRST_YEAR_NEEDED = FIRST_PROJECTED_YEAR - 2  # growth in 2026 needs 2025, and interest one year more

_SECTION = re.compile(r"(historical|intermediate|low cost|high cost)( data| assumptions)?( ?[a-z])?")
_YEAR = re.compile(r"((?:19|20|21)\d\d)(\.0)?[ a-z,]{0,4}")  # with any footnote marks


class Sheet:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        cells = grid.cells.loc[:, (grid.cells != "").any()]
        self.rows: dict[int, list[str]] = dict(zip(cells.index, cells.to_numpy().tolist(), strict=True))
        title, self.header = [], []
        for row in self.rows.values():
            if self.header and (_SECTION.fullmatch(plain(row[0])) or _YEAR.fullmatch(row[0])):
                break
            if any(row[1:]) or self.header:
                self.header.append(row)
            else:
                title.append(row[0])
        self.title = plain(" ".join(title))
        self._sections: dict[str, list[tuple[int, int]]] = defaultdict(list)  # each one's years and rows
        section = "historical"
        for number, row in self.rows.items():
            if named := _SECTION.fullmatch(plain(row[0])):
                section = named[1].replace(" ", "-")
            elif year := _YEAR.fullmatch(row[0]):
                self._sections[section].append((int(year[1]), number))

    @property
    def report_year(self) -> int:
        """The year after its history, or that of its title if that is later."""
        titled = map(int, re.findall(r"(20\d\d) oasdi trustees", self.title))
        return max([FIRST_PROJECTED_YEAR, *titled, *(year + 1 for year, _ in self._sections["historical"])])

    def figures_of(self, year: int) -> list[float]:
        """The first row for a year, whatever its section."""
        rows = [row for section in self._sections.values() for each, row in section if each == year]
        if not rows:
            raise InputError(f"{self.grid.source}: has no row for {year}; add it")
        return [
            self._number(min(rows), column)
            for column, text in enumerate(self.rows[min(rows)])
            if column and text
        ]

    def series(self, heading: str, label: str, alternative: str, report_year: int) -> pd.Series:
        """By year, the column whose "group: name" matches `heading`. Messages call it `label`."""
        column = self._column(heading, label)
        rows = self._years(alternative, report_year)
        return pd.Series({year: self._number(row, column) for year, row in rows.items()})

    def _column(self, heading: str, label: str) -> int:
        found, group = [], ""
        for column in range(1, len(self.header[0]) if self.header else 0):
            group = self.header[0][column] or group  # a merged cell keeps its text at the left
            own = " ".join(row[column] for row in self.header)
            if own.strip() and re.search(heading, f"{plain(group)}: {plain(own)}"):
                found.append(column)
        if len(found) != 1:
            raise InputError(
                f"{self.grid.source}: {len(found) or 'no'} columns for {label}; keep SSA's headings"
            )
        return found[0]

    def _years(self, alternative: str, report_year: int) -> dict[int, int]:
        """The row number of each year, under one alternative."""
        sections = self._sections
        if not sections[alternative]:
            raise InputError(f"{self.grid.source}: no {alternative} section; use the workbook as SSA gave it")
        # The years before the report's are the same for every alternative.
        past = [row for row in sections["historical"] + sections["intermediate"] if row[0] < report_year]
        rest = [row for row in sections["historical"] + sections[alternative] if row[0] >= report_year]
        rows = [row for row in past + rest if row[0] >= FIRST_YEAR_NEEDED]
        check_consecutive(np.array([year for year, _ in rows]), lambda row: self.grid.place(rows[row][1]))
        if not rest or min(rows)[0] > FIRST_YEAR_NEEDED:
            raise InputError(
                f"{self.grid.source}: the years must run from {FIRST_YEAR_NEEDED} or before; add them"
            )
        return dict(sorted(rows))

    def _number(self, row: int, column: int) -> float:
        text = self.rows[row][column]
        if re.fullmatch("[a-z]", text) and self._means_zero(text):
            return 0.0
        number = (
            None if "%" in text else parse_number(re.sub(r"^[a-z][ ,a-z]{0,2}(?=[-\d.])| ?[a-z]$", "", text))
        )
        if number is None:
            raise InputError(f"{self.grid.place(row)}: {quoted(text)} is not a plain number; write one")
        return number

    def _means_zero(self, mark: str) -> bool:
        """Whether the footnote with this letter says that the figure rounds to zero."""
        return any(re.match(rf"{mark}\s*(Between|Greater than) .0?\.0", row[0]) for row in self.rows.values())
