"""The folder of published data, and how a shipped table is written."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..support.arrays import Floats
from ..support.errors import InputError
from ..support.tables import fitted

FIRST_POPULATION_YEAR = 1941


@dataclass(frozen=True)
class Sources:
    folder: Path

    def table(self, name: str, **options: Any) -> pd.DataFrame:
        path = self.folder / name
        if not path.is_file():
            raise InputError(f"{self.folder} has no {name}; give the folder that holds finances/ and people/")
        return pd.read_csv(path, **options)

    def supplement(self, number: str, edition: int = 2025) -> pd.DataFrame:
        """A table of the Annual Statistical Supplement, with its four key columns as text."""
        keys = dict.fromkeys(["panel", "section", "parent", "row"], str)
        table = self.table(f"people/supplement{edition}/{number}.csv", dtype=keys)
        return table.fillna(dict.fromkeys(keys, ""))

    def population(self, status: str = "Tot") -> Floats:
        """SSA's July population, or that of one marital status, indexed [year - 1941, sex, age 0 to 100]."""
        table = self.table("people/original/SSPopJul_TR2024.csv").sort_values(["Year", "Age"])
        return np.stack([table[f"{sex} {status}"].to_numpy(float).reshape(-1, 101) for sex in "MF"], axis=1)


def write_table(path: Path, table: pd.DataFrame, citation: str) -> None:
    heading = "".join(f"# {line.strip()}\n" for line in citation.strip().splitlines())
    body = table.to_csv(index=False, float_format="%.10g", lineterminator="\n")
    path.write_text(heading + body, encoding="utf-8", newline="\n")


def write_parameters(path: Path, source: str, digits: int = 4, **parameters: Any) -> None:
    """One parameter a line, rounded so that a refit on another machine gives the same file."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: plain(part) for name, part in value.items()}
        return (np.round(value, digits) + 0).tolist()

    lines = {"source": " ".join(source.split())} | {name: plain(value) for name, value in parameters.items()}
    body = ",\n".join(
        f"{json.dumps(name)}:{json.dumps(v, separators=(',', ':'))}" for name, v in lines.items()
    )
    path.write_text("{\n" + body + "\n}\n", encoding="utf-8", newline="\n")
    fitted.cache_clear()  # later fits build on this one
