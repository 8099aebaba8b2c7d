"""What a study gives: published figures beside computed ones, and the series behind the paper's charts."""

import tomllib
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ....calibration.support.tables import DATA
from ..figures import Figure


@dataclass(frozen=True)
class Chart:
    """`series` has one column for each line or bar, and its index, which has a name, is the x axis."""

    title: str
    unit: str
    series: pd.DataFrame
    kind: Literal["lines", "bars", "stacked bars"] = "lines"


@dataclass(frozen=True)
class Findings:
    figures: list[Figure]
    charts: list[Chart] = field(default_factory=list)


@dataclass(frozen=True)
class Sampling:
    """The sample and seed of a study that draws people or paths. None means the default sample."""

    sample: int | None = None
    seed: int = 1


def printed_series(paper: str) -> dict[str, Floats]:
    """A paper's longer tables, which ship in `papers.toml`."""
    tables = tomllib.loads((DATA / "papers.toml").read_text(encoding="utf-8"))[paper]
    return {name: np.array(values, dtype=float) for name, values in tables.items()}
