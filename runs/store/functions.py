"""Aggregate functions that SQLite lacks. As in SQL, a row with a null counts for nothing."""

import sqlite3
from collections.abc import Callable
from itertools import accumulate
from statistics import median, stdev
from typing import Any

Rows = list[tuple[float, ...]]


def _weighted_mean(rows: Rows) -> float | None:
    total = sum(weight for _, weight in rows)
    return sum(value * weight for value, weight in rows) / total if total else None


def _weighted_quantile(rows: Rows) -> float | None:
    """The lowest value with that share of the weight at or below it, as in the tables of `compare`."""
    if not 0 <= (share := rows[0][2]) <= 1:
        raise ValueError(share)
    values, weights, _ = zip(*sorted(rows), strict=True)
    wanted = share * sum(weights) * (1 - 1e-12)
    return next(
        (value for value, below in zip(values, accumulate(weights), strict=True) if below >= wanted), None
    )


# Each one's arguments, and what it makes of their rows.
FUNCTIONS: dict[str, tuple[tuple[str, ...], Callable[[Rows], float | None]]] = {
    "median": (("x",), lambda rows: median(value for (value,) in rows)),
    "stddev": (("x",), lambda rows: stdev(value for (value,) in rows) if len(rows) > 1 else None),
    "weighted_mean": (("x", "weight"), _weighted_mean),
    "weighted_quantile": (("x", "weight", "share from 0 to 1"), _weighted_quantile),
}
SIGNATURES = ", ".join(f"{name}({', '.join(arguments)})" for name, (arguments, _) in FUNCTIONS.items())


def add_functions(connection: sqlite3.Connection) -> None:
    for name, (arguments, result) in FUNCTIONS.items():
        connection.create_aggregate(name, len(arguments), _aggregate(result))


def _aggregate(result: Callable[[Rows], float | None]) -> Any:
    class Aggregate(list[tuple[float, ...]]):
        def step(self, *row: Any) -> None:
            if None not in row:
                self.append(tuple(map(float, row)))

        def finalize(self) -> float | None:
            return result(self) if self else None

    return Aggregate
