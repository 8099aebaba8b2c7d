"""`bendpoint benefit`: a real household, or many."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .benefit_tables import STYLES, print_answers, print_notes
from .options import (
    DatabaseOption,
    DelayOption,
    Format,
    FormatOption,
    SampleOption,
    SetOption,
    TableOption,
    with_delay,
)
from .output import print_json, print_tables

_WHEN, _DATE = "MONTH_OR_AGE", "YYYY-MM-DD"
_LIFETIME_TABLES = ("lifetime", "income")


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def benefit(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]",
            help="SSA's XML statement, its pasted table, CSV, .xlsx, .pia, or a household in TOML or JSON.",
        ),
    ] = None,
    born: Annotated[str | None, _option(_DATE, "The birth date, where the file has none.")] = None,
    claim: Annotated[
        str | None, _option(_WHEN, "As in 2026-03, 65, 66.5 or '62y 1m'.  [default: full retirement age]")
    ] = None,
    month: Annotated[
        str | None, _option(_WHEN, "The month to show.  [default: the first in which all have claimed]")
    ] = None,
    scenarios: Annotated[
        list[str] | None, _option("SCENARIO", "Show it beside current law. Repeatable.", "--scenario")
    ] = None,
    pia: Annotated[
        str | None,
        _option(
            "DOLLARS",
            "In place of a file: the monthly benefit at the full age, as of 2026 before its COLA.",
        ),
    ] = None,
    salary: Annotated[
        str | None, _option("DOLLARS", "In place of a file: a whole career at this pay, at 2026 wages.")
    ] = None,
    future_earnings: Annotated[
        str | None,
        _option(
            "DOLLARS",
            "A year's pay at 2026 wages, for years to come and years not yet recorded. "
            "'last' carries the last recorded pay forward.",
        ),
    ] = None,
    start_work: Annotated[
        str | None, _option(_WHEN, "When the salary starts.  [default: the year of turning 22]")
    ] = None,
    stop_work: Annotated[
        str | None,
        _option(
            _WHEN,
            "The first month without pay. Pay after the claim meets the earnings test.  "
            "[default: the claim's year]",
        ),
    ] = None,
    pay_growth: Annotated[
        str | None, _option("RATE", "Yearly growth of assumed pay, as in 3%.  [default: the average wage's]")
    ] = None,
    earnings_columns: Annotated[
        list[str] | None,
        _option(
            "HEADING_OR_NUMBER",
            "The table's column of earnings. Repeat it to add columns together.",
            "--earnings-column",
        ),
    ] = None,
    spouse: Annotated[
        str | None, _option("FILE", "A spouse's earnings record, in any of the same forms.")
    ] = None,
    spouse_born: Annotated[str | None, _option(_DATE, "Alone, it adds a spouse with no record.")] = None,
    spouse_claim: Annotated[str | None, _option(_WHEN, "As --claim.")] = None,
    spouse_pia: Annotated[str | None, _option("DOLLARS", "As --pia.")] = None,
    spouse_salary: Annotated[str | None, _option("DOLLARS", "As --salary.")] = None,
    spouse_future_earnings: Annotated[str | None, _option("DOLLARS", "As --future-earnings.")] = None,
    spouse_stop_work: Annotated[str | None, _option(_WHEN, "As --stop-work.")] = None,
    spouse_columns: Annotated[
        list[str] | None, _option("HEADING_OR_NUMBER", "As --earnings-column.", "--spouse-earnings-column")
    ] = None,
    spouse_death: Annotated[str | None, _option(_DATE, "The spouse's date of death.")] = None,
    survivor_claim: Annotated[
        str | None, _option(_WHEN, "When to claim as a widow(er).  [default: with --claim, or at the death]")
    ] = None,
    suspend: Annotated[
        str | None, _option(_WHEN, "When to suspend benefits, from the full age, to earn delayed credits.")
    ] = None,
    resume: Annotated[str | None, _option(_WHEN, "When to be paid again.  [default: 70]")] = None,
    lifetime: Annotated[
        bool,
        typer.Option(
            "--lifetime",
            help="Add yearly income, expected lifetime benefits and the best claiming months, as scheduled "
            "and as payable. It stores a run of each scenario.",
        ),
    ] = False,
    sex: Annotated[
        str | None, _option("male|female", "For the chance of living.  [default: the mean of both]")
    ] = None,
    spouse_sex: Annotated[str | None, _option("male|female", "As --sex.")] = None,
    as_of: Annotated[
        str | None,
        _option("YYYY-MM", "The first month in which a claim can still be made.  [default: this month]"),
    ] = None,
    discount_rate: Annotated[
        str | None, _option("RATE", "Over inflation, as in 2%.  [default: the Trust Funds' interest]")
    ] = None,
    announced: Annotated[
        bool,
        typer.Option(
            help="The wage index and COLA as announced since the 2026 report, or else its estimates."
        ),
    ] = True,
    yearly_wages: Annotated[
        bool,
        typer.Option("--yearly-wages", help="Follow wage growth after 2040 year by year, as a run does."),
    ] = False,
    settings: SetOption = None,
    delay: DelayOption = None,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    table: TableOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Estimate benefits for a worker, a couple, a household file or a file of many workers.

    Nothing about the people is stored.
    """
    from ...calculator.asking import Options
    from ...calculator.benefit import Setting, answer_tables, answers
    from ...calculator.lifetime import Outlook
    from .terminal import progress_bar

    work = {"future_earnings": future_earnings, "salary": salary, "pay_growth": pay_growth}
    work |= {"start_work": start_work, "stop_work": stop_work}
    theirs = {
        "record": spouse,
        "birth_date": spouse_born,
        "claim": spouse_claim,
        "pia": spouse_pia,
        "salary": spouse_salary,
        "future_earnings": spouse_future_earnings,
        "stop_work": spouse_stop_work,
        "earnings_column": spouse_columns,
        "death_date": spouse_death,
        "sex": spouse_sex,
    }
    options = Options(
        born,
        claim,
        pia,
        work,
        tuple(earnings_columns or ()),
        month,
        sex,
        survivor_claim,
        theirs,
        suspend,
        resume,
    )
    outlook = Outlook.asked(lifetime or table in _LIFETIME_TABLES, as_of, discount_rate)
    with progress_bar() as progress:
        setting = Setting(
            scenarios or [], announced, yearly_wages, db, with_delay(settings, delay), sample, progress
        )
        found = answers(file, options, setting, outlook)
    if format is Format.json and table is None:
        print_json(found)
        return
    if format is Format.csv or table is not None:
        print_tables(answer_tables(found), format, table, styles=STYLES)
    else:
        print_answers(found)
    print_notes(found, format)
