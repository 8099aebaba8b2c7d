"""TOML, within limits on size and nesting. It is data only: nothing in it is ever run."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ...support.errors import InputError
from .limits import NESTING, SCENARIO_BYTES
from .nesting import check_nesting
from .text import quoted, read_text

# An unclosed string runs to the end of its line or file, so that no text is scanned twice.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|"(?:\\.|[^"\\\n])*"?|#[^\n]*|'''
    r"""'''.*?(?:'{3,5}|\Z)|'[^'\n]*'?""",
    re.DOTALL,
)
_ODD_SPACE = re.compile(f"({_STRING_OR_COMMENT.pattern})|[\u00a0\u2009\u200b\u202f]", re.DOTALL)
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
    text = _ODD_SPACE.sub(lambda found: found[1] or " ", text)  # as pasted from a web page
    structure = _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    check_nesting(structure, source)
    _check_dotted_keys(structure, source)
    try:
        return tomllib.loads(text)
    except ValueError as error:  # TOMLDecodeError, or an integer of thousands of digits
        raise InputError(_explained(str(error), text, source)) from None


def _check_dotted_keys(structure: str, source: str) -> None:
    for number, line in enumerate(structure.split("\n"), start=1):
        if any(key.count(".") > NESTING for key in re.split("[=,]", line)):
            raise InputError(f"{source}, line {number}: a key has more than {NESTING} parts; shorten it")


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
