"""`bendpoint report`: one HTML file to hand on."""

from pathlib import Path
from typing import Annotated

import typer

from ...store import defaults
from .options import (
    Basis,
    BasisOption,
    DatabaseOption,
    DelayOption,
    ReplicatesOption,
    SampleOption,
    ScenariosArgument,
    SeedOption,
    SetOption,
    with_delay,
)
from .output import print_note


def report(
    scenarios: ScenariosArgument = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")] = Path(
        "report.html"
    ),
    year: Annotated[
        int, typer.Option("--year", metavar="YEAR", help="Show this year's winners and losers.")
    ] = 2050,
    basis: BasisOption = Basis.scheduled,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The memo's title.")] = None,
    replicates: ReplicatesOption = 1,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
) -> None:
    """Write a report as one HTML file that opens offline.

    Each scenario is shown beside current law.
    """
    from ..report.report import report as write_report
    from .terminal import progress_bar

    with progress_bar() as progress:
        path = write_report(
            *scenarios or [],
            output=output,
            year=year,
            basis=basis.value,
            title=title,
            replicates=replicates,
            db=db,
            sample=sample,
            seed=seed,
            set=with_delay(settings, delay),
            progress=progress,
        )
    print_note(f"Wrote {path}.")
