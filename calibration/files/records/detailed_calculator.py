"""Case files of SSA's Detailed Calculator (.pia): fixed-width lines, each opening with its type."""

import re
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ...economy.projection import history
from ...support.errors import InputError
from ..formats.numbers import parse_number
from ..formats.series import spans
from ..formats.text import quoted
from .projection import Growth, Level, Projection
from .record import EarningsRecord, FamilyMember, Kind, Relation, Row, check_row, record_of

_KINDS: dict[str, Kind] = {"1": "retirement", "2": "survivor", "3": "disability", "4": "retirement"}
_STATEMENT = "4"
_RELATIONS: dict[str, Relation] = {
    "B": "spouse",
    "B2": "spouse_with_child",
    "B6": "divorced_spouse",
    "C": "child",
    "D": "widow",
    "D6": "divorced_widow",
    "E": "widow_with_child",
    "W": "disabled_widow",
}
_LEFT_OUT = {
    "an earlier disability": [10],
    "military service credits": [11],
    "totalization": [13],
    "blindness": [14],
    "deemed insured status": [15],
    "retirement benefits before the disability": [39],
    "the file's own assumptions": range(41, 69),
    "railroad service": range(84, 95),
    "child-care years": [97],
    "lines of an unknown type": [0, 98, 99],
}
_PENSION_TYPES, _CREDIT_TYPES = (12, 38), (95, 96)
_LEVELS: dict[str, Level] = {"1": "maximum", "2": "high", "3": "average", "4": "low"}
_EARNINGS_TYPES, _FAMILY_TYPES = range(22, 30), range(69, 84)
_YEARS_A_LINE, _COLUMNS_A_YEAR = 10, 11


class _Line(NamedTuple):
    place: str
    text: str  # after the type

    def refusal(self, wanted: str) -> InputError:
        return InputError(f"{self.place}: {wanted}; save the case again from the calculator")

    def when(self, start: int, has_day: bool = True) -> date:
        field = self.text[start : start + (8 if has_day else 6)]
        try:
            return date(int(field[4 if has_day else 2 :]), int(field[:2]), int(field[2:4]) if has_day else 1)
        except ValueError:
            raise self.refusal(f"{quoted(field)} is not {'MMDDYYYY' if has_day else 'MMYYYY'}") from None


def is_calculator_file(text: str) -> bool:
    return bool(re.match(r"\s*01[^\n,;\t]{9}[01 ]\d{8}\s", text))


def calculator_records(text: str, source: str) -> list[EarningsRecord]:
    cases: list[dict[int, _Line]] = []
    for number, content in enumerate(map(str.strip, text.split("\n")), start=1):
        line = _Line(f"{source}, line {number}", content[2:])
        if not content:
            continue
        if not re.match("[0-9]{2}", content):
            raise line.refusal("the line does not start with a two-digit type")
        if content.startswith("01"):
            cases.append({})
        if cases[-1].setdefault(int(content[:2]), line) is not line:
            raise line.refusal(f"type {content[:2]} comes a second time in one case")
    records = [_record(case) for case in cases]
    return [replace(one, id=n) for n, one in enumerate(records, start=1)] if len(records) > 1 else records


def _record(case: dict[int, _Line]) -> EarningsRecord:
    projection = _projection(case)
    record = record_of(_rows(case, projection), case[1].place)
    benefit = case[3].text[:1] if 3 in case else _STATEMENT
    if benefit not in _KINDS:
        raise case[3].refusal(f"the benefit is {quoted(benefit)}, not 1 to 4")
    family = tuple(_family_member(case[number]) for number in _FAMILY_TYPES if number in case)
    entitled = case[3].when(1, has_day=False) if benefit in "13" else None
    left_out = _left_out(case, benefit, record)
    notes = [f"An approximation: it leaves out {', '.join(left_out)}."] if left_out else []
    if projection.years:
        notes.append(f"Earnings for {spans(projection.years)} are projected, as the file asks.")
    return replace(
        record,
        approximate=bool(left_out),
        notes=tuple(notes),
        kind=_KINDS[benefit],
        birth_date=case[1].when(10),
        death_date=case[2].when(0, has_day=len(case[2].text) > 6) if 2 in case else None,
        onset_date=case[9].when(0) if 9 in case else None,
        entitlement_month=entitled
        or min(filter(None, (one.entitlement_month for one in family)), default=None),
        benefit_month=case[4].when(0, has_day=False) if 4 in case else None,
        family=family,
        projection=projection if projection.years else None,
        noncovered_pension_from=_pension_start(case),
    )


