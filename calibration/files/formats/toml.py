"""TOML, within limits on size and nesting. It is data only: nothing in it is ever run."""

import re
from pathlib import Path
from typing import Any

import tomli  # unlike the copy in Python 3.11, it limits nesting

from ...support.errors import InputError
from .limits import SCENARIO_BYTES
from .text import quoted, read_text

_ODD_SPACES = dict.fromkeys([0xA0, 0x2009, 0x200B, 0x202F], " ")  # as pasted from a web page
_FIXES = {
    "[\u2018\u2019\u201c\u201d]": 'use straight quotes (")',
    "[\u2212\u2013]\\d": "use a plain hyphen as the minus sign",
    r"=\s*[-+]?[\d.,]+\s*%": "write a fraction, such as 0.124 for 12.4%",
    r"=\s*[-+]?\$|\d,\d": "write numbers with a decimal point, and no $ or thousands separator",
    r"=\s*[-+]?\.\d": "write a zero before the decimal point",
    r'"[^"]*\\': "write a path with forward slashes, or in single quotes",
    r"=\s*(True|False|TRUE|FALSE)\b": "write true and false in lower case",
    r"=\s*[A-Za-z]": "put text in quotes",
}


def read_toml(path: Path | str) -> dict[str, Any]:
    return parse_toml(read_text(path, SCENARIO_BYTES), str(path))


def parse_toml(text: str, source: str) -> dict[str, Any]:
    try:
        return tomli.loads(text.translate(_ODD_SPACES))
    except RecursionError:
        raise InputError(f"{source}: its brackets or dotted keys nest too deep; flatten them") from None
    except ValueError as error:  # TOMLDecodeError, or an integer of thousands of digits
        raise InputError(_explained(str(error), text, source)) from None


def _explained(error: str, text: str, source: str) -> str:
    cause, _, place = error.partition(" (at ")
    lines = text.rstrip("\n").split("\n")
    found = re.match(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()[:200]
    fix = next((fix for sign, fix in _FIXES.items() if re.search(sign, line)), "write it as key = value")
    if "overwrite" in cause or "twice" in cause or "Duplicate" in cause:
        fix = "give each key once"
    return f"{source}, line {number}: {quoted(line)} is not valid TOML ({cause[:80]}); {fix}"
