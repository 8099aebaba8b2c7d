"""The names that people give the columns of earnings tables, as patterns over plain names."""

import re
from collections.abc import Sequence

from ..reading.series import YEAR
from ..reading.table import has

_PAY = r"(earnings?|earned|wages?|income|pay|salary|amount)"
_OTHER = r"(?!.*\b(medicare|hi|indexed|maximum|max|cap|limit|rate|factor)\b)"

# In order of preference, so that a Social Security column wins over total pay.
EARNINGS = (
    rf"{_OTHER}(?=.*\b(social security|ss|ssa|oasdi|fica|covered)\b).*\b{_PAY}\b.*",
    r"(taxed )?(social security|ss|oasdi|fica)|fica ?earnings|ssearnings",
    _PAY,
    rf"{_OTHER}.*\b{_PAY}\b.*",
)
PERSON = (r"id|(person|worker|individual|case|respondent) ?(id|number|no)?|pid", r"name")
BIRTH_DATE = r"birth ?date|date of birth|dob|born"
BIRTH_YEAR = r"birth ?(year|yr)|year of birth|yob|byear|cohort"
SEX = r"sex|gender"
WEIGHT = r"(sample |sampling |survey |person )?(weights?|wgt|wt)"


def year_columns(names: Sequence[str]) -> dict[int, int]:
    """The year of each column of a wide table: `1984`, `earnings_1984`, `y1984`."""
    pattern = rf"(?:(?:{_PAY}|earn|inc|ss|year|yr|[xye]) ?)?(?P<year>(?:19|20|21)\d\d)(?: 0| {_PAY})?"
    matches = {column: re.fullmatch(pattern, name) for column, name in enumerate(names)}
    return {column: int(found["year"]) for column, found in matches.items() if found}


def is_long(names: Sequence[str]) -> bool:
    return has(names, YEAR) and has(names, *EARNINGS)


def is_wide(names: Sequence[str]) -> bool:
    """Three years or more, and no other figure: a row of data may hold a year and $1,990."""
    years = year_columns(names)
    return len(years) >= 3 and not any(name[:1].isdigit() for i, name in enumerate(names) if i not in years)


def is_earnings_header(names: Sequence[str]) -> bool:
    return is_long(names) or is_wide(names)
