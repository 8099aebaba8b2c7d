"""Case files of SSA's Detailed Calculator (.pia): fixed-width lines, each opening with its type."""

import re
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ..errors import InputError
from ..reading.numbers import parse_number
from ..reading.text import quoted
from .record import Kind, Record, Relation, Relative, Row, record_of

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
    "the file's own assumptions": range(41, 69),
    "railroad service": range(84, 95),
    "child-care years": [97],
}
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
    return bool(re.match(r"\s*01[^\n,;\t]{9}[01]\d{8}\s", text))


def calculator_records(text: str, source: str) -> list[Record]:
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


def _record(case: dict[int, _Line]) -> Record:
    record = record_of(_rows(case), case[1].place)
    benefit = case[3].text[:1] if 3 in case else _STATEMENT
    if benefit not in _KINDS:
        raise case[3].refusal(f"the benefit is {quoted(benefit)}, not 1 to 4")
    family = tuple(_relative(case[number]) for number in _FAMILY_TYPES if number in case)
    entitled = case[3].when(1, has_day=False) if benefit in "13" else None
    left_out = [what for what, types in _LEFT_OUT.items() if any(number in case for number in types)]
    if 40 in case and case[40].text[4:6] != "22":
        left_out.append("the file's choice of assumptions")
    return replace(
        record,
        approximate=bool(left_out),
        notes=(f"An approximation: it leaves out {', '.join(left_out)}.",) if left_out else (),
        kind=_KINDS[benefit],
        birth_date=case[1].when(10),
        death_date=case[2].when(0) if 2 in case else None,
        onset_date=case[9].when(0) if 9 in case else None,
        entitlement_month=entitled or min((one.entitlement_month for one in family), default=None),
        benefit_month=case[4].when(0, has_day=False) if 4 in case else None,
        family=family,
    )


def _rows(case: dict[int, _Line]) -> list[Row]:
    for number in (7, 8, 20):
        if number in case and case[number].text[: None if number == 20 else 1].strip("0"):
            raise InputError(
                f"{case[number].place}: type {number:02} has the calculator make up earnings that the file "
                "does not hold; enter every year's amount there, and save the case again"
            )
    if 6 not in case or not re.fullmatch("[0-9]{8}", case[6].text):
        raise case.get(6, case[1]).refusal("type 06 must give the first and last year of earnings")
    first, last = int(case[6].text[:4]), int(case[6].text[4:])
    rows = []
    for line_index, number in enumerate(_EARNINGS_TYPES):
        line = case.get(number, _Line("", ""))
        for index, start in enumerate(range(0, len(line.text), _COLUMNS_A_YEAR)):
            field = line.text[start : start + _COLUMNS_A_YEAR]
            if len(field) < _COLUMNS_A_YEAR or not re.fullmatch(r" *-?[0-9]+(\.[0-9]{2})?", field):
                raise line.refusal(f"{quoted(field)} is not an amount in {_COLUMNS_A_YEAR} columns")
            year = first + line_index * _YEARS_A_LINE + index
            rows.append(Row(line.place, year, year, parse_number(field)))
    if [row.first_year for row in rows] != list(range(first, last + 1)):
        raise case[6].refusal(f"{first}-{last} needs {last - first + 1} amounts, and there are {len(rows)}")
    return rows


def _relative(line: _Line) -> Relative:
    code = line.text[:2].strip().upper()
    relation = "child" if code.startswith("C") else _RELATIONS.get(code)
    if relation is None:
        raise line.refusal(f"the family code {quoted(code)} is none of {', '.join(_RELATIONS)}")
    onset = line.when(16) if code == "W" else None
    return Relative(relation, line.when(2), line.when(10, has_day=False), onset)
