"""Types of beneficiary. As in SSA's counts, a worker who also draws on a spouse's record is a worker."""

from enum import IntEnum

from ...calibration.support.compiled import compilable
from .entitlement import CARING_SPOUSE, CARING_WIDOW, CHILD, SPOUSE, WIDOW, WORKER


class Kind(IntEnum):
    NONE = 0
    RETIRED_WORKER = 1
    RETIRED_WORKER_AND_SPOUSE = 2
    RETIRED_WORKER_AND_WIDOW = 3
    DISABLED_WORKER = 4
    SPOUSE_OF_RETIRED = 5
    SPOUSE_OF_DISABLED = 6
    WIDOW = 7
    WIDOWED_PARENT = 8
    CHILD_OF_RETIRED = 9
    CHILD_OF_DISABLED = 10
    SURVIVING_CHILD = 11


KIND_NAMES = [kind.name.lower() for kind in Kind]
DUAL_KINDS = [Kind.RETIRED_WORKER_AND_SPOUSE, Kind.RETIRED_WORKER_AND_WIDOW]
RETIRED_KINDS = [Kind.RETIRED_WORKER, *DUAL_KINDS]
SPOUSE_KINDS = [Kind.SPOUSE_OF_RETIRED, Kind.SPOUSE_OF_DISABLED]
CHILD_KINDS = [Kind.CHILD_OF_RETIRED, Kind.CHILD_OF_DISABLED, Kind.SURVIVING_CHILD]


@compilable
def is_paid_by_di(kind: int) -> bool:
    return (
        kind == Kind.DISABLED_WORKER.value
        or kind == Kind.SPOUSE_OF_DISABLED.value
        or kind == Kind.CHILD_OF_DISABLED.value
    )


DISABILITY_KINDS = [kind for kind in Kind if is_paid_by_di(kind)]


@compilable
def kind_of(relation: int, is_worker_disabled: bool) -> int:
    """Of one entitlement."""
    if relation == WORKER:
        return Kind.DISABLED_WORKER.value if is_worker_disabled else Kind.RETIRED_WORKER.value
    if relation == SPOUSE or relation == CARING_SPOUSE:
        return Kind.SPOUSE_OF_DISABLED.value if is_worker_disabled else Kind.SPOUSE_OF_RETIRED.value
    if relation == CHILD:
        return Kind.CHILD_OF_DISABLED.value if is_worker_disabled else Kind.CHILD_OF_RETIRED.value
    if relation == WIDOW:
        return Kind.WIDOW.value
    return Kind.WIDOWED_PARENT.value if relation == CARING_WIDOW else Kind.SURVIVING_CHILD.value


@compilable
def dual_kind(own_kind: int, other_kind: int, has_filed_own: bool) -> int:
    """What someone counts as when another record adds to their own benefit, if they have one.

    Once a survivor's benefit is the larger, filing on one's own record changes only the label.
    """
    if own_kind == Kind.DISABLED_WORKER.value:
        return own_kind
    if own_kind == Kind.RETIRED_WORKER.value:
        if other_kind == Kind.SPOUSE_OF_RETIRED.value or other_kind == Kind.SPOUSE_OF_DISABLED.value:
            return Kind.RETIRED_WORKER_AND_SPOUSE.value
        if other_kind == Kind.WIDOW.value and has_filed_own:
            return Kind.RETIRED_WORKER_AND_WIDOW.value
    return other_kind
