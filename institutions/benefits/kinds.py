"""Types of beneficiary. As in SSA's counts, a worker who also draws on a spouse's record is a worker."""

from enum import IntEnum

from ...calibration.support.compiled import compilable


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
