"""Types of beneficiary. As in SSA's counts, a worker who also draws on a spouse's record is a worker."""

from enum import IntEnum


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
RETIRED_KINDS = [Kind.RETIRED_WORKER, Kind.RETIRED_WORKER_AND_SPOUSE, Kind.RETIRED_WORKER_AND_WIDOW]
SPOUSE_KINDS = [Kind.SPOUSE_OF_RETIRED, Kind.SPOUSE_OF_DISABLED]
CHILD_KINDS = [Kind.CHILD_OF_RETIRED, Kind.CHILD_OF_DISABLED, Kind.SURVIVING_CHILD]
DISABILITY_KINDS = [
    Kind.DISABLED_WORKER,
    Kind.SPOUSE_OF_DISABLED,
    Kind.CHILD_OF_DISABLED,
]  # the DI fund pays these
