"""The XML statement that a my Social Security account offers for download."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from ...support.errors import InputError
from ..formats.dates import parse_date
from ..formats.numbers import parse_number
from ..formats.text import quoted
from ..formats.xml import parse_xml
from .record import EarningsRecord, Row, record_of

NOT_YET_RECORDED = -1


def statement_record(text: str, source: str) -> EarningsRecord:
    root = parse_xml(text, source)
    entries = root.findall(".//earningsrecord/earnings")
    if not entries:
        raise InputError(
            f"{source}: there is no EarningsRecord with Earnings in it; "
            "download the statement as XML, or paste the earnings table into a text file"
        )
    rows = [_row(entry, f"{source}, Earnings element {n}") for n, entry in enumerate(entries, start=1)]
    born = root.findtext(".//dateofbirth", "").strip()
    birth_date = parse_date(born, f"{source}, DateOfBirth") if born else None
    return replace(record_of(rows, source), birth_date=birth_date)


def _row(entry: Element, place: str) -> Row:
    terms = {name.rpartition("}")[2].lower(): value for name, value in entry.attrib.items()}
    first = _number(terms.get("startyear", ""), "startYear", place)
    last = _number(terms["endyear"], "endYear", place) if "endyear" in terms else first
    dollars = _number(entry.findtext("ficaearnings", ""), "FicaEarnings", place)
    return Row(place, int(first), int(last), None if dollars == NOT_YET_RECORDED else dollars)


def _number(text: str, name: str, place: str) -> float:
    number = parse_number(text.strip())
    if number is None:
        raise InputError(f"{place}: {name} is {quoted(text)}, not a number; download the statement again")
    return number
