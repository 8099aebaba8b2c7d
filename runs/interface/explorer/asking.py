"""What a request may ask for. It can name no file and no database."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from ....calibration.files.formats.text import quoted
from ....calibration.files.records import EarningsRecord
from ....calibration.files.records.choice import Wanted
from ....calibration.files.records.forms import records_in_text
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_REFORM_YEAR
from ...calculator.asking import FULL_AGE, Options, with_options
from ...calculator.examples import steady_worker
from ...results.running.jobs import whole_number
from ...scenarios import Scenario
from ...scenarios.checked import nearest
from ...scenarios.document import definition_of
from ...scenarios.resolve import scenario_of
from ...scenarios.shipped import builtin_names
from ...store.database import Store

MOST_PROVISIONS = 40
BIRTH_YEARS, MOST_PAY = (1940, 2030), 100_000_000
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


class Scoring(Reform):
    views: list[str] | None = Field(
        default=None,
        max_length=40,
        description="The views wanted, if not the usual ones. Totals alone come sooner.",
    )


class Person(BaseModel):
    model_config = ConfigDict(extra="forbid")

    born: int = 1985
    salary: float = 60_000
    record: str = ""
    column: str = Field(default="", description="The record's column of earnings, or several joined by +.")

    def worker(self) -> EarningsRecord:
        """With a pasted record, the salary is that of the years to come."""
        whole_number("The year of birth", self.born, *BIRTH_YEARS)
        if not 0 <= self.salary <= MOST_PAY:
            raise InputError(f"The yearly pay is {self.salary:,.0f}; use 0 to {MOST_PAY:,} dollars")
        if not self.record.strip():
            return steady_worker(self.born, self.salary)
        columns = tuple(name.strip() for name in self.column.split("+") if name.strip())
        first, *others = records_in_text(self.record, "the record", Wanted(columns, "“Earnings column”"))
        if others:
            raise InputError(f"the record: holds {len(others) + 1} workers; paste one person's")
        born = first.birth_date or f"{self.born}-07-02"
        return with_options(first, Options(born, FULL_AGE, work={"future_earnings": self.salary}))


class Viewing(Reform):
    """What the page asks."""

    quick: bool = Field(default=False, description="Use a small sample.")
    person: Person = Person()
