"""The worksheet for one person's benefit in one month.

Most months are like the one before. So every step asks about dates through `reached`, which also notes when
the answer will change; the sheet then holds for all months before `until`.
"""

from ...calibration.support.compiled import compilable
from ...calibration.support.structs import Table, dtype_of, new_table


class Sheet:
    month: int
    until: int
    next_event: int  # the same, but not cut short at the year's end
    tested: bool  # whether the year's earnings test has been made
    # On one's own record
    own_pia: float
    own_benefit: float
    months_early: int
    months_delayed: int
    # On the other record that pays most
    worker: int  # or NOBODY
    relation: int
    marriage: int
    original: float  # the share of the worker's PIA
    within_maximum: float
    family_months_early: int
    excess: float  # what that record adds to one's own benefit
    family_kind: int  # of that excess, if any
    rival: float  # the PIA of one's own under which another record might add something
    # In all, before the earnings test
    kind: int
    benefit: float


SHEET = dtype_of(Sheet)


def new_sheets() -> Table[Sheet]:
    """Two: the second is for a relative of the person on the first."""
    return new_table(SHEET, 2)


@compilable
def reached(sheet: Sheet, event: int) -> bool:
    if event <= sheet.month:
        return True
    sheet.until, sheet.next_event = min(sheet.until, event), min(sheet.next_event, event)
    return False


@compilable
def during(sheet: Sheet, start: int, end: int) -> bool:
    return start < end and reached(sheet, start) and not reached(sheet, end)
