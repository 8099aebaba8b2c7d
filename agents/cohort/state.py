"""Where each person stands under the law. Dates are months (12 * year + month - 1), or NEVER.

A month's benefit is paid in the next, so the year Y settles the months from December of Y - 1 to November.
"""

from typing import Annotated, Generic, NamedTuple, Protocol

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.structs import Column, Flag, Real, Table, Whole, dtype_of
from ...calibration.support.timeline import AGES
from ...institutions.benefits.pia import Tally
from ...institutions.law import Law
from ..lives.people import Means, People

UNINSURED, CURRENTLY_INSURED, FULLY_INSURED = range(3)

# A year may bring a recomputation, a disability and its end, a retirement and a death. Two more are drafts.
MOST_AMOUNTS = 8


class RecordFields(Generic[Real, Whole, Flag]):
    """One person's own record. A date is NEVER until the year in which it is decided."""

    onset: Whole  # this and the next are as drawn, unless a reform brings on a claim for disability
    award: Whole
    disability_start: Whole
    disability_end: Whole
    full_retirement: Whole
    relief: Annotated[Real, "f4"]  # the share of a rise in the ages that hardship spares
    claim: Whole  # as planned at 62
    insured_from: Whole  # for old-age benefits
    eligible_from: Whole  # insured and old enough, whether or not claimed
    retirement_start: Whole
    spouse_claim: Whole  # from when a spouse's benefit is taken, if one is open
    insured_at_death: Whole
    amounts: Whole  # how many sets of `Amounts` the year has
    first_tie: Whole
    children_until: Whole  # after which no child can draw on the record under any law
    # The earnings test
    months_withheld: Whole  # of a reduced retirement benefit, in earlier years
    months_withheld_now: Whole
    withheld_until: Whole  # from January: the first month that is not wholly withheld
    last_share_withheld: Real  # of that month
    december_share_withheld: Real
    charge_left: Real  # of the year's charge, for its December
    back_pay: Real  # disability benefits that wait for the award
    # For reports: the last benefit started on the record in life, or else the computation at death
    aime: Real
    pia: Real
    first_benefit: Real  # of a retired worker who was not converted from disability
    pia_month: Whole
    eligibility_year: Whole  # 0 where there is no computation
    computation_years: Whole
    paying_record: Whole  # the last other person on whose record this one drew, or NOBODY


class Amounts:
    """A PIA and family maximum that hold from a month on, with the COLAs of earlier years."""

    since: int
    addition: Annotated[float, "f4"]  # what a reform adds to the formula's PIA this year
    birth_year: Annotated[int, "i2"]
    eligibility_year: Annotated[int, "i2"]
    computation_years: Annotated[int, "i2"]
    coverage_years: Annotated[int, "i2"]
    disabled: bool
    converted: bool  # from a disability benefit
    non_freeze: bool  # a disability computation from the year of the waiting period, not of onset
    aime: float
    pia_at_eligibility: float
    formula_pia: float
    family_maximum: float


class Tie:
    """One side of a marriage: a person's standing on the spouse's record."""

    spouse_death: int
    care_from: int  # the birth of the couple's first child
    care_until: int  # the youngest's 16th birthday
    widow_start: int
    spouse_months_withheld: int
    widow_months_withheld: int
    reindexed_pia: float  # 0 unless the spouse died before 62


class Adjustment:
    """What a reform does to one person's whole benefit this year, for their income, age or marriage."""

    from_colas: float  # this and the next are changes, as shares of the benefit
    change: float  # which includes `from_colas`
    monthly: float  # dollars added


class Stated:
    """What a real person tells the calculator, in place of what the simulation draws or decides."""

    dollars: Annotated[Floats, "f8", AGES]
    aime: float  # as for eligibility in 2026; taken in place of the earnings, unless it is negative
    claim: int  # of retirement and spouse's benefits: filing for one is filing for both (section 202(r))
    survivor_claim: int
    work_stops: int  # the first month without pay, or NEVER if it is not known
    leaves_school: int  # the first month out of secondary school, or NEVER if it is not known
    cares_for_disabled: bool  # and so has a disabled child in care at any age
    insured: bool  # whatever the earnings
    born_on_2nd: bool  # and so has each age throughout its first month
    onset_after_1st: bool  # so the waiting period starts a month later


ADJUSTMENT = dtype_of(Adjustment)
Record = RecordFields[float, int, bool]
RECORD, AMOUNTS, TIE, TALLY, STATED = map(dtype_of, (RecordFields, Amounts, Tie, Tally, Stated))


class Records(RecordFields[Column, Column, Column], Table[Record]):
    """Everyone's records: `records[row].aime` is one person's, and `records.aime` everyone's."""


class AmountsTable(Protocol):
    """Indexed [place in the year, person]."""

    def __getitem__(self, key: tuple[int, int], /) -> Amounts: ...
    def __setitem__(self, key: tuple[int, int], amounts: Amounts, /) -> None: ...


class World(NamedTuple):
    """What the compiled steps read and write."""

    law: Law
    people: People
    earnings: Floats  # by person and age, as multiples of the wage index
    drawn_earnings: Floats  # the same array, until a reform moves anyone's pay
    means: Means
    stated: Table[Stated]  # empty in a simulation
    records: Records
    amounts: AmountsTable
    ties: Table[Tie]
    tallies: Table[Tally]  # of each record's last computation
    adjustments: Table[Adjustment]
    present: Ints  # holds the year that is being stepped
    highest_pia: Floats  # of each record in the year, so that relatives with no claim need not read it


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


@compilable
def widened(number: int) -> int:
    """As 64 bits. Numba compiles a function again for each width of integer that it is given."""
    return number + 0


@compilable
def index(number: int) -> int:
    """The same number, which is never negative. So told, the compiler drops the wrapping of indexes."""
    return max(number, 0)


@compilable
def fixed_draw(row: int, prime: int) -> float:
    """A uniform draw that a person keeps under every law. Each prime gives another."""
    return row * prime**0.5 % 1


@compilable
def is_stated(world: World) -> bool:
    return len(world.stated) > 0


@compilable
def tie_of(world: World, row: int, marriage: int) -> Tie:
    return world.ties[world.records[row].first_tie + marriage]


@compilable
def is_converted(record: Record) -> bool:
    """Whether the retirement benefit took over from a disability benefit at the full age."""
    return record.retirement_start == record.disability_end == record.full_retirement
