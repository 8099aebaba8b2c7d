"""What the earnings test has decided about a month."""

from ...calibration.support.compiled import compilable
from .sheet import Sheet, reached
from .state import Record, paid_in


@compilable
def is_withheld_from(record: Record) -> bool:
    """Whether the year's test takes anything."""
    return record.december_share_withheld > 0 or record.withheld_until > 0


@compilable
def share_withheld(record: Record, sheet: Sheet) -> float:
    """Of the benefits that this person's earnings are charged against."""
    january = 12 * paid_in(sheet.month)
    if record.december_share_withheld == 0 and record.withheld_until < january:
        return 0.0
    if not reached(sheet, january):
        return record.december_share_withheld
    if not reached(sheet, record.withheld_until):
        return 1.0
    return 0.0 if reached(sheet, record.withheld_until + 1) else record.last_share_withheld
