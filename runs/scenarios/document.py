"""The scenario file."""

import logging
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from ...calibration.economy.trustees import published_assumptions
from ...calibration.files.formats import read_toml
from ...calibration.files.formats.escaping import terminal_text
from ...calibration.people.attachments import NO_ATTACHMENTS
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import (
    FIRST_PROJECTED_YEAR,
    FIRST_REFORM_YEAR,
    LAST_PROJECTED_YEAR,
    LATEST_HORIZON,
)
from ...institutions.rules import Change, catalog
from ..store.schema.inputs import ASSUMPTIONS_LAYER, FILES_LAYER, RULES_LAYER
from .checked import Checked, lower_keys
from .definition import OMITTED, Definition, Layered, first_reform_year, located
from .official import OfficialScore
from .terms import changes_of

LONGEST_DELAY = LAST_PROJECTED_YEAR - FIRST_REFORM_YEAR


def is_file_name(reference: str) -> bool:
    return reference.lower().endswith(".toml") or "/" in reference or "\\" in reference


def _usable_name(name: str) -> str:
    if not name.strip() or not name.isprintable() or is_file_name(name):
        raise ValueError("use a name on one line that does not look like a path")
    return name.strip()


def _no_null(text: str) -> str:
    return text.replace("\0", "")  # PostgreSQL cannot store it


Prose = Annotated[str, AfterValidator(_no_null)]
OneOrMore = Annotated[
    list[Prose], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
]


class Document(Checked):
    name: Annotated[str, AfterValidator(_usable_name)] | None = None
    description: Prose = ""
    extends: OneOrMore = Field(default_factory=list)
    start: int | None = Field(None, ge=FIRST_PROJECTED_YEAR, le=LATEST_HORIZON)
    delay: int = Field(0, ge=0, le=LONGEST_DELAY)
    assumed: OneOrMore = Field(default_factory=list)
    omits: OneOrMore = Field(default_factory=list)
    assumptions: Literal["intermediate", "low-cost", "high-cost"] | None = None
    files: dict[str, Any] = Field(default_factory=dict)
    rules: dict[str, Any] = Field(default_factory=dict)
    official: dict[str, Any] | None = None


def read_definition(path: Path, first_year: int = FIRST_REFORM_YEAR) -> Definition:
    table = read_toml(path)
    if not table:  # as a failed save leaves it
        logging.getLogger("bendpoint").warning("%s is empty, so it is current law", terminal_text(str(path)))
    return definition_of(table, path, first_year)


def definition_of(table: dict[str, Any], path: Path, first_year: int = FIRST_REFORM_YEAR) -> Definition:
    """What a file at `path` would define, if it held this table.

    With no `start`, its rules start in `first_year`, or in the year after a later report that it attaches.
    """
    with located(str(path)):
        _check_placing(lower_keys(table))
        document = Document.read(table)
        rules = lower_keys(document.rules)
    with located(f"{path}, official"):
        official = None if document.official is None else OfficialScore.read(document.official)
    values = assumption_values(document.assumptions)
    attached = NO_ATTACHMENTS
    if document.files:
        from .attached import read_files

        changes, attached = read_files(document.files, path)
        values += [Layered(FILES_LAYER, change) for change in changes]
    start = document.start or max(first_year, first_reform_year(change for _, change in values))
    for name, terms in rules.items():
        with located(f"{path}, rules.{name}"):
            values += [Layered(RULES_LAYER, change) for change in changes_of(name, terms, start)]
    own = [change for layer, change in values if layer == RULES_LAYER]
    is_idle = not any(
        change.year == document.start and catalog()[change.rule].follows_the_years for change in own
    )
    return Definition(
        name=document.name or path.stem,
        source=path.name,
        place=str(path),
        description=document.description.strip(),
        assumed=(*_lines(document.assumed), *(OMITTED + term for term in _lines(document.omits))),
        extends=tuple(document.extends),
        values=tuple(values),
        attached=attached,
        path=path,
        official=official,
        delay=document.delay,
        idle_start=document.start if is_idle else None,
    )


def _lines(terms: list[str]) -> list[str]:
    return [" ".join(term.split()) for term in terms if term.strip()]


def _check_placing(table: dict[str, Any]) -> None:
    """Refuse a rule above the `[rules]` heading, or another key below it."""
    if strays := [key for key in table if key in catalog()]:
        raise InputError(f"{strays[0]} is a rule; put it under a line that says [rules]")
    rules = table.get("rules")
    if isinstance(rules, dict) and (strays := [key for key in rules if key in Document.model_fields]):
        raise InputError(f"{strays[0]} is not a rule; move it above the line that says [rules]")


def assumption_values(alternative: str | None) -> list[Layered]:
    if alternative is None:
        return []
    published = published_assumptions(alternative)
    return [
        Layered(ASSUMPTIONS_LAYER, Change(rule, year, float(value)))
        for rule in published
        for year, value in published[rule].items()
    ]
