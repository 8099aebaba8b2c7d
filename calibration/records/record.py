"""One worker as a file describes them. No name or Social Security number is kept."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from ..errors import InputError
from ..reading.series import spans
from ..timeline import FIRST_TAX_YEAR, LATEST_HORIZON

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


@dataclass(frozen=True)
class Relative:
    relation: Relation
    birth_date: date
    entitlement_month: date  # a month is its first day
    onset_date: date | None = None


@dataclass(frozen=True)
class Record:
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
    family: tuple[Relative, ...] = ()


class Row(NamedTuple):
    """The earnings of one year, or the total of several."""

    place: str
    first_year: int
    last_year: int
    dollars: float | None  # None where not yet recorded


def record_of(rows: Iterable[Row], place: str, add_repeats: bool = False) -> Record:
    earnings: dict[int, float] = {}
    unrecorded: set[int] = set()
    spread: list[str] = []
    repeated: set[int] = set()
    for row in rows:
        check_row(row)
        years = range(row.first_year, row.last_year + 1)
        for year in years:
            if year in unrecorded or year in earnings:
                if not add_repeats or len(years) > 1 or row.dollars is None or year in unrecorded:
                    raise InputError(f"{row.place}: {year} comes a second time; keep one")
                repeated.add(year)
            if row.dollars is None:
                unrecorded.add(year)
            else:
                earnings[year] = earnings.get(year, 0) + row.dollars / len(years)
        if len(years) > 1 and row.dollars:
            spread.append(spans(years))
    if not earnings:
        raise InputError(f"{place}: no year has recorded earnings; check that this is the whole record")
    omitted = set(range(min(earnings), max(earnings))) - set(earnings) - unrecorded
    notes = {
        "An approximation: only totals are given for {}, and each is spread evenly over its years. "
        "The table on ssa.gov has every year.": ", ".join(spread),
        "No row for {}: counted as no earnings.": spans(omitted),
        "More than one row for {}: added together, as for two employers.": spans(repeated),
    }
    made = tuple(note.format(years) for note, years in notes.items() if years)
    return Record(place, dict(sorted(earnings.items())), tuple(sorted(unrecorded)), bool(spread), made)


def check_row(row: Row) -> None:
    if not FIRST_TAX_YEAR <= row.first_year <= row.last_year <= LATEST_HORIZON:
        years = row.first_year if row.first_year == row.last_year else f"{row.first_year}-{row.last_year}"
        raise InputError(f"{row.place}: earnings for {years}; use {FIRST_TAX_YEAR} to {LATEST_HORIZON}")
    if row.dollars is not None and not 0 <= row.dollars <= MOST_DOLLARS:
        raise InputError(
            f"{row.place}: earnings of {row.dollars:g} for {row.first_year}; "
            "give the year's dollars, or 0 for a year with none or a loss"
        )
