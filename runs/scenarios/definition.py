"""One scenario by itself, before it is laid over those it extends."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ...calibration.people.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...institutions.rules import Change, catalog
from .official import OfficialScore

BUILT_IN = "built-in"
COMMAND_LINE = "command line"
OMITTED = "Omitted: "  # opens a term of `assumed` that came from the file's `omits`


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
    edited: bool = False  # its stored rows were changed in SQL
    missing_plugins: tuple[str, ...] = ()  # those whose rules it sets, and that are not installed
    official: OfficialScore | None = None
    delay: int = 0  # years by which its dates, and those of what it extends, are put off
    idle_start: int | None = None  # its file's `start`, if no rule took its date from that

    @cached_property
    def rule_names(self) -> set[str]:
        return {change.rule for _, change in self.values}

    @property
    def is_law(self) -> bool:
        """Whether it sets anything but assumptions."""
        return any(not catalog()[name].assumption for name in self.rule_names)

    @cached_property
    def changes(self) -> list[Change]:
        """In the order they apply: by layer, then by year, then as written."""
        return [value.change for value in sorted(self.values, key=lambda v: (v.layer, v.change.year))]

    @property
    def terms(self) -> tuple[object, ...]:
        """What it says, whatever its name and wherever it came from."""
        return self.description, self.assumed, self.extends, self.changes, self.attached.digest, self.delay

    def keeping(self, is_kept: Callable[[str], bool]) -> "Definition":
        """The same, with only the changes to some of its rules."""
        if all(map(is_kept, self.rule_names)):
            return self
        return replace(self, values=tuple(value for value in self.values if is_kept(value.change.rule)))


def lineages(definitions: Iterable[Definition]) -> dict[str, set[str]]:
    """Each one's own name, and those of all that it extends."""
    found: dict[str, set[str]] = {}
    for each in definitions:
        found[each.name] = {each.name}.union(*(found.get(name, {name}) for name in each.extends))
    return found


def first_year(changes: Iterable[Change]) -> int:
    """When a law with these changes starts. One with no dates holds from the first projected year."""
    dated = [change.year for change in changes if catalog()[change.rule].follows_the_years]
    return min(dated, default=FIRST_PROJECTED_YEAR)


def first_reform_year(changes: Iterable[Change]) -> int:
    """The year after the latest Trustees Report that these changes bring."""
    years = [int(change.value) for change in changes if change.rule == "report_year"]
    return 1 + max(years, default=FIRST_PROJECTED_YEAR)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file and key in front of a message that knows only its cause."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def assumption_text(term: str) -> str:
    return term if term.startswith(OMITTED) else f"Assumed: {term}"
