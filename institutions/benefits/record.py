"""What SSA keeps on a person: the dates on which benefits turn, and each marriage."""

from typing import Annotated, Generic

from ...calibration.support.compiled import compilable
from ...calibration.support.structs import Column, Flag, Real, Table, Whole, dtype_of
from ...calibration.support.timeline import NEVER
from .months import Spell, during, reached

UNINSURED, CURRENTLY_INSURED, FULLY_INSURED = range(3)
WHOLE_SUSPENSION_FROM = 12 * 2016 + 4  # Bipartisan Budget Act of 2015, section 831


class RecordFields(Generic[Real, Whole, Flag]):
    """One person's record. A month is NEVER until the year in which it is decided."""

    # The life
    birth_year: Annotated[Whole, "i2"]
    born: Annotated[Whole, "i2"]
    arrival: Annotated[Whole, "i2"]  # no child's benefit is claimed before it
    death: Annotated[Whole, "i2"]
    gone: Annotated[Whole, "i2"]  # by death or emigration
    onset: Annotated[Whole, "i2"]  # this and the next are as drawn, unless a reform brings on a claim
    award: Annotated[Whole, "i2"]
    recovery: Annotated[Whole, "i2"]
    children_until: Annotated[Whole, "i2"]  # after which no child can draw on the record under any law
    first_marriage: Whole  # its row among everyone's marriages
    marriages: Annotated[Whole, "i1"]
    authorized: Flag  # may be insured (section 214(c))
    # What has been decided
    insured_at_death: Annotated[Whole, "i1"]
    relief: Annotated[Real, "f4"]  # the share of a rise in the ages that hardship spares
    disability_start: Annotated[Whole, "i2"]
    disability_end: Annotated[Whole, "i2"]
    full_retirement: Annotated[Whole, "i2"]
    claim: Annotated[Whole, "i2"]  # as planned at 62
    insured_from: Annotated[Whole, "i2"]  # for old-age benefits
    eligible_from: Annotated[Whole, "i2"]  # insured and old enough, whether or not claimed
    retirement_start: Annotated[Whole, "i2"]
    suspended_from: Annotated[Whole, "i2"]  # this and the next are at the person's request
    suspended_until: Annotated[Whole, "i2"]
    spouse_claim: Annotated[Whole, "i2"]  # from when a spouse's benefit is taken, if one is open
    months_withheld: Annotated[Whole, "i2"]  # of a reduced retirement benefit, by the earnings test


class MarriageFields(Generic[Real, Whole, Flag]):
    """One side of a marriage, with what an entitlement on the spouse's record must remember."""

    spouse: Whole
    other_side: Whole  # the row of the same marriage on the spouse's record
    wedding: Annotated[Whole, "i2"]
    ended: Annotated[Whole, "i2"]
    spouse_death: Annotated[Whole, "i2"]
    care_from: Annotated[Whole, "i2"]  # the birth of the couple's first child
    care_until: Annotated[Whole, "i2"]  # the youngest's 16th birthday
    is_divorce: Flag
    is_claimed: Flag  # whether its benefits would be applied for while it lasts, or after a death
    is_claimed_after_divorce: Flag
    # As a spouse: the first month that was reduced for age, the last one's end, and those not to count.
    spouse_start: Annotated[Whole, "i2"]
    spouse_end: Annotated[Whole, "i2"]
    spouse_months_credited: Annotated[Whole, "i2"]
    widow_start: Annotated[Whole, "i2"]
    widow_months_credited: Annotated[Whole, "i2"]
    widow_months_credited_at_62: Annotated[Whole, "i2"]
    reindexed_in: Annotated[Whole, "i2"]
    reindexed_pia: Real  # as it stood in that year; 0 unless the spouse died before 62


Record = RecordFields[float, int, bool]
Marriage = MarriageFields[float, int, bool]
RECORD, MARRIAGE = dtype_of(RecordFields), dtype_of(MarriageFields)


class Records(RecordFields[Column, Column, Column], Table[Record]):
    """Everyone's records: `records[row].claim` is one person's, and `records.claim` everyone's."""


class Marriages(MarriageFields[Column, Column, Column], Table[Marriage]):
    """Everyone's marriages: each person's together, and in order."""


@compilable
def marriages_of(record: Record) -> range:
    return range(record.first_marriage, record.first_marriage + record.marriages)


@compilable
def is_disabled(record: Record, spell: Spell) -> bool:
    return during(spell, record.disability_start, record.disability_end)


@compilable
def is_suspended(record: Record, spell: Spell) -> bool:
    """Whether the person has asked not to be paid their retirement benefit, so as to earn delayed credits."""
    return during(spell, max(record.suspended_from, record.retirement_start), record.suspended_until)


@compilable
def is_wholly_suspended(record: Record, spell: Spell) -> bool:
    """Section 202(z): which also stops their benefits on other records, and their family's on theirs."""
    return record.suspended_from >= WHOLE_SUSPENSION_FROM and is_suspended(record, spell)


@compilable
def is_converted(record: Record) -> bool:
    """Whether the retirement benefit took over from a disability benefit at the full age."""
    return record.retirement_start == record.disability_end == record.full_retirement


@compilable
def first_entitled(record: Record) -> int:
    """The start of a worker's last unbroken entitlement, or NEVER if there was none in force at the end."""
    is_unbroken = record.disability_end == record.retirement_start or record.disability_end == record.gone
    return min(record.disability_start if is_unbroken else NEVER, record.retirement_start)


@compilable
def entitled_since(record: Record, spell: Spell) -> int:
    """The start of a living worker's unbroken entitlement, or NEVER if there is none in the spell."""
    if reached(spell, record.retirement_start):
        follows_disability = record.disability_end == record.retirement_start
        return record.disability_start if follows_disability else record.retirement_start
    return record.disability_start if is_disabled(record, spell) else NEVER
