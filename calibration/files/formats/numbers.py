"""Numbers as people write them: `$45,745`, `45.745,50`, `45 745`, `2.4%`, `(0.5)`."""

import re
from collections.abc import Iterable

from babel.numbers import NumberFormatError, parse_decimal

from .text import normalized

_SHAPE = re.compile(r"(?P<before>[-+$( ]*)(?P<digits>[\d.,' ]*\d\.?(?:[eE][-+]?\d+)?)(?P<after>[%$) ]*)")
_LOCALES = {".": "en_US", ",": "de_DE"}  # by decimal mark
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_LONGEST = 40


def parse_number(text: str, decimal_mark: str = ".") -> float | None:
    """The finite number that a text spells, or None. A percentage comes back as a fraction."""
    if len(text) > _LONGEST:
        return None
    text = normalized(text).translate(_LOOKALIKES).replace("USD", "$").replace("US$", "$")
    shape = _SHAPE.fullmatch(text.strip())
    if not shape:
        return None
    digits = re.sub(
        "[' ]", "," if decimal_mark == "." else ".", shape["digits"].strip().removesuffix(decimal_mark)
    )
    try:
        number = float(parse_decimal(digits, _LOCALES[decimal_mark], strict=True))
    except NumberFormatError:
        return None
    if number == float("inf") or ("(" in shape["before"]) != (")" in shape["after"]):
        return None
    sign = -1 if "-" in shape["before"] or "(" in shape["before"] else 1
    return sign * (from_percent(number) if "%" in shape["after"] else number)


def from_percent(number: float) -> float:
    """A percentage as a fraction, rounded so that 2.4 gives exactly the float that 0.024 does."""
    return float(f"{number / 100:.15g}")


def evident_mark(texts: Iterable[str], whole_cents: bool = False) -> str | None:
    """The decimal mark that most of these cells show, or None: `1,5` shows a comma, and `1,500` nothing.

    With `whole_cents`, `1,500` shows a point, so that one mistyped cell cannot make it a dollar and a half.
    """
    votes = 0
    for text in texts:
        if whole_cents and re.fullmatch(r"\D*[1-9]\d{0,2},\d{3}\D*", text):
            votes += 1
        elif "." in text or "," in text:
            votes += (parse_number(text, ".") is not None) - (parse_number(text, ",") is not None)
    return None if votes == 0 else "." if votes > 0 else ","
