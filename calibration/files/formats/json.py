"""JSON objects: one a line, in a list, or one alone."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...support.errors import InputError
from .text import quoted

_BETWEEN = re.compile(r"[\s,\[\]]*")


def json_objects(text: str, source: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the file and line at which each object starts, and the object."""
    text = without_comments(text)
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    line, start, end = 1, 0, 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        line, start = line + text.count("\n", start, gap.end()), gap.end()
        try:
            found, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            where = f"{source}, line {error.lineno}, column {error.colno}"
            is_trailing = re.match(r",\s*[}\]]", text[len(text[: error.pos].rstrip(", \t\n")) :].lstrip())
            cause = "a comma stands before a closing bracket" if is_trailing else error.msg
            raise InputError(f"{where}: not valid JSON ({cause}); correct it there") from None
        except RecursionError:
            raise InputError(f"{source}, line {line}: its brackets nest too deep; flatten them") from None
        except ValueError as error:
            raise InputError(f"{source}, line {line}: {str(error)[:120]}") from None
        if not isinstance(found, dict):
            raise InputError(f"{source}, line {line}: {quoted(found)} is not an object; write {{...}}")
        yield f"{source}, line {line}", found


def without_comments(text: str) -> str:
    """The text with its comment lines blanked. JSON allows none, but people add them."""
    return re.sub(r"(?m)^[ \t]*(//|#).*", "", text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"{quoted(key)} comes a second time; keep one")
        found[key] = value
    return found
