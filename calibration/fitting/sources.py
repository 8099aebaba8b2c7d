"""The folder of published data, and how a shipped table is written."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError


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


def write_table(path: Path, table: pd.DataFrame, citation: str) -> None:
    heading = "".join(f"# {line.strip()}\n" for line in citation.strip().splitlines())
    body = table.to_csv(index=False, float_format="%.10g", lineterminator="\n")
    path.write_text(heading + body, encoding="utf-8", newline="\n")
