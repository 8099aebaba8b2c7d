"""One thread's working space, and the order in which it goes through people."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, unsigned
from ...calibration.support.prefetching import prefetch
from ...calibration.support.structs import Table
from ...calibration.support.timeline import AGES
from .amounts import Scratch
from .sheet import Sheet, new_sheets
from .state import World, index

ROWS_AHEAD, QUIET_ROWS_AHEAD = 4, 16
MARKS_A_WORD, _EVERY_BYTE = 8, np.uint64(0x0101010101010101)
FIGURES = 7


class Desk(NamedTuple):
    """A phase marks a cohort's members in one quick pass, and then lists those with each mark."""

    scratch: Scratch
    sheets: Table[Sheet]
    marks: Ints  # a byte for each member; 0 is for those who need nothing
    mark_words: Ints  # the same memory, MARKS_A_WORD at a time
    rows: Ints
    figures: Floats  # [FIGURES, place in a list]


def new_desk(largest_cohort: int) -> Desk:
    words = np.zeros(largest_cohort // MARKS_A_WORD + 1, np.uint64)
    marks = words.view(np.uint8)
    rows, figures = np.zeros(len(marks), np.int64), np.zeros((FIGURES, len(marks)))
    return Desk(Scratch(*np.zeros((3, AGES))), new_sheets(), marks, words, rows, figures)


@compilable
def list_marked(desk: Desk, first: int, end: int, mark: int) -> int:
    """Put in `desk.rows` those from `first` to `end` whose marks have this bit, and return their number."""
    count, members, in_any = 0, end - first, np.uint64(mark) * _EVERY_BYTE
    for word in range(members // MARKS_A_WORD + 1):
        if desk.mark_words[word] & in_any:
            for byte in range(MARKS_A_WORD):
                member = MARKS_A_WORD * word + byte
                desk.rows[unsigned(count)] = first + member
                count += ((desk.marks[unsigned(member)] & mark) > 0) & (member < members)
    return count


@compilable
def next_row(world: World, rows: Ints, place: int, count: int, with_spouses: bool, year: int) -> int:
    """`rows[place]`. It also has the processor fetch what the rows after it will need.

    A year visits more memory than the caches hold, and would otherwise spend most of its time waiting.
    """
    _fetch(world, rows[min(place + 2 * ROWS_AHEAD, count - 1)])
    soon = index(rows[min(place + ROWS_AHEAD, count - 1)])
    person = world.people[soon]
    prefetch(world.ties, world.records[soon].first_tie)
    for marriage in range(person.marriages * with_spouses):
        prefetch(world.highest_pia, person.spouse[marriage])
        if person.ended[marriage] < 12 * year + 12:  # a widow(er) reads the whole record
            _fetch(world, person.spouse[marriage])
    return index(rows[place])


@compilable
def _fetch(world: World, row: int) -> None:
    prefetch(world.people, row)
    prefetch(world.records, row)
    prefetch(world.amounts, row)
