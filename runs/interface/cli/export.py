"""`bendpoint export`: a view as a file."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ....calibration.support.errors import InputError
from .options import DatabaseOption, DelayOption, SampleOption, SetOption, with_delay
from .output import print_note


class FileFormat(StrEnum):
    csv = "csv"
    parquet = "parquet"


def export(
    view: Annotated[str, typer.Argument(metavar="VIEW", help="Such as summary, annual or people.")],
    scenarios: Annotated[
        list[str] | None,
        typer.Argument(metavar="SCENARIO", help="Only the runs of these.  [default: every stored run]"),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="A .csv or .parquet file.  [default: VIEW.csv]"),
    ] = None,
    format: Annotated[
        FileFormat | None,
        typer.Option(case_sensitive=False, help="For the default name; else FILE's ending."),
    ] = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="Only the runs with this seed.")] = None,
    settings: SetOption = None,
    delay: DelayOption = None,
) -> None:
    """Write a view as CSV or Parquet."""
    from .. import exporting
    from .terminal import progress_bar

    path = output or Path(f"{view}.{format or FileFormat.csv}")
    if format and path.suffix.lower() != f".{format}":
        raise InputError(f"{path}: --format is {format}, so give the file a name that ends in .{format}")
    with progress_bar() as progress:
        rows = exporting.export(
            view,
            *scenarios or [],
            output=path,
            db=db,
            sample=sample,
            seed=seed,
            set=with_delay(settings, delay),
            progress=progress,
        )
    print_note(f"Wrote {rows:,} rows to {path}.")
