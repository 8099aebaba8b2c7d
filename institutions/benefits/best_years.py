"""The highest years of a record, to which a recomputation can add a year without the others being kept."""

from typing import Annotated

from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable

LOWEST_KEPT = 7


class BestYears:
    """Their total, and the lowest few of them, which are the next to be replaced."""

    total: float
    known: int  # how many of `lowest` are; with none, the years must be chosen afresh
    lowest: Annotated[Floats, "f8", LOWEST_KEPT]  # in rising order


@compilable
def choose_best(values: Floats, length: int, count: int, best: BestYears) -> None:
    """The highest `count` of the first `length` values, which this reorders. Zeros make up a short career."""
    missing, dropped = max(count - length, 0), max(length - count, 0)
    best.known, best.total = min(LOWEST_KEPT, count), 0.0
    _sort_lowest(values, length, dropped + best.known - missing)
    for place in range(dropped, length):
        best.total += values[place]
    for place in range(best.known):
        best.lowest[place] = 0.0 if place < missing else values[dropped + place - missing]


@compilable
def add_to_best(value: float, best: BestYears) -> None:
    """A further year, which replaces the lowest if it is higher. That one must be known."""
    lowest = best.lowest
    if value > lowest[0]:
        best.total += value - lowest[0]
        place = 1
        while place < best.known and lowest[place] < value:
            lowest[place - 1] = lowest[place]
            place += 1
        lowest[place - 1] = value
        best.known -= place == best.known  # a year that was not kept may be lower than it


@compilable
def _sort_lowest(values: Floats, length: int, count: int) -> None:
    """Put the `count` lowest at the front, in order, and the others after them."""
    for each in range(1, length if count > 0 else 0):
        value, place = values[each], min(each, count - 1)
        if each < count or value < values[place]:
            values[each] = values[place]
            while place > 0 and values[place - 1] > value:
                values[place] = values[place - 1]
                place -= 1
            values[place] = value
