"""Draw how far each economy departs from a scenario's assumptions, year by year.

The draws know nothing of the scenario, so every scenario meets the same ones. Each year has its own
stream, so a path is also the same whatever the number of paths or years.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats
from ...support.errors import InputError
from .arma import Arma
from .fitting import DEMOGRAPHY, PERSISTENT, SERIES, fitted_paths

PROCESSES = ("arma", "lognormal", "cointegrated", "bootstrap")
SOURCES = ("economy", "means", *DEMOGRAPHY)  # "means" are the economy's; the others vary with their own
_GROUPS = {"all": SOURCES, "demography": DEMOGRAPHY}
_MEANS_STREAM, _DEMOGRAPHY_STREAM = 1, 2
MOST_PATHS = 200_000


@dataclass(frozen=True)
class PathSettings:
    paths: int = 10_000
    process: str = "arma"
    path_seed: int = 1
    volatility: float = 1.0  # a multiple of history's
    kappa: float = 0.15  # cointegrated: the share of their gap to dividends that wages close in a year
    block_years: int = 5  # bootstrap
    varied: str = "economy"  # as `named_sources` gives them

    def __post_init__(self) -> None:
        if self.process not in PROCESSES:
            raise InputError(f"process is {self.process!r}; use one of {', '.join(PROCESSES)}")
        check_between("paths", self.paths, 2, MOST_PATHS)
        check_between("path_seed", self.path_seed, 0, 2**31 - 1)
        check_between("volatility", self.volatility, 0, 2, "a multiple of history's")
        check_between("kappa", self.kappa, 0, 1, "a share of the gap closed each year")
        check_between("block_years", self.block_years, 1, 30)


def named_sources(text: str) -> str:
    """Sources and groups of them, with commas between, as a list of sources in their usual order."""
    named = [
        source for word in text.lower().split(",") for source in _GROUPS.get(word.strip(), [word.strip()])
    ]
    if unknown := [name for name in named if name not in SOURCES]:
        raise InputError(
            f"vary has {unknown[0]!r}; use any of {', '.join([*_GROUPS, *SOURCES])}, with commas"
        )
    return ",".join(source for source in SOURCES if source in named)


def check_between(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    whole = not unit
    if not low <= value <= high or (whole and not isinstance(value, int | np.integer)):
        kind = "a whole number" if whole else unit
        raise InputError(f"{name} is {value}; use {kind}, from {low:,} to {high:,}")


class Shocks(NamedTuple):
    """Departures of log(1 + rate) from the assumed rate, as [path, year], from the first uncertain year."""

    inflation: Floats
    real_wage: Floats
    real_new_issue: Floats
    real_stock: Floats
    real_bond: Floats

    def of_paths(self, paths: slice) -> "Shocks":
        return Shocks(*(series[paths] for series in self))


def draw_shocks(settings: PathSettings, years: int) -> Shocks:
    fit = fitted_paths()
    if settings.process == "bootstrap":
        inflation, real_wage, new_issue, real_stock, bond_excess = _blocks_of_history(settings, years)
        real_bond = bond_excess + new_issue
    else:
        normals = standard_normals(settings.path_seed, len(SERIES), settings.paths, years)
        loadings = fit.volatility[:, None] * np.linalg.cholesky(fit.correlation)
        *innovations, real_stock, bond_excess = np.tensordot(loadings, normals, axes=1)
        inflation, real_wage, new_issue = map(lambda arma, e: arma.deviations(e), fit.arma, innovations)
        real_bond = bond_excess + new_issue
        if settings.process == "lognormal":
            # The factor is triangular, so the persistent series took nothing from these two streams.
            stock_normals, bond_normals = normals[len(PERSISTENT) :]
            real_stock = fit.volatility[SERIES.index("real_stock")] * stock_normals
            real_bond = fit.real_bond_volatility * bond_normals
        if settings.process == "cointegrated":
            real_wage = wages_following(real_stock, real_wage, settings.kappa)
    drawn = np.array([inflation, real_wage, new_issue, real_stock, real_bond])
    drawn *= "economy" in settings.varied
    if "means" in settings.varied:
        # History gives each mean only to within its standard error.
        processes, observed = [*fit.arma, Arma(0, 0)], fit.years[1] - fit.years[0] + 1
        normals = np.random.default_rng([settings.path_seed, 0, _MEANS_STREAM]).standard_normal(
            (settings.paths, len(processes))
        )
        for place, arma in enumerate(processes):
            means = fit.volatility[place] * arma.error_of_mean(observed) * normals[:, place]
            drawn[place] += (drift := np.outer(means, arma.toward_mean(years)))
            drawn[-1] += drift * (SERIES[place] == "real_new_issue")
    return Shocks(*(settings.volatility * drawn))


def draw_demography(settings: PathSettings, years: int) -> Floats | None:
    """Departures as [series, path, year], in the order of DEMOGRAPHY. None if none of them varies."""
    if not any(name in settings.varied for name in DEMOGRAPHY):
        return None
    drawn = standard_normals(
        settings.path_seed, len(DEMOGRAPHY), settings.paths, years + 1, _DEMOGRAPHY_STREAM
    )
    for name, normals in zip(DEMOGRAPHY, drawn, strict=True):
        arma, size, observed = fitted_paths().demography[name]
        drift = np.outer(arma.error_of_mean(observed) * normals[:, 0], arma.toward_mean(years))
        normals[:, 1:] = (name in settings.varied) * size * (arma.deviations(normals[:, 1:]) + drift)
    return settings.volatility * drawn[..., 1:]


def standard_normals(seed: int, series: int, paths: int, years: int, *stream: int) -> Floats:
    """Independent draws as [series, path, year]."""
    normals = np.empty((series, paths, years))
    for year in range(years):
        normals[:, :, year] = np.random.default_rng([seed, year, *stream]).standard_normal((paths, series)).T
    return normals


def wages_following(dividend_growth: Floats, own_growth: Floats, kappa: float) -> Floats:
    """Log wage growth when wages close a share `kappa` of last year's gap to dividends.

    Equation 3 of Geanakoplos and Zeldes (2009), starting from the long-run ratio of the two.
    """
    gap, growth = Arma(1 - kappa, 0).deviations(dividend_growth - own_growth), own_growth.copy()
    growth[..., 1:] += kappa * gap[..., :-1]
    return growth


def _blocks_of_history(settings: PathSettings, years: int) -> Floats:
    """Runs of consecutive years. History wraps round, so that every year is equally likely."""
    departures, length = fitted_paths().departures, settings.block_years
    starts = [
        np.random.default_rng([settings.path_seed, block]).integers(departures.shape[1], size=settings.paths)
        for block in range(-(-years // length))
    ]
    block, place = np.divmod(np.arange(years), length)
    return departures[:, (np.array(starts).T[:, block] + place) % departures.shape[1]]
