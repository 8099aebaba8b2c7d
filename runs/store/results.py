"""Frames into and out of the tables of results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Boolean, Column, Connection, Double, Integer, Text, select

from ...calibration.errors import InputError
from .database import Store
from .schema import RESULT_TABLES

_ROWS_AT_ONCE = 20_000  # bounds the memory that Python's own numbers take


def insert_results(connection: Connection, run_id: int, frames: Mapping[str, pd.DataFrame]) -> None:
    """Add frames, named after their views, to a run. Call it within `Store.writing`."""
    for view, frame in frames.items():
        table = RESULT_TABLES[view]
        stored = [column for column in table.columns if column.name in frame and column.name != "run_id"]
        for first in range(0, len(frame), _ROWS_AT_ONCE):
            part = frame.iloc[first : first + _ROWS_AT_ONCE]
            columns = {column.name: _plain(part[column.name], column) for column in stored}
            connection.info["backend"].insert(
                connection, table.name, {"run_id": [run_id] * len(part)} | columns
            )


def _plain(values: pd.Series, column: Column[Any]) -> Sequence[Any]:
    if isinstance(column.type, Text | Boolean):
        return values.astype(object).where(values.notna(), None).tolist()
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iu":
        return values.tolist()
    numbers = values.astype("float64").to_numpy()
    return np.where(np.isfinite(numbers), numbers, np.nan).tolist()


def read_results(store: Store, view: str, run_id: int, **more: int) -> pd.DataFrame:
    """A run's rows of a view, in the order of its key and with the same types from either database."""
    if view not in store.views():
        raise InputError(f"there is no view {view!r}; use one of {', '.join(store.views())}")
    wanted = {"run_id": run_id, **more}
    query = f"SELECT * FROM {view} WHERE {' AND '.join(f'{name} = :{name}' for name in wanted)}"
    if view not in RESULT_TABLES:
        return store.frame(query, wanted)
    table = RESULT_TABLES[view]
    key = [column.name for column in table.primary_key]
    frame = store.frame(query, wanted).sort_values(key, ignore_index=True)
    for column in table.columns:
        if isinstance(column.type, Double):
            frame[column.name] = frame[column.name].astype("float64")
        elif isinstance(column.type, Boolean):
            frame[column.name] = frame[column.name].astype("boolean")
        elif isinstance(column.type, Integer) and frame[column.name].hasnans:
            frame[column.name] = frame[column.name].astype("Int64")
    return frame


def aggregate_views(store: Store, run_id: int) -> list[str]:
    """The views in which a run's simulation left aggregates: not its rules, people or later analyses."""
    others = {"rule", "person_id", "analysis_id", "base_run_id"}
    tables = {view: table for view, table in RESULT_TABLES.items() if others.isdisjoint(table.columns.keys())}
    with store.reading() as connection:
        return [
            view
            for view, table in tables.items()
            if connection.scalar(select(table.c.run_id).filter_by(run_id=run_id).limit(1))
        ]
