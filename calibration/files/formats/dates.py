"""Dates, months and ages. One that reads two ways, such as 01/02/1962, is refused."""

import re
from datetime import date

from dateutil import parser

from ...support.errors import InputError
from .text import quoted

# What a text leaves out shows as a difference between readings with these two defaults.
_DEFAULTS = (parser.isoparse("2001-01-01"), parser.isoparse("2002-03-03"))
_AGE = re.compile(
    r"(?:age )?(?P<years>[0-9]{2})(?:[.,](?P<decimals>[0-9]{1,20})|(?P<half> 1/2))? ?(?:y|yrs?|years?)?"
    r"(?:(?<![0-9]),? ?(?:and )?(?P<months>[0-9]{1,2}) ?(?:m|mos?|months?))?",
    re.IGNORECASE,
)


def parse_date(text: str, place: str) -> date:
    readings = _readings(text)
    if len(readings) != 1:
        raise _refusal(text, place, readings, "a date", "YYYY-MM-DD")
    return readings.pop()


def parse_month(text: str, place: str) -> date:
    """The month that a text names, as its first day."""
    readings = {reading.replace(day=1) for reading in _readings(text)}
    if len(readings) != 1:
        raise _refusal(text, place, readings, "a month", "YYYY-MM")
    return readings.pop()


def parse_age(text: str, place: str) -> int | None:
    """The months in an age such as `65`, `62y 1m` or `66.5`, or None if the text is not written as an age."""
    found = _AGE.fullmatch(text.strip().replace("\u00bd", " 1/2").replace("  ", " "))
    if not found:
        return None
    months = int(found["months"] or 0) + 12 * float(f"0.{found['decimals'] or 0}") + 6 * bool(found["half"])
    # 66.67 is 66y 8m, but 66.10 is no whole month, and was probably meant as 66y 10m.
    if months > 11.1 or abs(months - round(months)) > 0.1:
        raise InputError(f"{place}: {quoted(text)} is not an age in whole months; write it as 66y 10m")
    return 12 * int(found["years"]) + round(months)


def _readings(text: str) -> set[date]:
    text = text.strip()
    if len(text) > 40 or not re.search(r"(18|19|20|21|22)\d\d", text):
        return set()
    try:
        if iso := re.fullmatch(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ].*|Z|[-+]\d\d:\d\d)?)?", text):
            return {date(int(iso[1]), int(iso[2]), int(iso[3] or default.day)) for default in _DEFAULTS}
        orders = [False] if text.isdigit() else [False, True]
        return {parser.parse(text, default=d, dayfirst=order).date() for d in _DEFAULTS for order in orders}
    except (ValueError, OverflowError):
        return set()


def _refusal(text: str, place: str, readings: set[date], wanted: str, layout: str) -> InputError:
    cause = f"is not {wanted}"
    if len(readings) == 2 and re.fullmatch(r"\d+\D\d+\D\d{4}", text.strip()):
        cause = "could have the day or the month first"
    return InputError(f"{place}: {quoted(text)} {cause}; write it as {layout}")
