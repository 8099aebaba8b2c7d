"""What other rules must be set for a rule to have any effect."""

import re
from typing import NamedTuple

from ...calibration.support.errors import InputError

_CONDITION = re.compile(r"(\w+)(?:\s*(!?=)\s*(\S.*))?")


class Condition(NamedTuple):
    """In some year `rule` is `value` ("=") or is not ("!="). With no operator: `rule` is changed."""

    rule: str
    operator: str = ""
    value: str = ""


def alternatives(need: str) -> list[Condition]:
    """The conditions of a text such as "account_rate or target_fund = yes". Any one meets the need."""
    parts = [_CONDITION.fullmatch(part.strip()) for part in need.split(" or ")]
    if not all(parts):
        raise InputError(f'needs is {need!r}; write RULE, RULE = VALUE or RULE != VALUE, with "or" between')
    return [Condition(*part.groups("")) for part in parts if part]
