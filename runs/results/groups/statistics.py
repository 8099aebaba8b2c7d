"""Weighted statistics of every group at once."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from math import isqrt

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.compiled import compilable, compiled
from .combinations import combine
from .errors import PARTS, part_of, standard_error
from .flags import THIN_SAMPLE
from .people import Groups, category_names

Columns = dict[str, np.ndarray]  # part of a table, which costs far less to make than a frame


def ratio(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)


def stacked(parts: Iterable[Columns]) -> pd.DataFrame:
    """One frame of parts that have the same columns."""
    parts = list(parts)
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def labelled(part: Columns, **labels: str | int) -> Columns:
    """With further columns, each of which has one value throughout."""
    rows = len(part["category"])
    return part | {
        name: np.full(rows, label, object if isinstance(label, str) else int)
        for name, label in labels.items()
    }


class Grouping:
    """Each statistic has a value for every category. `columns` keeps those that have anyone in them."""

    def __init__(self, groups: Groups, weight: Floats) -> None:
        self._names = np.array(category_names(groups), object)
        self._combinations, self._categories = combine(groups)
        self.weight, self._ones = np.ascontiguousarray(weight, float), np.ones(len(weight))
        self.people, self.sample_size = self._sums([self.weight, self._ones], self._ones)
        self._parts = 1

    def in_parts(self) -> "Grouping":
        """The same people, with every category repeated for each random part of them."""
        parts, count, place = copy(self), len(self._names), np.arange(PARTS)[:, None, None]
        first_combinations = part_of(len(self.weight))[:, None] * len(self._categories)
        parts._combinations = (self._combinations + first_combinations).astype(np.uint16)
        categories = np.where(self._categories == count, PARTS * count, self._categories + count * place)
        parts._categories = np.vstack(list(categories)).astype(np.uint16)
        parts._names, parts._parts = np.tile(self._names, (PARTS, 1)), PARTS
        parts.people, parts.sample_size = parts._sums([self.weight, self._ones], self._ones)
        return parts

    def with_errors(self, measures: Callable[["Grouping"], Columns]) -> Columns:
        """Each of the measures, and its standard error as NAME_se."""
        by_part = measures(self.in_parts())
        return measures(self) | {f"{name}_se": standard_error(each) for name, each in by_part.items()}

    def totals(self, *values: Floats | np.ndarray) -> Floats:
        """Indexed [value, category]."""
        return self._sums(values, self.weight)

    def counts(self, *flags: np.ndarray) -> Ints:
        """Of simulated people, without their weights."""
        return self._sums(flags, self._ones).astype(int)

    def means(self, *values: Floats | np.ndarray) -> Floats:
        return ratio(self.totals(*values), self.people)

    def percentiles(self, values: Floats, percents: Sequence[float] = (50,)) -> Floats:
        """Each is the lowest value with that share of people at or below it. A NaN counts for nobody."""
        known = np.flatnonzero(~np.isnan(values))
        order = known[np.argsort(values[known])]
        stretches = 1 + isqrt(len(order) // self._parts)  # of the order, so that only one need be walked
        ends = np.arange(stretches + 1) * len(order) // stretches
        by_combination = np.zeros((len(self._categories), stretches))
        _add_up_stretches(self._combinations, self.weight, order, ends, by_combination)
        below = np.zeros((len(self._names), stretches + 1))
        np.cumsum(self._by_category(by_combination), axis=1, out=below[:, 1:])
        wanted = np.outer(below[:, -1], percents) / 100 * (1 - 1e-12)
        found = np.full(wanted.shape, -1)
        _find_ranks(self._combinations, self._categories, self.weight, order, ends, below, wanted, found)
        return np.append(np.asarray(values, float), np.nan)[found].T

    def gini(self, values: Floats) -> Floats:
        """One less twice the area under the Lorenz curve."""
        totals, areas = np.zeros((2, len(self._names) + 1))
        values, order = np.asarray(values, float), np.argsort(values)
        _add_lorenz_areas(self._combinations, self._categories, self.weight, values, order, totals, areas)
        return 1 - ratio(areas[:-1], self.people * totals[:-1])

    def columns(self, **columns: Floats | np.ndarray) -> Columns:
        """`people`, `sample_size` and `thin` are those of everyone in the group, unless they are given."""
        columns = {"people": self.people, "sample_size": self.sample_size.astype(int)} | columns
        columns = {"characteristic": self._names[:, 0], "category": self._names[:, 1]} | columns
        columns["thin"] = columns["sample_size"] < THIN_SAMPLE
        kept = np.flatnonzero(self.sample_size)
        return {name: values[kept] for name, values in columns.items()}

    def table(self, **columns: Floats | np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(self.columns(**columns))

    def _sums(self, values: Sequence[np.ndarray], weight: Floats) -> Floats:
        by_combination = np.zeros((len(values), len(self._categories)))
        for each, sums in zip(values, by_combination, strict=True):
            _add_up_people(self._combinations, weight, np.ascontiguousarray(each, float), sums)
        return self._by_category(np.ascontiguousarray(by_combination.T)).T

    def _by_category(self, by_combination: Floats) -> Floats:
        sums = np.zeros((len(self._names) + 1, by_combination.shape[1]))
        _add_up(self._categories, by_combination, sums)
        return sums[:-1]


@compiled
def _add_up(cells: Ints, values: Floats, sums: Floats) -> None:
    """Add each row of `values` to the rows of `sums` that its `cells` name."""
    for row in range(len(cells)):
        for place in range(cells.shape[1]):
            cell = cells[row, place]
            for column in range(values.shape[1]):
                sums[cell, column] += values[row, column]


@compiled
def _add_up_people(combinations: Ints, weight: Floats, values: Floats, sums: Floats) -> None:
    for person in range(len(combinations)):
        amount = weight[person] * values[person]
        for place in range(combinations.shape[1]):
            sums[combinations[person, place]] += amount


@compiled
def _add_up_stretches(combinations: Ints, weight: Floats, order: Ints, ends: Ints, sums: Floats) -> None:
    for stretch in range(len(ends) - 1):
        for rank in range(ends[stretch], ends[stretch + 1]):
            person = order[rank]
            for place in range(combinations.shape[1]):
                sums[combinations[person, place], stretch] += weight[person]


@compiled
def _find_ranks(
    combinations: Ints,
    categories: Ints,
    weight: Floats,
    order: Ints,
    ends: Ints,
    below: Floats,
    wanted: Floats,
    found: Ints,
) -> None:
    """Find the last member of each category who has no more than the `wanted` weight before them.

    `below[category, stretch]` is the weight before a stretch of the order.
    """
    for category in range(len(wanted)):
        for column in range(wanted.shape[1] * (below[category, -1] > 0)):
            stretch = 0
            while below[category, stretch + 1] <= wanted[category, column]:
                stretch += 1
            before = below[category, stretch]
            for rank in range(ends[stretch], ends[stretch + 1]):
                person = order[rank]
                if before <= wanted[category, column] and _is_in(combinations[person], categories, category):
                    found[category, column], before = person, before + weight[person]


@compilable
def _is_in(combinations: Ints, categories: Ints, category: int) -> bool:
    for place in range(len(combinations)):
        for part in range(categories.shape[1]):
            if categories[combinations[place], part] == category:
                return True
    return False


@compiled
def _add_lorenz_areas(
    combinations: Ints,
    categories: Ints,
    weight: Floats,
    values: Floats,
    order: Ints,
    totals: Floats,
    areas: Floats,
) -> None:
    for person in order:
        amount = weight[person] * values[person]
        for place in range(combinations.shape[1]):
            for part in range(categories.shape[1]):
                cell = categories[combinations[person, place], part]
                areas[cell] += weight[person] * (2 * totals[cell] + amount)
                totals[cell] += amount
