"""One scenario by itself, before it is laid over those it extends."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...calibration.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.errors import InputError
from ...institutions.rules import Change

BUILT_IN = "built-in"
COMMAND_LINE = "command line"


class Layered(NamedTuple):
    layer: int
    change: Change


@dataclass(frozen=True)
class Definition:
    name: str
    source: str  # BUILT_IN, COMMAND_LINE, or the file that it came from
    place: str  # how a message names it
    description: str = ""
    assumed: tuple[str, ...] = ()
    extends: tuple[str, ...] = ()
    values: tuple[Layered, ...] = ()
    attached: Attachments = NO_ATTACHMENTS
    path: Path | None = None  # the file, where it has just been read from one
    stored: bool = False

    @property
    def changes(self) -> list[Change]:
        """In the order they apply: by layer, then by year, then as written."""
        return [value.change for value in sorted(self.values, key=lambda v: (v.layer, v.change.year))]

    @property
    def digest(self) -> str:
        terms = (self.description, self.assumed, self.extends, self.changes, self.attached.digest)
        return hashlib.sha256(repr(terms).encode()).hexdigest()[:16]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file and key in front of a message that knows only its cause."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
