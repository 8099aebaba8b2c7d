"""Characteristics taken three at a time, so that adding a person up takes a third of the steps."""

from functools import cache
from itertools import accumulate, pairwise, product

import numpy as np

from ....calibration.support.arrays import Ints
from .people import Groups

AT_A_TIME = 3


def combine(groups: Groups) -> tuple[Ints, Ints]:
    """Each person's combinations, and each combination's categories.

    Categories are numbered through all the characteristics. One more, at the end, stands for none.
    """
    columns = list(groups.values())
    sizes = tuple(len(column.categories) for column in columns)
    firsts, categories = _combinations_of(sizes)
    combinations = np.empty((len(columns[0]), len(firsts)), np.uint16)
    for place, first in enumerate(firsts):
        codes, part = np.int16(0), slice(AT_A_TIME * place, AT_A_TIME * (place + 1))
        for column, size in zip(columns[part], sizes[part], strict=True):
            codes = codes * np.int16(size + 1) + column.codes + 1
        combinations[:, place] = codes + first
    return combinations, categories


@cache
def _combinations_of(sizes: tuple[int, ...]) -> tuple[list[int], Ints]:
    """The number of each three characteristics' first combination, and every combination's categories."""
    none, firsts, categories = sum(sizes), [], []
    choices = [[none, *range(*ends)] for ends in pairwise(accumulate(sizes, initial=0))]
    choices += [[none]] * (-len(sizes) % AT_A_TIME)
    for start in range(0, len(sizes), AT_A_TIME):
        firsts.append(len(categories))
        categories += product(*choices[start : start + AT_A_TIME])
    return firsts, np.array(categories, np.uint16)
