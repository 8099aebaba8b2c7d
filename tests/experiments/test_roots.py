"""The search, on functions whose roots are known in closed form."""

import math

import pytest

from bendpoint.runs import InputError
from bendpoint.runs.search.roots import Search


def forbidden_below_2(x):
    if x < 2:
        raise InputError("too low")
    return math.sqrt(x) - 1.5


@pytest.mark.parametrize(
    ("gap", "root"),
    [
        (lambda x: x - 40, 40),
        (lambda x: 3 - x, 3),
        (lambda x: math.log(x + 1) - 4, math.e**4 - 1),
        (lambda x: max(x, 30) - 50, 50),
        (forbidden_below_2, 2.25),
    ],
)
def test_it_finds_the_root_in_few_tries(gap, root):
    search = Search(gap, 1e-4, whole=False)
    assert search.solve(10, 1, 0, 100)
    assert search.best() == pytest.approx(root, abs=0.01)
    assert len(search.tried) <= 12


def test_whole_numbers_give_the_closer_neighbour():
    search = Search(lambda x: x - 41.3, 1e-4, whole=True)
    assert search.solve(10, 1, 0, 100)
    assert search.best() == 41


def test_an_unreachable_target_gives_the_closest_end():
    search = Search(lambda x: x - 200, 1e-4, whole=False)
    assert not search.solve(10, 1, 0, 100)
    assert search.best() == 100
