"""Arguments and options that several commands share."""

from enum import StrEnum
from typing import Annotated

import typer

from ...store import defaults


class Basis(StrEnum):
    scheduled = "scheduled"
    payable = "payable"
    mixed = "mixed"


_BASIS = "Benefits as scheduled, as payable, or mixed: the reform's scheduled against the baseline's payable."
BasisOption = Annotated[Basis, typer.Option(case_sensitive=False, help=_BASIS)]


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


_SCENARIO = "A built-in name, a stored name or a TOML file; A+B combines two."

ScenarioArgument = Annotated[str, typer.Argument(metavar="SCENARIO", help=_SCENARIO)]
ScenariosArgument = Annotated[
    list[str] | None,
    typer.Argument(metavar="SCENARIO", help=f"{_SCENARIO}  [default: {defaults.SCENARIO}]"),
]
DatabaseOption = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH_OR_URL",
        help=f"A SQLite file or a postgresql:// URL.  [default: $BENDPOINT_DB or {defaults.DATABASE}]",
    ),
]
SampleOption = Annotated[
    int | None,
    typer.Option(
        "--sample",
        metavar="N",
        help=f"Simulate one person in N.  [default: $BENDPOINT_SAMPLE or {defaults.SAMPLE}]",
    ),
]
SeedOption = Annotated[int, typer.Option("--seed", metavar="S", help="The same seed draws the same people.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="RULE=VALUE", help="Change a rule, as a scenario file would. Repeatable."),
]
DelayOption = Annotated[
    int | None,
    typer.Option("--delay", metavar="N", help="Put off every dated term by N years."),
]
FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print results.")]
TableOption = Annotated[
    str | None,
    typer.Option(
        "--table", metavar="NAME", help="Print only this table. CSV holds one: by default the first."
    ),
]
ReplicatesOption = Annotated[
    int, typer.Option("--replicates", metavar="N", help="Pool N independent samples, with sampling errors.")
]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", help="Local processes to use.  [default: one a core]")
]
SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster, as in tcp://127.0.0.1:8786."),
]
PeopleOption = Annotated[
    bool, typer.Option("--people/--no-people", help="Store each person's outcome, or aggregates only.")
]
FinancesOnlyOption = Annotated[
    bool, typer.Option("--finances-only", help="Leave out the tables of people, which take most of the time.")
]


def with_delay(settings: list[str] | None, delay: int | None) -> list[str] | None:
    """A delay travels as one more setting, so that the run's name says it."""
    return [*(settings or []), f"delay={delay}"] if delay else settings
