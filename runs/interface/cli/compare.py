"""`bendpoint compare`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ...store import defaults
from .options import (
    Basis,
    BasisOption,
    DatabaseOption,
    DelayOption,
    FinancesOnlyOption,
    Format,
    FormatOption,
    PeopleOption,
    ReplicatesOption,
    SampleOption,
    SchedulerOption,
    SeedOption,
    SetOption,
    TableOption,
    WorkersOption,
    with_delay,
)
from .output import print_scenario_notes, print_tables

if TYPE_CHECKING:
    from ...results.running.jobs import Tables


def compare(
    base: Annotated[str, typer.Argument(metavar="BASE", help="The baseline, such as current-law.")],
    reform: Annotated[str, typer.Argument(metavar="REFORM", help="The scenario to score. --set changes it.")],
    years: Annotated[
        list[int] | None,
        typer.Option(
            "--year", metavar="YEAR", help="Show this year's winners and losers. Repeatable.  [default: 2050]"
        ),
    ] = None,
    basis: BasisOption = Basis.scheduled,
    all_ages: Annotated[bool, typer.Option("--all-ages", help="Include beneficiaries under 60.")] = False,
    born: Annotated[
        int,
        typer.Option(metavar="YEAR", help="The decade of birth whose lifetimes the table shows by group."),
    ] = 1990,
    by_provision: Annotated[
        bool, typer.Option("--by-provision", help="Also show what each part of the reform adds.")
    ] = False,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    people: PeopleOption = True,
    finances_only: FinancesOnlyOption = False,
    replicates: ReplicatesOption = 1,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    format: FormatOption = Format.table,
    table: TableOption = None,
) -> None:
    """Score a reform: solvency, and who gains and who loses."""
    from ...results.comparison.comparing import Terms, compare_scenarios
    from ...scenarios import load_scenario
    from ...store.database import Store
    from .compare_tables import for_people, print_totals, selected, tables_of
    from .terminal import above_progress, progress_bar

    by_provision = by_provision or table == "provision_effects"
    scenarios = load_scenario(base, db), load_scenario(reform, db, with_delay(settings, delay))
    asked = tuple(years or defaults.COMPARED_YEARS)
    terms = Terms(asked, sample, seed, people, finances_only, replicates, by_provision, workers, scheduler)
    shown: list[str] = []

    def show_finances(totals: "Tables") -> None:
        with above_progress():
            print_totals(totals, *(each.name for each in scenarios))
        shown.extend(totals)

    with progress_bar() as progress:
        early = show_finances if format is Format.table and table is None else None
        comparison = compare_scenarios(Store(db), *scenarios, terms, progress, early)
    ages = "all" if all_ages else "60+"
    tables = tables_of(comparison, finances_only)
    if by_provision:
        tables["provision_effects"] = comparison.table("provision_effects")
    if format is Format.table:
        for_people(
            comparison,
            {name: each for name, each in tables.items() if name not in shown},
            (basis.value, ages, born // 10 * 10),
            table,
        )
    else:
        print_tables(selected(tables, basis.value, ages), format, table)
    for scenario in scenarios:
        print_scenario_notes(scenario, format)
