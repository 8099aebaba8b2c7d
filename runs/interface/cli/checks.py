"""`bendpoint validate` and `bendpoint calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...store import defaults
from .options import Format, FormatOption, SampleOption, SeedOption
from .output import print_note, print_table

if TYPE_CHECKING:
    import pandas as pd

TOPICS = (
    "cases, scaled-workers, baseline, careers, incomes, provisions, paths, budget, mint, moneys-worth, "
    "alternatives or seeds; "
    "all by default. Or some provisions and plans, such as ocact-a3 or 'ocact-b3.*'."
)


def validate(
    topics: Annotated[list[str] | None, typer.Argument(metavar="[TOPIC]...", help=TOPICS)] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Published data, for cases, careers and paths.")
    ] = None,
    every_year: Annotated[
        bool, typer.Option("--every-year", help="List yearly series whole, as CSV and JSON do.")
    ] = False,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    format: FormatOption = Format.table,
) -> None:
    """Show the official figures beside the model's.

    Each row is marked as an input, fitted, or a result.
    """
    from ...evidence.validation.topics import validate
    from .study import print_figures
    from .terminal import progress_bar

    with progress_bar() as progress:
        table = validate(topics or (), data=data, sample=sample, seed=seed, progress=progress)
    if format is not Format.table:
        print_table(table, format)
        return
    print_figures(
        (table if every_year else _worst_years(table)).drop(columns=["source", "topic"]),
        "Published and computed",
    )


def _worst_years(table: "pd.DataFrame") -> "pd.DataFrame":
    """Of each series, named `series: ... year`, the rows that fail and the one that comes nearest to it."""
    series = table.figure.str.extract(r"^(.*):[\w ]* \d{4}$", expand=False)
    strain = (table.computed - table.published).abs() / table.tolerance
    worst = strain == strain.groupby(series).transform("max")
    shown = table.assign(
        note=table.note.mask(worst, "The worst year of its series; --every-year lists them all.")
    )
    return shown.loc[series.isna() | worst | (strain > 1)]


def calibrate(
    data: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of published data.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; bendpoint-calibration by default.")
    ] = None,
    format: FormatOption = Format.table,
) -> None:
    """Refit the model's parameters from published data. It takes a few minutes."""
    from ....calibration.support.tables import FOLDER_VARIABLE
    from ...evidence.calibrating import DEFAULT_FOLDER, calibrate
    from .terminal import progress_bar

    out = out or Path(DEFAULT_FOLDER)
    with progress_bar() as progress:
        files = calibrate(data, out, progress)
    print_table(files, format)
    print_note(f"Written to {out}. To run with it, set {FOLDER_VARIABLE} to that folder.", format)
