"""`bendpoint risk`."""

from enum import StrEnum
from typing import Annotated

import typer

from ...store import defaults
from .options import (
    DatabaseOption,
    DelayOption,
    Format,
    FormatOption,
    SampleOption,
    ScenarioArgument,
    SeedOption,
    SetOption,
    TableOption,
    with_delay,
)
from .output import print_sampling_error

PathsOption = Annotated[int, typer.Option(metavar="N", help="How many economies to draw.")]
PathSeedOption = Annotated[
    int, typer.Option(metavar="S", help="The same path seed draws the same economies.")
]
_KAPPA = "The share of their gap to dividends that wages close in a year"


class Process(StrEnum):
    arma = "arma"
    lognormal = "lognormal"
    cointegrated = "cointegrated"
    bootstrap = "bootstrap"


class Accrual(StrEnum):
    straight_line = "straight-line"
    fastest = "fastest"
    ssa = "ssa"


def risk(
    scenario: ScenarioArgument = defaults.SCENARIO,
    against: Annotated[
        str | None,
        typer.Option(metavar="BASE", help="Compare with this scenario, path by path, and weigh the gain."),
    ] = None,
    paths: PathsOption = defaults.PATHS,
    process: Annotated[
        Process,
        typer.Option(
            case_sensitive=False,
            help="Joint ARMA shocks; the same with independent returns, or with wages that follow dividends; "
            "or blocks of history.",
        ),
    ] = Process.arma,
    path_seed: PathSeedOption = defaults.SEED,
    volatility: Annotated[float, typer.Option(metavar="X", help="A multiple of history's.")] = 1.0,
    kappa: Annotated[float, typer.Option(metavar="K", help=f"{_KAPPA}, if cointegrated.")] = defaults.KAPPA,
    block_years: Annotated[int, typer.Option(metavar="N", help="The length of the bootstrap's blocks.")] = 5,
    vary: Annotated[
        str,
        typer.Option(
            metavar="SOURCES",
            help="Sources of risk, with commas: economy, means, demography, or a part, such as fertility.",
        ),
    ] = "all",
    check: Annotated[
        int, typer.Option(metavar="N", help="Also make full runs on N paths, and show the error.")
    ] = 0,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    format: FormatOption = Format.table,
    table: TableOption = None,
) -> None:
    """Show the spread of a scenario's outcomes over many economies."""
    from ...risks import assessing
    from .risk_tables import check_table, print_risk
    from .terminal import progress_bar

    check_table("risk", table)
    drawing = {"paths": paths, "path_seed": path_seed, "volatility": volatility, "kappa": kappa}
    drawing |= {"process": process.value, "block_years": block_years, "check": check, "vary": vary}
    with progress_bar() as progress:
        analysis = assessing.risk(
            scenario,
            against=against,
            db=db,
            sample=sample,
            seed=seed,
            set=with_delay(settings, delay),
            progress=progress,
            **drawing,
        )
    print_risk(analysis, format, table)
    print_sampling_error(analysis.run, format)


def value(
    scenario: ScenarioArgument = defaults.SCENARIO,
    year: Annotated[
        int | None,
        typer.Option(
            "--year",
            metavar="YEAR",
            help="Value what is accrued by its 1 January.  [default: valuation_year]",
        ),
    ] = None,
    accrual: Annotated[
        Accrual,
        typer.Option(case_sensitive=False, help="How much of a benefit a part of a career has earned."),
    ] = Accrual.straight_line,
    kappa: Annotated[float, typer.Option(metavar="K", help=f"{_KAPPA}.")] = defaults.KAPPA,
    equity_premium: Annotated[
        float, typer.Option(metavar="X", help="The price of stock-market risk, as a fraction a year.")
    ] = defaults.EQUITY_PREMIUM,
    stock_volatility: Annotated[
        float | None, typer.Option(metavar="X", help="As a fraction a year.  [default: history's]")
    ] = None,
    paths: PathsOption = defaults.PATHS,
    path_seed: PathSeedOption = defaults.SEED,
    db: DatabaseOption = None,
    sample: SampleOption = None,
    seed: SeedOption = defaults.SEED,
    settings: SetOption = None,
    delay: DelayOption = None,
    format: FormatOption = Format.table,
    table: TableOption = None,
) -> None:
    """Value a scenario's promises, actuarially and at market."""
    from ...risks.valuation import valuing
    from .risk_tables import check_table, print_value
    from .terminal import progress_bar

    check_table("value", table)
    terms = {"year": year, "accrual": accrual.value, "kappa": kappa, "equity_premium": equity_premium}
    terms |= {"stock_volatility": stock_volatility, "paths": paths, "path_seed": path_seed}
    with progress_bar() as progress:
        analysis = valuing.value(
            scenario,
            db=db,
            sample=sample,
            seed=seed,
            set=with_delay(settings, delay),
            progress=progress,
            **terms,
        )
    print_value(analysis, format, table)
    print_sampling_error(analysis.run, format)
