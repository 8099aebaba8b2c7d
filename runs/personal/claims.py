"""From a record, and what the user adds to it, to a question for the calculator."""

import re
from dataclasses import dataclass, replace
from datetime import date

from ...calibration.errors import InputError
from ...calibration.reading.dates import parse_date, parse_month
from ...calibration.reading.series import spans
from ...calibration.records import Record
from ...calibration.records.record import MOST_DOLLARS
from ...calibration.timeline import FIRST_PROJECTED_YEAR
from ...institutions.benefits.calculator import Calculator
from ...institutions.benefits.cases import Case, Relative, attainment_month, month_of
from ...institutions.benefits.claiming import WAITING_MONTHS


@dataclass(frozen=True)
class Options:
    born: date | str | None = None
    claim: date | str | int | None = None  # a month, or an age in years
    future_earnings: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= (self.future_earnings or 0) <= MOST_DOLLARS:
            raise InputError(f"--future-earnings is {self.future_earnings}; give dollars a year, 0 or more")


def completed(record: Record, options: Options) -> Record:
    """With its birth date, and a note on each thing that the result assumes."""
    notes = list(record.notes)
    born = record.birth_date if options.born is None else parse_date(str(options.born), "--born")
    if born is None:
        raise InputError(f"{record.place}: has no birth date; give it with --born YYYY-MM-DD")
    if record.birth_date not in (None, born):
        notes.append(f"The file gives the birth date {record.birth_date}; {born} is used instead.")
    if options.future_earnings is not None:
        notes.append(
            f"Unrecorded and later years before that of the claim earn ${options.future_earnings:,.0f} "
            f"at {FIRST_PROJECTED_YEAR} wages."
        )
    elif record.not_recorded:
        notes.append(
            f"Earnings for {spans(record.not_recorded)} are not yet recorded. They are left out, so the "
            "benefit may turn out higher; --future-earnings puts in an estimate."
        )
    return replace(record, birth_date=born, notes=tuple(notes))


def birth_date_of(record: Record) -> date:
    assert record.birth_date is not None  # `completed` saw to it
    return record.birth_date


def asked_case(record: Record, options: Options, calculator: Calculator) -> Case:
    """For the month that the user or the file names, or else the natural one for its kind."""
    if options.claim is not None:
        if record.kind != "retirement":
            raise InputError(f"this is a {record.kind} case; leave out --claim, which is for retirement")
        return claiming_in(_claim_month(str(options.claim), record, calculator), record, options, calculator)
    start = (
        month_of(record.entitlement_month) if record.entitlement_month else _usual_start(record, calculator)
    )
    month = month_of(record.benefit_month) if record.benefit_month else start
    return _case(record, start, month, options, calculator)


def claiming_in(month: int, record: Record, options: Options, calculator: Calculator) -> Case:
    """With those of the family who are entitled by then. None can start before the worker does."""
    first_day = date(month // 12, month % 12 + 1, 1)
    family = tuple(
        replace(one, entitlement_month=first_day)
        for one in record.family
        if one.entitlement_month <= first_day
    )
    return _case(replace(record, family=family), month, month, options, calculator)


def claiming_months(record: Record, calculator: Calculator) -> list[int]:
    """The earliest month, each birthday after it, and full retirement age, up to the last credit."""
    born = birth_date_of(record)
    first, last = calculator.earliest_month(born), calculator.last_credit_month(born)
    birthdays = [month for month in range(attainment_month(born), last + 1, 12) if month > first]
    return sorted({first, *birthdays, max(calculator.full_retirement_month(born), first), max(last, first)})


def _claim_month(claim: str, record: Record, calculator: Calculator) -> int:
    if not re.fullmatch("[0-9]{2}", claim.strip()):
        return month_of(parse_month(claim, "--claim"))
    born = birth_date_of(record)
    birthday, earliest = attainment_month(born) + 12 * int(claim), calculator.earliest_month(born)
    return earliest if birthday == earliest - 1 else birthday  # one must be 62 for the whole month


def _usual_start(record: Record, calculator: Calculator) -> int:
    if record.kind == "survivor" and record.death_date:
        starts = [relative.entitlement_month for relative in record.family]
        return month_of(max(starts, default=record.death_date))
    if record.kind == "disability" and record.onset_date:
        return month_of(record.onset_date) + (record.onset_date.day > 1) + WAITING_MONTHS
    return calculator.full_retirement_month(birth_date_of(record))


def _case(record: Record, start: int, month: int, options: Options, calculator: Calculator) -> Case:
    if record.kind == "survivor" and record.death_date is None:
        raise InputError("a survivor case needs a date of death; add death_date")
    if record.kind == "disability" and record.onset_date is None:
        raise InputError("a disability case needs a date of onset; add onset_date")
    earnings = dict(record.earnings)
    if options.future_earnings is not None and record.kind == "retirement":
        awi = calculator.economy.awi
        for year in {
            *record.not_recorded,
            *range(max(earnings, default=start) + 1, min(start // 12, len(awi))),
        }:
            earnings[year] = options.future_earnings * float(awi[year] / awi[FIRST_PROJECTED_YEAR])
    return Case(
        birth_date_of(record),
        earnings,
        start,
        month,
        onset_date=record.onset_date if record.kind == "disability" else None,
        death_date=record.death_date if record.kind == "survivor" else None,
        family=[
            Relative(one.relation, one.birth_date, month_of(one.entitlement_month), one.onset_date)
            for one in record.family
        ],
    )
