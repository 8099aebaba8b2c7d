"""What a request may ask for. It can name no file and no database."""

from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from ....calibration.files.formats.text import quoted
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_REFORM_YEAR
from ....institutions.rules import catalog
from ...scenarios import Scenario
from ...scenarios.checked import nearest
from ...scenarios.document import definition_of
from ...scenarios.resolve import scenario_of
from ...scenarios.shipped import builtin_definition, builtin_names
from ...store import defaults
from ...store.database import Store
from .choices import is_assumption
from .person import Person

MOST_PROVISIONS = 40
Names = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class Reform(BaseModel):
    """A scenario, with the keys of a scenario file."""

    model_config = ConfigDict(extra="forbid", strict=True)

    extends: Names = Field(
        default=[], max_length=MOST_PROVISIONS, description="Built-in scenarios, applied in order."
    )
    start: int = Field(default=FIRST_REFORM_YEAR, description="The year from which undated values apply.")
    delay: int = Field(default=0, description="Years by which every dated term is put off.")
    rules: dict[str, Any] = Field(default={}, description="As the `[rules]` table of a scenario file.")
    description: str = Field(default="", max_length=500)
    sample: int | None = Field(default=None, description="Simulate one person in this many.")
    seed: int | None = None

    def document(self) -> dict[str, Any]:
        dates = {"start", "delay"} & self.model_fields_set
        return self.model_dump(include={"description", "extends", "rules", *dates})

    def scenario(self, name: str = "reform", store: Store | None = None) -> Scenario:
        for each in self.extends:
            if each.lower() not in builtin_names():
                fix = nearest(each, builtin_names()) or "`bendpoint scenarios` lists them"
                raise InputError(f"{name}, extends: there is no scenario {quoted(each)}; {fix}")
        document = self.document() | {"extends": [each.lower() for each in self.extends]}
        return scenario_of(definition_of(document | {"name": name}, Path(name)), store)

    def part(self, extends: list[str], rules: dict[str, Any]) -> Scenario:
        """Some of it, on the same dates."""
        dated = any(not catalog()[name].assumption for name in rules) or not all(map(is_assumption, extends))
        dates = {"delay": self.delay} if dated and self.delay else {}
        if "start" in self.model_fields_set:  # a start that dates nothing would be refused
            rules = {name: _started(name, steps, self.start) for name, steps in rules.items()}
        return Reform.model_validate({"extends": extends, "rules": rules, **dates}).scenario()

    def assumptions(self) -> Scenario:
        """Current law in the same world."""
        rules = {
            name: each
            for name, each in self.rules.items()
            if name in catalog() and catalog()[name].assumption
        }
        return self.part([name for name in self.extends if is_assumption(name.lower())], rules)


@cache
def current_law_scenario() -> Scenario:
    return scenario_of(builtin_definition(defaults.SCENARIO))


def _started(rule: str, steps: Any, start: int) -> Any:
    if catalog()[rule].dated_by == "whole run" or (
        isinstance(steps, dict) and not {"value", "change"} & set(steps)
    ):
        return steps
    listed = steps if isinstance(steps, list) else [steps]
    return [{"start": start} | (each if isinstance(each, dict) else {"value": each}) for each in listed]


class Scoring(Reform):
    views: list[str] | None = Field(
        default=None,
        max_length=40,
        description="The views wanted, if not the usual ones. Totals alone come sooner.",
    )


class Viewing(Reform):
    """What the page asks."""

    quick: bool = Field(default=False, description="Use a small sample.")
    person: Person = Person()
