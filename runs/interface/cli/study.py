"""`bendpoint study`: a paper's figures beside Bendpoint's."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ....calibration.support.errors import InputError
from ...store import defaults
from .options import Format, FormatOption, SampleOption, SeedOption
from .output import Rows, print_note, print_table

if TYPE_CHECKING:
    import pandas as pd


def study(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without one, list the studies.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also draw the figures, as HTML.")
    ] = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    format: FormatOption = Format.table,
) -> None:
    """Recompute a paper's tables, and show published beside computed."""
    from ....calibration.support.outputs import output_path
    from ...evidence.figures import figure_table
    from ...evidence.studies.papers import PAPERS, find_paper, study_findings

    if name is None:
        if output:
            raise InputError(f"-o draws one study; name one of {', '.join(PAPERS)}")
        print_table(
            Rows(["study", "paper"], [(key, paper.citation) for key, paper in PAPERS.items()]), format
        )
        return
    path = output and output_path(output, ".html", ".htm")
    findings = study_findings(name, sample, seed)
    if path:
        from ..report.study_page import write_study

        write_study(path, name, find_paper(name).citation, findings)
    table = figure_table(findings.figures)
    if format is not Format.table:
        print_table(table, format)
        return
    print_figures(table.drop(columns=["role", "source"]), find_paper(name).citation)


def print_figures(table: "pd.DataFrame", title: str) -> None:
    from ...evidence.figures import summary_line

    # Notes are long and shared by many rows, so they go under the table.
    marks = {note: f"[{number}]" for number, note in enumerate(table.note[table.note != ""].unique(), 1)}
    styles = dict.fromkeys(["published", "computed"], ".6g") | {"tolerance": ".4g"}
    print_table(table.assign(note=table.note.map(marks)), Format.table, title, styles)
    for note, mark in marks.items():
        print_note(f"{mark} {note}")
    print_note(summary_line(table))
