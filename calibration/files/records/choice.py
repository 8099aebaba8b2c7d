"""Chooses the columns of a table that hold a worker's own covered earnings, or refuses to."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.errors import InputError
from ..formats.table import Table
from ..formats.text import plain, quoted
from . import figures
from .columns import NON_COVERED, SOMEONE_ELSE, Heading, meaning, mentions, names_program, words
from .labels import is_question

_ROWS_COMPARED = 5_000  # of a large panel
_PAY_GAP = 0.3  # gross pay, pay for income tax and Social Security wages differ by deductions


class Wanted(NamedTuple):
    """The columns that the user names, by heading or by number, and the option that names them."""

    names: tuple[str, ...] = ()
    option: str = "--earnings-column"


class Choice(NamedTuple):
    columns: tuple[int, ...]  # to be added together
    note: str  # names them, unless there was nothing else to choose


def choose_earnings(table: Table, years: Ints, wanted: Wanted) -> Choice:
    """`years` gives the year of each row."""
    rows = np.arange(len(table)) % (len(table) // _ROWS_COMPARED + 1) == 0
    columns = _Columns(table.only(rows), years[rows], wanted.option)
    if wanted.names:
        chosen = [*dict.fromkeys(_named(table, name, wanted.option) for name in wanted.names)]
    else:
        chosen = columns.earnings()
    others = [column for column in columns.values if column not in chosen]
    note = f"Earnings are read from {_listed(table, chosen, 'plus')}"
    if not others:
        is_evident = len(chosen) == 1 and meaning(table.headings[chosen[0]]) != Heading.PROGRAM
        return Choice(tuple(chosen), "" if is_evident else f"{note}.")
    fix = "" if wanted.names else f"; {wanted.option} names another"
    return Choice(tuple(chosen), f"{note}, not from {_listed(table, others, 'or')}{fix}.")


def _named(table: Table, name: str, option: str) -> int:
    exact = [column for column, heading in enumerate(table.headings) if heading == name.strip()]
    found = exact or [column for column, known in enumerate(table.names) if known and known == plain(name)]
    if not found and re.fullmatch("[0-9]{1,4}", name) and 1 <= int(name) <= len(table.headings):
        found = [int(name) - 1]
    if len(found) != 1:
        raise InputError(
            f"{table.source}: {option} is {quoted(name)}, which names {len(found) or 'no'} columns; give the "
            f"heading or the number of one of {_listed(table, range(len(table.headings)), 'and')}"
        )
    if meaning(table.headings[found[0]]) == Heading.IDENTIFYING:
        raise InputError(f"{table.source}: {option} names {_listed(table, found, '')}, which holds no pay")
    return found[0]


def _listed(table: Table, columns: Sequence[int], joint: str) -> str:
    names = [quoted(table.headings[c]) if table.headings[c] else f"column {c + 1}" for c in columns[:8]]
    names += [f"{len(columns) - 8} more"] * (len(columns) > 8)
    return f" {joint} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


class _Columns:
    """A table's columns of figures, with what their headings say."""

    def __init__(self, table: Table, years: Ints, option: str) -> None:
        self.table, self.years, self.option = table, years, option
        self.meanings = dict(enumerate(map(meaning, table.headings)))
        self.values: dict[int, Floats] = {}
        for column, said in self.meanings.items():
            if said != Heading.IDENTIFYING and not is_question(table, column):
                values = table.legible_numbers(column)
                # A column headed as pay stays in even if it is empty, so that no other stands in for it.
                is_pay = said < Heading.UNFAMILIAR_PAY and self._name(column) != "covered"
                if is_pay or not np.isnan(values).all():
                    self.values[column] = values

    def earnings(self) -> list[int]:
        pay = self._headed(*(said for said in Heading if said <= Heading.UNFAMILIAR_PAY))
        pay = [column for column in pay if not self._is_tax_or_limit(column, pay)]
        parts = self._headed(Heading.SELF_EMPLOYMENT, Heading.FURTHER_PAY)
        if not pay:
            return self._without_headed_pay(parts)
        parts = [column for column in parts if (np.nan_to_num(self.values[column]) != 0).any()]
        if (total := self._total(pay, parts)) is not None:
            return [total]
        main = self._preferred(pay)
        self._check_rivals(main, pay)
        return [main, *self._added(main, parts)]

    def _headed(self, *meanings: Heading) -> list[int]:
        return [column for column in self.values if self.meanings[column] in meanings]

    def _name(self, column: int) -> str:
        return words(self.table.headings[column])

    def _unclear(self, columns: Sequence[int]) -> InputError:
        among = f", of {_listed(self.table, sorted(columns), 'and')}," if columns else ""
        return InputError(
            f"{self.table.source}: it is unclear which column{among} has the worker's own earnings covered "
            f"by Social Security; name it with {self.option}, by heading or number, or several to add them"
        )

    def _is_tax_or_limit(self, column: int, pay: list[int]) -> bool:
        """For a heading such as "Social Security" or "Amount", which does not say that it is pay."""
        if self.meanings[column] != Heading.PROGRAM and self._name(column) not in ("amount", "covered"):
            return False
        values, others = self.values[column], [self.values[other] for other in pay if other != column]
        for other in self._medicare():  # whose tax is under a quarter of Social Security's
            if figures.is_tax_on(self.values[other], 2 * values):
                return True
        is_limit = figures.is_national_series(values, self.years)
        return any(
            figures.is_tax_on(values, other) or (is_limit and (other < values).any()) for other in others
        )

    def _medicare(self) -> list[int]:
        return [column for column in self.values if re.fullmatch("medicare( amount)?", self._name(column))]

    def _total(self, pay: list[int], parts: list[int]) -> int | None:
        """The column that adds up another and the further pay beside it, if one does."""
        if not parts or min(self.meanings[column] for column in pay) < Heading.PAY:
            return None
        further = np.nansum([self.values[column] for column in parts], axis=0)
        for total in pay:
            sums = (np.nan_to_num(self.values[other]) + further for other in pay if other != total)
            if any(figures.are_same(self.values[total], added) for added in sums):
                return total
        return None

    def _preferred(self, pay: list[int]) -> int:
        best = min(self.meanings[column] for column in pay)
        first, *equals = [column for column in pay if self.meanings[column] == best]
        if not all(figures.are_same(self.values[first], self.values[other]) for other in equals):
            raise self._unclear([first, *equals])
        return first

    def _check_rivals(self, main: int, pay: list[int]) -> None:
        """Refuse where another column casts doubt on the one whose heading is preferred."""
        said, values = self.meanings[main], self.values[main]
        others = [c for c in pay if c != main and not figures.are_same(values, self.values[c])]
        if said == Heading.COVERED_PAY:
            is_limit = figures.is_national_series(values, self.years)
            rivals = [
                other
                for other in others
                if self.meanings[other] < Heading.UNFAMILIAR_PAY
                and (
                    figures.is_tax_on(values, self.values[other])
                    or (is_limit and (self.values[other] < (1 - _PAY_GAP) * values).any())
                )
            ]
        elif said == Heading.PROGRAM:
            fits = [figures.is_covered_part(values, self.values[c], self.years, _PAY_GAP) for c in others]
            rivals = [] if any(fits) else others
        else:
            rivals = self._rivals_of_plain_pay(main, others)
        if rivals:
            raise self._unclear([*{main, *rivals}])

    def _rivals_of_plain_pay(self, main: int, others: list[int]) -> list[int]:
        """For a heading such as "Wages", which does not say that the pay is covered, or all there is."""
        name, values, unheaded = self._name(main), self.values[main], self._unheaded_dollars()
        if figures.is_small(values) or figures.is_national_series(values, self.years):
            return others + unheaded
        rivals = [c for c in others if names_program(self.table.headings[c]) and not self._is_capped(c, main)]
        rivals += [c for c in others + unheaded if figures.take_turns(values, self.values[c])]
        if name in ("income", "amount"):
            rivals += [c for c in others if self.meanings[c] == Heading.DESCRIBED_PAY]
        if self.meanings[main] == Heading.UNFAMILIAR_PAY:
            rivals += [c for c in unheaded if not figures.is_payroll_tax(self.values[c], values, self.years)]
        if mentions(name, "total|gross"):  # which would include pay that does not count
            rivals += [
                other
                for other in self._headed(Heading.NOT_EARNINGS)
                if mentions(self._name(other), f"{NON_COVERED}|{SOMEONE_ELSE}")
                and (self.values[other] > 0).any()
                and not (self.values[other] > values).any()
            ]
        return rivals

    def _is_capped(self, column: int, pay: int) -> bool:
        values = self.values[column]
        below = values < self.values[pay] - 1
        is_maximum = not below.any() or figures.is_national_series(values[below], self.years[below])
        return is_maximum and figures.is_covered_part(values, self.values[pay], self.years)

    def _added(self, main: int, parts: list[int]) -> list[int]:
        """Self-employment income counts beside wages (section 215(b)), as do the tips in box 7 of a W-2."""
        is_wages = mentions(self._name(main), "wages?|salary|salaries|w ?2|(?<!self )employment")
        is_wages &= not mentions(self._name(main), "total|self|se|plus|incl|including|with")
        is_covered = self.meanings[main] <= Heading.PROGRAM
        added = [c for c in parts if is_wages and self.meanings[c] == Heading.SELF_EMPLOYMENT]
        tips = [c for c in parts if is_wages and is_covered and self._name(c).endswith("security tips")]
        left = [column for column in parts if column not in added + tips]
        is_doubtful = not is_covered or any(names_program(self.table.headings[c]) for c in left)
        # Covered pay may include the rest, but not in a year when it has nothing.
        is_doubtful |= any(((self.values[c] > 0) & ~(self.values[main] > 0)).any() for c in left)
        if len(added) > 1 or (left and is_doubtful):
            raise self._unclear([main, *parts])
        return added + tips

    def _unheaded_dollars(self) -> list[int]:
        return [
            column for column in self._headed(Heading.UNKNOWN) if not figures.is_small(self.values[column])
        ]

    def _without_headed_pay(self, parts: list[int]) -> list[int]:
        found = self._unheaded_dollars()
        if len(parts) == 1 and not found and self.meanings[parts[0]] == Heading.SELF_EMPLOYMENT:
            return parts
        if not parts and len(self.values) > 1:
            is_headed = any(self.table.headings[column] for column in self.values)
            found = self._only_dollars(found) if is_headed else self._by_figures(found)
        if parts or len(found) != 1:
            raise self._unclear([*self.values])
        return found

    def _only_dollars(self, found: list[int]) -> list[int]:
        """The column under a heading that is not known, if the figures show that no other can be pay."""
        possible = [
            column
            for column, values in self.values.items()
            if not figures.is_small(values) and not figures.is_national_series(values, self.years)
        ]
        return found if possible == found else []

    def _by_figures(self, found: list[int]) -> list[int]:
        """Of columns with no heading, those that are no tax, no national series and not Medicare's."""
        values = self.values
        if len(set(self.years.tolist())) < len(self.years) and len(found) < len(values):
            return []  # a column of small numbers may tell people apart
        if len(found) == 2 and figures.is_covered_part(values[found[0]], values[found[1]], self.years):
            return found[:1]  # SSA's own order
        found = [column for column in found if not figures.is_national_series(values[column], self.years)]
        found = found[:1] + [column for column in found[1:] if (values[column] > 0).any()]
        found = [
            column
            for column in found
            if not any(figures.is_payroll_tax(values[column], values[other], self.years) for other in found)
        ]
        if len(found) == 2 and figures.is_covered_part(values[found[0]], values[found[1]], self.years):
            return found[:1]
        return found
