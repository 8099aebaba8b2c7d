"""`bendpoint benefit`: a real person's record, or many."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .options import DatabaseOption, Format, FormatOption, SetOption, TableOption
from .output import Rows, print_json, print_note, print_table, print_tables

if TYPE_CHECKING:
    from ..personal.benefit import Answer

_FIGURES = {
    "report": "the 2026 Trustees Report's (--announced uses the wage index and COLA announced since)",
    "announced": "the 2025 wage index and December 2026 COLA as announced, then the report's growth rates",
}
_STYLES = {"pia": ",.2f", "family_maximum": ",.2f"} | dict.fromkeys(["aime", "benefit"], ",.0f")


def benefit(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="SSA's XML statement, its pasted table, CSV, .xlsx, .pia or JSON."
        ),
    ],
    born: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The birth date, where the file has none.")
    ] = None,
    claim: Annotated[
        str | None,
        typer.Option(metavar="MONTH_OR_AGE", help="As in 2026-03, or 65.  [default: full retirement age]"),
    ] = None,
    scenarios: Annotated[
        list[str] | None,
        typer.Option("--scenario", metavar="SCENARIO", help="Show it beside current law. Repeatable."),
    ] = None,
    future_earnings: Annotated[
        float | None,
        typer.Option(
            metavar="DOLLARS", help="A year's pay at 2026 wages, for each year from the record's end."
        ),
    ] = None,
    announced: Annotated[
        bool, typer.Option("--announced", help="Use the wage index and COLA announced since the 2026 report.")
    ] = False,
    settings: SetOption = None,
    db: DatabaseOption = None,
    table: TableOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Compute benefits from an earnings record, or a file of many. Nothing is stored."""
    from ..personal.benefit import answer_tables, answers
    from ..personal.claims import Options

    found = answers(file, scenarios or [], Options(born, claim, future_earnings), announced, db, settings)
    if format is Format.json and table is None:
        print_json(found)
        return
    if format is Format.csv or table is not None:
        print_tables(answer_tables(found), format, table, styles=_STYLES)
    elif "steps" in found[0]:
        _print_one_worker(found)
    else:
        _print_many_workers(found)
    _print_notes(found, format)


def _print_one_worker(found: list["Answer"]) -> None:
    for answer in found:
        title = f"{answer['scenario']}: the benefit for {answer['benefit_month']}"
        title += ", an approximation" * answer["approximate"]
        print_table(
            Rows(["Step", "Value", "How"], [[*step.values()] for step in answer["steps"]]),
            Format.table,
            title,
        )
    by_month: dict[tuple[str, str], dict[str, Any]] = {}
    for answer in found:
        for row in answer["claiming_ages"]:
            cell = f"${row['benefit']:,} (${row['benefit_2026_dollars']:,})"
            by_month.setdefault((row["month"], row["age"]), {})[answer["scenario"]] = cell
    names = [answer["scenario"] for answer in found]
    rows = [[age, month, *map(cells.get, names)] for (month, age), cells in sorted(by_month.items())]
    if rows:
        title = "First monthly benefit by claiming age (and in 2026 dollars)"
        print_table(Rows(["Age", "Month", *names], rows), Format.table, title)
        print_note("Delayed credits earned in the year of claiming are added the next January, or at 70.")


def _print_many_workers(found: list["Answer"]) -> None:
    columns = ["id", "scenario", "benefit_month", "insured", "aime", "pia", "family_maximum", "benefit"]
    rows = [
        [*map(answer.get, columns), " + ".join(f"{relative['benefit']:,}" for relative in answer["family"])]
        for answer in found
    ]
    print_table(Rows([*columns, "family"], rows), Format.table, styles=_STYLES)


def _print_notes(found: list["Answer"], format: Format) -> None:
    whose = "" if "steps" in found[0] else "{}: "
    for note in dict.fromkeys(
        whose.format(answer["id"]) + note for answer in found for note in answer["notes"]
    ):
        print_note(note, format)
    print_note("Benefits are as scheduled, before any earnings test, income tax or Medicare premium.", format)
    for figures in dict.fromkeys(answer["figures"] for answer in found):
        print_note(f"Figures: {_FIGURES[figures]}.", format)
