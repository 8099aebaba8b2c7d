"""The earnings table as copied from SSA's web page or PDF statement, with any page text around it."""

import re
import unicodedata
from bisect import bisect
from dataclasses import replace

from ..errors import InputError
from ..reading.numbers import parse_number
from ..reading.text import quoted
from .record import Record, Row, record_of

YEARS = r"((?:19|20)\d\d)(?: ?(?:[-\u2010-\u2015]|to) ?((?:19|20)\d\d))?"
NOT_RECORDED = r"not\s+(?:yet\s+)?recorded(?:\s+yet)?"

_AMOUNT = r"(?:\$ ?(?:\d{1,3}(?:,\d{3})+|\d+)|\d{1,3}(?:,\d{3})+|\d{1,3})(?:\.\d\d)?(?![.,]?\w| \d{3}\b(?!,))"
_CELL = rf"{NOT_RECORDED}|{_AMOUNT}"
_ROW = re.compile(rf"(?<![\d$,./-]){YEARS}\s+({_CELL})(\s+(?:{_CELL}))?", re.IGNORECASE)
_MEDICARE_BEGAN = re.compile(r"(?:medicare\s{1,9})?began\s+(?:in\s+)?1966", re.IGNORECASE)
_HEADINGS = re.compile(r"taxed\s+(?:for\s+)?(social\s+security|medicare)", re.IGNORECASE)


def has_pasted_rows(text: str) -> bool:
    return any(not row[3][0].isdigit() or "," in row[3] for row in _ROW.finditer(_cleared(text)))


def has_ssa_headings(text: str) -> bool:
    """With Social Security first, as SSA has it. Another order is a user's own table."""
    first = _HEADINGS.search(text)
    return first is not None and first[1].lower() != "medicare"


def pasted_record(text: str, source: str) -> Record:
    text = _cleared(text)
    line_starts = [0, *(end.end() for end in re.finditer("\n", text))]
    rows, starts, previous_end = [], set(), 0
    for found in _ROW.finditer(text):
        line = bisect(line_starts, found.start())
        before = text[max(previous_end, line_starts[line - 1]) : found.start()]
        if before.strip() and not found[4]:
            continue  # a year and one amount in the middle of a sentence
        dollars = parse_number(found[3])
        rows.append(Row(f"{source}, line {line}", int(found[1]), int(found[2] or found[1]), dollars))
        starts.add(found.start())
        previous_end = found.end()
    record = record_of(rows, source)
    _check_none_is_damaged(text, source, record, starts)
    newest = max(record.earnings)
    if not record.not_recorded and record.earnings[newest] == 0 and record.earnings.get(newest - 1):
        note = f"{newest} shows $0 and is counted so. In January it may mean not yet recorded."
        return replace(record, notes=(*record.notes, note))
    return record


def _cleared(text: str) -> str:
    """Without the two phrases whose year starts no row."""
    text = unicodedata.normalize("NFKC", text)
    return _MEDICARE_BEGAN.sub(lambda found: "\n" * found[0].count("\n"), text)


def _check_none_is_damaged(text: str, source: str, record: Record, row_starts: set[int]) -> None:
    """A year that stands as a row does, but was not read as one, must not pass for a year of no work."""
    known = {*record.earnings, *record.not_recorded}
    for found in re.finditer(r"(?m)(?:^[ \t]*|(?<=\d) )((?:19|20)\d\d)\b", text):
        year, rest = int(found[1]), text[found.end() : found.end() + 30]
        if found.start(1) in row_starts or year in known:
            continue
        if min(known) < year < max(known) or re.match(r"[-\s]*([$\d]|\Z)", rest):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(
                f"{source}, line {line}: {year} is followed by {quoted(rest.strip())}, "
                "not by an amount such as $45,745; copy the table again"
            )
