"""Pydantic's checks, with messages for people who write TOML."""

import difflib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError

_WANTED = {
    "int_type": "use a whole number",
    "float_type": "use a number",
    "string_type": "use text in quotes",
    "list_type": "use text in quotes, or a list of it",
    "dict_type": "make it a table, under a heading in square brackets",
}


class Checked(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)

    @field_validator("*", mode="before")
    @classmethod
    def _take_quoted_numbers(cls, given: Any, info: ValidationInfo) -> Any:
        wanted = cls.model_fields[info.field_name or ""].annotation
        takes_number = {int, float} & {wanted, *get_args(wanted)} and str not in get_args(wanted)
        return unquoted(given) if takes_number and isinstance(given, str) else given

    @classmethod
    def read(cls, table: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(lower_keys(table))
        except ValidationError as errors:
            error = errors.errors()[0]
        key = str(error["loc"][0])
        if error["type"] == "extra_forbidden":
            fix = nearest(key, cls.model_fields) or f"use {', '.join(cls.model_fields)}"
            raise InputError(f"there is no key {quoted(key)}; {fix}")
        fix = _WANTED.get(error["type"]) or error["msg"].replace("Input", "it").removeprefix("Value error, ")
        raise InputError(f"{key} is {quoted(error['input'])}; {fix}")


def unquoted(text: str) -> Any:
    """The number that a text in quotes spells plainly, or else the text."""
    with suppress(ValueError):
        return int(number) if (number := float(text)).is_integer() else number
    return text


def lower_keys(table: Mapping[str, Any]) -> dict[str, Any]:
    lowered = {}
    for key, value in table.items():
        if (name := str(key).strip().lower()) in lowered:
            raise InputError(f"{quoted(key)} is given twice; give it once")
        lowered[name] = value
    return lowered


def nearest(name: str, known: Iterable[str]) -> str:
    """A question that offers the closest known name, or nothing if none is close."""
    close = difflib.get_close_matches(name.lower(), list(known), n=1)
    return f"did you mean {close[0]}?" if close else ""
