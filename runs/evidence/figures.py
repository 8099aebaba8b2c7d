"""A published figure beside the computed one: the row of `validate` and `study`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import pandas as pd

# Only a result tests the model. "assumed" marks a figure that was known when a missing term was filled in.
Role = Literal["input", "fitted", "assumed", "result"]


@dataclass(frozen=True)
class Figure:
    figure: str
    published: float | None
    computed: float | None  # None where the row was skipped
    tolerance: float | None = None  # in the figure's own unit; None where shown for comparison only
    role: Role = "result"
    source: str = ""
    note: str = ""

    @property
    def ok(self) -> bool | None:
        if self.tolerance is None or self.published is None or self.computed is None:
            return None
        return bool(abs(self.computed - self.published) <= self.tolerance + 1e-9)


def figure_table(figures: Iterable[Figure]) -> pd.DataFrame:
    columns = ["figure", "published", "computed", "tolerance", "ok", "role", "source", "note"]
    rows = [[getattr(figure, column) for column in columns] for figure in figures]
    types = {"published": float, "computed": float, "tolerance": float, "ok": "boolean"}
    return pd.DataFrame(rows, columns=columns).astype(types)


def summary_line(table: pd.DataFrame) -> str:
    """How many of a table's figures pass, and how many nothing checks."""
    checked, unchecked = table.ok.count(), table.ok.isna().sum()
    line = f"{table.ok.sum()} of {checked} checked figures are within their tolerance."
    return line + f" {unchecked} more {'is' if unchecked == 1 else 'are'} not checked." * bool(unchecked)