def _left_out(case: dict[int, _Line], benefit: str, record: EarningsRecord) -> list[str]:
    """What the case holds that could change its amounts, and that is not modelled."""
    given = {number for number, line in case.items() if line.text.strip("0. ") or number in (13, 14, 15)}
    found = [what for what, types in _LEFT_OUT.items() if given.intersection(types)]
    if 9 in case and _KINDS[benefit] != "disability":
        found.append("a period of disability")
    if 3 in case and benefit == _STATEMENT:
        found.append("the future earnings that a statement assumes")
    if 40 in case and case[40].text[4:6] != "22":
        found.append("the file's choice of assumptions")
    # Credits before 1978 decide nothing for someone with 40 since. Four take under 11% of the average wage.
    awi = history("awi")
    full_years = sum(year >= 1978 and pay >= 0.11 * awi[year] for year, pay in record.earnings.items())
    if given.intersection(_CREDIT_TYPES) and full_years < 10:
        found.append("the file's own count of credits before 1978")
    return found


def _pension_start(case: dict[int, _Line]) -> date | None:
    """When a pension from work that was not covered begins. Without a month it has always been paid."""
    lines = [case[n] for n in _PENSION_TYPES if n in case and case[n].text[:10].strip("0. ")]
    starts = [line.when(10, has_day=False) if line.text[10:].strip("0 ") else date.min for line in lines]
    return min(starts, default=None)


def _projection(case: dict[int, _Line]) -> Projection:
    if 6 not in case or not re.fullmatch("[0-9]{8}", case[6].text):
        raise case.get(6, case[1]).refusal("type 06 must give the first and last year of earnings")
    first, last = int(case[6].text[:4]), int(case[6].text[4:])
    check_row(Row(case[6].place, first, last, None))
    backward, first_entered = _growth(case.get(7), first, range(first, last + 1))
    forward, last_entered = _growth(case.get(8), last, range(first_entered, last + 1))
    entered = range(first_entered, last_entered + 1)
    levels: dict[int, Level] = {}
    if 20 in case and case[20].text.strip("0"):
        digits = case[20].text.replace(" ", "0")
        if len(digits) != len(entered) or not re.fullmatch("[0-4]+", digits):
            raise case[20].refusal(f"type 20 needs a digit from 0 to 4 for each year of {spans(entered)}")
        levels = {year: _LEVELS[digit] for year, digit in zip(entered, digits, strict=True) if digit != "0"}
    return Projection(range(first, last + 1), entered, levels, backward, forward)


def _growth(line: _Line | None, end: int, allowed: range) -> tuple[Growth, int]:
    """A line of type 07 or 08: how pay grows, and the entered year from which it is projected to `end`."""
    if line is None or line.text[:1] in ("", "0"):
        return Growth(0, False), end
    found = re.fullmatch(r"([12])(.{6})([0-9]{4})", line.text)
    percent = parse_number(found[2].strip() or "0") if found else None
    if not found or percent is None or not -50 <= percent <= 50:
        raise line.refusal("a projection needs a method of 1 or 2, a percentage in 6 columns and a year")
    if int(found[3]) not in allowed:
        raise line.refusal(f"the projection starts from {found[3]}, outside {spans(allowed)}")
    return Growth(percent / 100, with_wages=found[1] == "1"), int(found[3])


def _rows(case: dict[int, _Line], projection: Projection) -> list[Row]:
    years = projection.entered
    rows = []
    for line_index, number in enumerate(_EARNINGS_TYPES):
        line = case.get(number, _Line("", ""))
        for index, start in enumerate(range(0, len(line.text), _COLUMNS_A_YEAR)):
            field = line.text[start : start + _COLUMNS_A_YEAR]
            if len(field) < _COLUMNS_A_YEAR or not re.fullmatch(r" *(-?[0-9]+(\.[0-9]{2})?)?", field):
                raise line.refusal(f"{quoted(field)} is not an amount in {_COLUMNS_A_YEAR} columns")
            year = years[0] + line_index * _YEARS_A_LINE + index
            rows.append(Row(line.place, year, year, parse_number(field) or 0.0))
    if not rows and len(projection.levels) == len(years):  # the calculator then writes no earnings lines
        return [Row(case[20].place, year, year, 0.0) for year in years]
    if [row.first_year for row in rows] != list(years):
        raise case[6].refusal(f"{spans(years)} needs {len(years)} amounts, and there are {len(rows)}")
    return rows


def _family_member(line: _Line) -> FamilyMember:
    code = line.text[:2].strip().upper()
    relation = "child" if code.startswith("C") else _RELATIONS.get(code)
    if relation is None:
        raise line.refusal(f"the family code {quoted(code)} is none of {', '.join(_RELATIONS)}")
    onset = line.when(16) if code == "W" else None
    return FamilyMember(relation, line.when(2), line.when(10, has_day=False), onset)
