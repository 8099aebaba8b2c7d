"""One worker as a file describes them. No name or Social Security number is kept."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from ...support.errors import InputError
from ...support.timeline import FIRST_PROJECTED_YEAR, FIRST_TAX_YEAR, LATEST_HORIZON
from ..formats.series import spans
from .projection import Projection

Kind = Literal["retirement", "disability", "survivor"]
Relation = Literal[
    "spouse",
    "divorced_spouse",
    "spouse_with_child",
    "child",
    "widow",
    "divorced_widow",
    "disabled_widow",
    "widow_with_child",
]
MOST_DOLLARS = 1e11
WORK_KEYS = ("future_earnings", "salary", "start_work", "stop_work", "pay_growth")


@dataclass(frozen=True)
class FamilyMember:
    """A spouse, former spouse or child of the worker."""

    relation: Relation
    birth_date: date
    entitlement_month: date | None = None  # a month is its first day
    onset_date: date | None = None
    own: "EarningsRecord | None" = None  # whatever else is said of this person
    wedding_month: date | None = None
    divorce_month: date | None = None
    remarriage_month: date | None = None
    other_parent: int | None = None  # counting the family from 1; 0 if not among them
    leaves_school_month: date | None = None


@dataclass(frozen=True)
class EarningsRecord:
    """A worker's yearly earnings, with the dates and family that the file gives."""

    place: str  # in the file, for messages
    earnings: dict[int, float] = field(default_factory=dict)  # nominal dollars, not always capped
    not_recorded: tuple[int, ...] = ()
    approximate: bool = False
    notes: tuple[str, ...] = ()  # whatever was assumed in reading it
    id: str | int | None = None
    kind: Kind = "retirement"
    birth_date: date | None = None
    onset_date: date | None = None
    death_date: date | None = None
    entitlement_month: date | None = None
    benefit_month: date | None = None
    family: tuple[FamilyMember, ...] = ()
    projection: Projection | None = None  # of further earnings, which depend on the scenario's wages
    noncovered_pension_from: date | None = None
    pia: float | None = None  # in place of earnings
    sex: str | None = None  # for the chance of living only
    recovery_month: date | None = None
    # These are as written, since an age needs the birth date, and that may come later.
    claim: str | None = None
    survivor_claim: str | None = None
    suspend: str | None = None
    resume: str | None = None
    work: Mapping[str, str] = field(default_factory=dict)  # by WORK_KEYS


class Row(NamedTuple):
    """The earnings of one year, or the total of several."""

    place: str
    first_year: int
    last_year: int
    dollars: float | None  # None where not yet recorded


def record_of(rows: Iterable[Row], place: str, add_repeats: bool = False) -> EarningsRecord:
    """Gather rows into a record. A repeated year is added up with `add_repeats`, and otherwise refused."""
    earnings: dict[int, float] = {}
    unrecorded: set[int] = set()
    spread: list[str] = []
    repeated: set[int] = set()
    for row in rows:
        check_row(row)
        years = range(row.first_year, row.last_year + 1)
        if len(years) > 1 and row.dollars and row.last_year >= FIRST_PROJECTED_YEAR:  # so not SSA's total
            raise InputError(
                f"{row.place}: the amount for {spans(years)} could be each year's or their total; "
                "give each year a row, or use --future-earnings"
            )
        for year in years:
            if row.dollars is None:
                unrecorded.add(year)
                continue
            if year in earnings:
                if not add_repeats or len(years) > 1:
                    raise InputError(f"{row.place}: {year} comes a second time; keep one")
                repeated.add(year)
            earnings[year] = earnings.get(year, 0) + row.dollars / len(years)
        if len(years) > 1 and row.dollars:
            spread.append(spans(years))
    if not earnings:
        raise InputError(f"{place}: no year has recorded earnings; check that this is the whole record")
    unrecorded -= set(earnings)  # people type this year's pay below SSA's "not yet recorded"
    omitted = set(range(min(earnings), max(earnings))) - set(earnings) - unrecorded
    notes = {
        "An approximation: only totals are given for {}, and each is spread evenly over its years. "
        "The table on ssa.gov has every year.": ", ".join(spread),
        "No row for {}: counted as no earnings.": spans(omitted),
        "More than one row for {}: added together, as for two employers.": spans(repeated),
        "No year has more than {}. Amounts are read as dollars a year, not as thousands.": _if_tiny(earnings),
    }
    made = tuple(note.format(years) for note, years in notes.items() if years)
    return EarningsRecord(
        place, dict(sorted(earnings.items())), tuple(sorted(unrecorded)), bool(spread), made
    )


def _if_tiny(earnings: dict[int, float]) -> str:
    """The highest pay, if it is so low that the amounts are likely in some other unit."""
    most = max(earnings.values())
    return f"${most:,.2f}" if 0 < most < 1000 else ""


def check_row(row: Row) -> None:
    if not FIRST_TAX_YEAR <= row.first_year <= row.last_year <= LATEST_HORIZON:
        years = row.first_year if row.first_year == row.last_year else f"{row.first_year}-{row.last_year}"
        raise InputError(f"{row.place}: earnings for {years}; use {FIRST_TAX_YEAR} to {LATEST_HORIZON}")
    if row.dollars is not None and not 0 <= row.dollars <= MOST_DOLLARS:
        raise InputError(
            f"{row.place}: earnings of {row.dollars:g} for {row.first_year}; "
            "give the year's dollars, or 0 for a year with none or a loss"
        )
