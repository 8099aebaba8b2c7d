"""Fit the economic processes to history, and read the fit that ships with the package."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...support.arrays import Floats
from ...support.errors import InputError
from ...support.tables import DATA
from .arma import Arma

FILE_NAME = "paths.json"
PERSISTENT = ("inflation", "real_wage", "real_new_issue")
SERIES = (*PERSISTENT, "real_stock", "bond_excess")
DEMOGRAPHY = ("fertility", "mortality", "immigration", "disability")
PANDEMIC = range(2020, 2026)  # its rise in deaths and the fall that undid it say nothing of the trend
SOURCES = (
    "SSA: 2026 Trustees Report, tables V.A1, V.A2, V.B1 and V.C5; the average wage index; average new-issue "
    "interest rates. A. Damodaran, NYU Stern: total returns on the S&P 500 and on 10-year Treasury bonds."
)


class FittedPaths(NamedTuple):
    """Everything is in logs, and in the order of `SERIES`."""

    years: tuple[int, int]
    arma: tuple[Arma, ...]  # of the persistent series
    volatility: Floats  # of the innovations
    correlation: Floats
    real_bond_volatility: float
    departures: Floats  # [series, year]: history less its mean, for the bootstrap
    demography: dict[str, tuple[Arma, float, int]]  # each one's process, its innovations' size, and its years


@cache
def fitted_paths() -> FittedPaths:
    fit = json.loads((DATA / FILE_NAME).read_text(encoding="utf-8"))
    return FittedPaths(
        years=tuple(fit["years"]),
        arma=tuple(Arma(*fit["arma"][name]) for name in PERSISTENT),
        volatility=np.array([fit["volatility"][name] for name in SERIES]),
        correlation=np.array([fit["correlation"][name] for name in SERIES]),
        real_bond_volatility=fit["real_bond_volatility"],
        departures=np.array([fit["departures"][name] for name in SERIES]),
        demography={
            name: (Arma(ar, ma), size, years) for name, (ar, ma, size, years) in fit["demography"].items()
        },
    )


def fit_paths(data_folder: Path, out_folder: Path = DATA) -> Path:
    """Fit to a folder of published data, and write the parameters to `out_folder`."""
    history = _log_history(Path(data_folder))
    arma = {name: Arma.fitted_to(history[name].to_numpy()) for name in PERSISTENT}
    innovations = history.iloc[1:].assign(
        **{name: process.innovations(history[name].to_numpy()) for name, process in arma.items()}
    )
    real_bond = history.bond_excess + history.real_new_issue
    fit = {
        "sources": SOURCES,
        "years": [int(history.index[0]), int(history.index[-1])],
        "arma": arma,
        "volatility": innovations.std().round(5).to_dict(),
        "correlation": innovations.corr().round(3).to_dict("list"),
        "real_bond_volatility": round(float(real_bond.std()), 5),
        "departures": (history - history.mean()).round(5).to_dict("list"),
        "demography": {name: _process(series) for name, series in _demography(Path(data_folder)).items()},
    }
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in fit.items())
    path = Path(out_folder) / FILE_NAME
    path.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
    return path


def _demography(folder: Path) -> dict[str, pd.Series]:
    """Log fertility, the yearly fall in log death rates, net immigration in millions, and log prevalence."""
    report = folder / "finances/tr2026"
    vital, migration, disability = (
        report / f"{name}.csv"
        for name in ("v_a1_fertility_mortality", "v_a2_immigration", "v_c5_di_beneficiaries")
    )
    deaths = _column(vital, "death_rate_total_per_100k").drop(list(PANDEMIC), errors="ignore")
    series = (
        _column(vital, "total_fertility_rate").transform("log"),
        -deaths.transform("log").diff(),
        _column(migration, "total_net_thousands") / 1000,
        _column(disability, "prevalence_age_sex_adjusted_per_1000").transform("log"),
    )
    return {name: each.dropna() for name, each in zip(DEMOGRAPHY, series, strict=True)}


def _process(series: pd.Series) -> list[float]:
    arma = Arma.fitted_to(series.to_numpy())
    return [*arma, round(float(arma.innovations(series.to_numpy()).std()), 5), len(series)]


def _log_history(folder: Path) -> pd.DataFrame:
    prices = _column(folder / "finances/tr2026/v_b1_economic_assumptions.csv", "cpi_w_growth_pct")
    awi = _column(folder / "finances/statutory/wage_indexed_parameters.csv", "awi_usd")
    yields = _column(folder / "finances/history/interest_rates.csv", "new_issue_average_pct")
    stocks, bonds = (_column(folder / "markets/annual_returns.csv", name) for name in ("sp500", "tbond_10y"))
    growth = {"prices": prices / 100, "awi": awi / awi.shift() - 1, "yields": yields / 100}
    logs = pd.DataFrame({**growth, "stocks": stocks, "bonds": bonds}).dropna().transform("log1p")
    if len(logs) < 30 or np.any(np.diff(logs.index) != 1):
        raise InputError(
            f"{folder}: prices, wages, interest and returns share {len(logs)} years; "
            "the economic paths need 30 or more, with no gap"
        )
    real = logs.sub(logs.prices, axis="index")
    columns = (logs.prices, real.awi, real.yields, real.stocks, logs.bonds - logs.yields)
    return pd.DataFrame(dict(zip(SERIES, columns, strict=True)))


def _column(path: Path, name: str) -> pd.Series:
    try:
        table = pd.read_csv(path)
        if "scenario" in table:
            table = table[table.scenario == "historical"]
        return table.set_index("year")[name].astype(float)
    except (OSError, KeyError, ValueError) as error:
        fix = f"it should be a CSV file with numbers in the columns year and {name}"
        raise InputError(f"{path}: cannot be read ({error}); {fix}") from error
