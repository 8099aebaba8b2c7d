"""`bendpoint explain`: one simulated life."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...store import defaults
from .options import (
    DatabaseOption,
    DelayOption,
    Format,
    FormatOption,
    SampleOption,
    ScenariosArgument,
    SeedOption,
    SetOption,
    TableOption,
    with_delay,
)
from .output import print_note, print_table, print_tables

if TYPE_CHECKING:
    import pandas as pd


def explain(
    person: Annotated[int, typer.Argument(metavar="PERSON", help="A person_id from the people view.")],
    scenarios: ScenariosArgument = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Draw the life in this HTML file.")
    ] = None,
    table: TableOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Trace one simulated life from earnings to benefit.

    Each scenario is shown beside current law. Nothing is stored.
    """
    from ..report.life import explain as tables_of
    from .terminal import progress_bar

    with progress_bar() as progress:
        tables = tables_of(
            person,
            *scenarios or [],
            db=db,
            sample=sample,
            seed=seed,
            set=with_delay(settings, delay),
            output=output,
            progress=progress,
        )
    if output:
        print_note(f"Wrote {output}.", format)
        return
    names = tables["steps"].scenario.unique().tolist()
    if names[0] != defaults.SCENARIO:
        print_note(f"{names[0]} draws other people than current law, so it is shown alone.", format)
    if format is not Format.table or table:
        print_tables(tables, format, table)
        return
    title = f"Person {person}, in a sample of 1 in {sample or defaults.default_sample():,} with seed {seed}"
    print_table(tables["life"].rename(columns=str.capitalize), format, title)
    if len(tables["years"]):
        years = _side_by_side(tables["years"], names)
        print_table(
            years, format, "Year by year, in each year's dollars", dict.fromkeys(years.columns[2:], ",.0f")
        )
        if tables["years"].counted.any():
            print_note("* counts towards the AIME" + f" under {names[0]}" * (len(names) > 1) + "\n")
    for name, steps in tables["steps"].groupby("scenario", sort=False):
        print_table(steps.drop(columns="scenario").rename(columns=str.capitalize), format, str(name))


def _side_by_side(years: "pd.DataFrame", names: list[str]) -> "pd.DataFrame":
    """A row a year: the first scenario's figures, then each other's tax and benefits."""
    first = years.drop_duplicates("year").set_index("year").sort_index()
    shown = first[["age", "earnings", "indexed_earnings"]].set_axis(["Age", "Earnings", "Indexed"], axis=1)
    shown["*"] = first.counted.map({True: "*", False: ""})
    for name in names:
        own = years.loc[years.scenario == name].set_index("year")
        suffix = "" if name == names[0] else ", reform" if len(names) == 2 else f", {name}"
        shown[f"Tax{suffix}"], shown[f"Benefits{suffix}"] = own.payroll_tax, own.benefits
        if own.account_balance.any():
            shown[f"Account{suffix}"] = own.account_balance
    shown["Paid as"] = first.benefit_type.map(lambda kind: kind.replace("_", " "), na_action="ignore")
    return shown.mask(shown.eq(0) & (shown.columns != "Age")).reset_index(names="Year")
