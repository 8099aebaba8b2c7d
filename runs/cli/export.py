"""`bendpoint export`: a view as a file."""

from pathlib import Path
from typing import Annotated

import typer

from .options import DatabaseOption, SampleOption, SetOption
from .output import print_note


def export(
    view: Annotated[str, typer.Argument(metavar="VIEW", help="Such as summary, annual or people.")],
    scenarios: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SCENARIO]...", help="Only the runs of these.  [default: every stored run]"),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="A .csv or .parquet file.  [default: VIEW.csv]"),
    ] = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="Only the runs with this seed.")] = None,
    settings: SetOption = None,
) -> None:
    """Write a view as CSV or Parquet."""
    from .. import exporting
    from .terminal import progress_bar

    path = output or Path(f"{view}.csv")
    with progress_bar() as progress:
        rows = exporting.export(
            view,
            *scenarios or [],
            output=path,
            db=db,
            sample=sample,
            seed=seed,
            set=settings,
            progress=progress,
        )
    print_note(f"Wrote {rows:,} rows to {path}.")
