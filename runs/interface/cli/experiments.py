"""`bendpoint sweep` and `bendpoint solve`."""

import sys
from typing import Annotated

import typer

from ....calibration.files.formats.escaping import terminal_text
from ...store import defaults
from .options import (
    DatabaseOption,
    DelayOption,
    FinancesOnlyOption,
    Format,
    FormatOption,
    PeopleOption,
    SampleOption,
    ScenarioArgument,
    SchedulerOption,
    SeedOption,
    SetOption,
    WorkersOption,
    with_delay,
)
from .output import Rows, print_note, print_sampling_error, print_table

_VARY = "A list (0.13,0.14), an even grid (LOW:HIGH:COUNT) or a range for --latin (LOW:HIGH). Repeatable."


def sweep(
    vary: Annotated[list[str], typer.Option(metavar="RULE=VALUES", help=f"{_VARY} RULE may be `seed`.")],
    scenario: ScenarioArgument = defaults.SCENARIO,
    latin: Annotated[
        int | None, typer.Option(metavar="N", help="Sample the ranges at N points of a Latin hypercube.")
    ] = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="Its name in the view sweep_results.")
    ] = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    people: PeopleOption = False,
    finances_only: FinancesOnlyOption = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Run a scenario over many values of its rules.

    Give the same command again to resume. It exits with 1 if any point failed.
    """
    from ...results.running.stored_runs import stored_run
    from ...search import sweeping
    from .terminal import progress_bar

    with progress_bar() as progress:
        common = {
            "db": db,
            "sample": sample,
            "seed": seed,
            "set": with_delay(settings, delay),
            "progress": progress,
        }
        results = sweeping.sweep(
            vary,
            scenario,
            latin=latin,
            name=name,
            people=people,
            finances_only=finances_only,
            workers=workers,
            scheduler=scheduler,
            **common,
        )
    if format is Format.table:
        styles = dict.fromkeys(results.columns[4:].difference(sweeping.OUTCOMES), "g")
        print_table(results.drop(columns=["sweep", "error"]), format, f"Sweep {results.sweep[0]}", styles)
    else:
        print_table(results, format)
    for run_id in results.run_id.dropna()[:1]:  # the points have much the same error
        print_sampling_error(stored_run(int(run_id), db=db), format)
    failed = results.dropna(subset="error")
    for point, error in zip(failed.point, failed.error, strict=True):
        print(f"Point {point} failed: {terminal_text(error)}", file=sys.stderr)
    raise typer.Exit(1 if len(failed) else 0)


def solve(
    rule: Annotated[
        str, typer.Argument(metavar="RULE", help="A rule, or RULE.change for what to add to it.")
    ],
    scenario: ScenarioArgument = defaults.SCENARIO,
    target: Annotated[
        str, typer.Option(metavar="MEASURE=VALUE", help="A column of the view summary, and its goal.")
    ] = "actuarial_balance_pct=0",
    fund: Annotated[str, typer.Option("--fund", metavar="FUND", help="oasi, di or oasdi.")] = "oasdi",
    between: Annotated[str | None, typer.Option(metavar="LOW:HIGH", help="Where to look.")] = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Find the value of a rule that meets a target."""
    from ...scenarios.definition import located
    from ...search import solving
    from ...search.points import parse_range
    from .terminal import progress_bar

    with located("--between"):
        ends = parse_range(between) if between else None
    with progress_bar() as progress:
        common = {
            "db": db,
            "sample": sample,
            "seed": seed,
            "set": with_delay(settings, delay),
            "progress": progress,
        }
        bounds = (ends[0], ends[1]) if ends else None
        found = solving.solve(rule, scenario, target=[target], fund=fund.lower(), between=bounds, **common)
    columns = ["rule", "value", "measure", "target", "achieved", "met", "trials"]
    row = [*(getattr(found, column) for column in columns), found.run.id]
    print_table(Rows([*columns, "run_id"], [row]), format, styles={"value": ".7g", "achieved": "z.4f"})
    print_sampling_error(found.run, format)
    if not found.met:
        print_note(f"{found.measure} jumps over the target; this value comes closest.", format)
