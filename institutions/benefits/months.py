"""Months (12 * year + month - 1, or NEVER), and spells of them in which nothing changes.

A month's benefit is paid in the next, so the year Y settles the months from December of Y - 1 to November.
"""

from collections.abc import Callable

from ...calibration.support.compiled import compilable
from ...calibration.support.shared import record_maker
from ...calibration.support.structs import dtype_of
from ...calibration.support.timeline import NEVER


class Spell:
    """A month, and the first later one in which any answer given about it so far would change."""

    month: int
    until: int


new_spell: Callable[[], Spell] = record_maker(dtype_of(Spell))


def spell_from(month: int) -> Spell:
    spell = new_spell()
    spell.month, spell.until = month, NEVER
    return spell


@compilable
def reached(spell: Spell, date: int) -> bool:
    """Whether the date has come. If not, the spell ends no later than that."""
    if date <= spell.month:
        return True
    spell.until = min(spell.until, date)
    return False


@compilable
def during(spell: Spell, start: int, end: int) -> bool:
    return start < end and reached(spell, start) and not reached(spell, end)


@compilable
def paid_in(month: int) -> int:
    """The year in which a month's benefit is paid."""
    return (month + 1) // 12


@compilable
def first_month(year: int) -> int:
    return 12 * year - 1


@compilable
def last_month(year: int) -> int:
    return 12 * year + 10
