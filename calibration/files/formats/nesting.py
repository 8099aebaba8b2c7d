"""A check on depth, made before a recursive parser sees the text."""

import re

from ...support.errors import InputError
from .limits import NESTING


def check_nesting(structure: str, source: str, first_line: int = 1) -> None:
    """Refuse brackets nested too deep. `structure` is TOML or JSON without its strings and comments."""
    depth = 0
    for bracket in re.finditer(r"[\[\]{}]", structure):
        depth = depth + 1 if bracket[0] in "[{" else max(depth - 1, 0)
        if depth > NESTING:
            line = first_line + structure.count("\n", 0, bracket.start())
            raise InputError(f"{source}, line {line}: nested more than {NESTING} levels deep; flatten it")
