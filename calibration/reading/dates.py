"""Dates and months. One that reads two ways, such as 01/02/1962, is refused."""

import re
from datetime import date

from dateutil import parser

from ..errors import InputError
from .text import quoted

# What a text leaves out shows as a difference between readings with these two defaults.
_DEFAULTS = (parser.isoparse("2001-01-01"), parser.isoparse("2002-03-03"))


def parse_date(text: str, place: str) -> date:
    readings = _readings(text)
    if len(readings) != 1:
        raise _refusal(text, place, readings, "a date", "YYYY-MM-DD")
    return readings.pop()


def parse_month(text: str, place: str) -> date:
    """The first day of the month."""
    readings = {reading.replace(day=1) for reading in _readings(text)}
    if len(readings) != 1:
        raise _refusal(text, place, readings, "a month", "YYYY-MM")
    return readings.pop()


def _readings(text: str) -> set[date]:
    text = text.strip()
    if len(text) > 40 or not re.search(r"(18|19|20|21)\d\d", text):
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
