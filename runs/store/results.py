"""Frames into and out of the tables of results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Boolean, Column, Connection, Double, Integer, Table, Text, select

from ...calibration.support.errors import InputError
from .backends import backend_of
from .database import Store
from .plugin_views import declared_table, declared_views, provide_tables, stored_layouts, view_columns
from .schema import RESULT_TABLES
from .schema.inputs import RULE_VIEWS
from .schema.outcomes import VIEWS_OF_LIVES

_ROWS_AT_ONCE = 20_000  # bounds the memory that Python's own numbers take


def insert_results(connection: Connection, run_id: int, frames: Mapping[str, pd.DataFrame]) -> None:
    """Add frames, named after their views, to a run. Call it within `Store.writing`."""
    tables = RESULT_TABLES | provide_tables(connection, [view for view in frames if len(frames[view])])
    for view, frame in frames.items():
        if view not in RESULT_TABLES:
            check_against_declaration(view, frame)
        for first in range(0, len(frame), _ROWS_AT_ONCE):
            part = frame.iloc[first : first + _ROWS_AT_ONCE]
            stored = [column for column in tables[view].columns if column.name in frame]
            columns = {column.name: _plain(view, part[column.name], column) for column in stored}
            backend_of(connection).insert(
                connection, tables[view].name, columns | {"run_id": [run_id] * len(part)}
            )


def read_results(store: Store, view: str, run_id: int, **more: int | str) -> pd.DataFrame:
    """A run's rows of a view, in the order of its key and with the same types from either database."""
    wanted = {"run_id": run_id, **more}
    where = " AND ".join(f"{name} = :{name}" for name in wanted)
    if view in RESULT_TABLES:
        return _typed(store.frame(f"SELECT * FROM {view} WHERE {where}", wanted), RESULT_TABLES[view])
    store.require()
    with store.reading() as connection:
        layouts = stored_layouts(connection).get(view, [])
        holding = [layout for layout in layouts if _has_rows(connection, layout.table, run_id)]
    if layouts:  # from the run's own table, in case a column's type has changed since
        table = (holding or layouts)[-1].table
        query = f"SELECT r.scenario, t.* FROM stored_runs r JOIN {table.name} t USING (run_id) WHERE {where}"
        frame = _typed(store.frame(query, wanted), table)
        return frame.reindex(columns=["run_id", "scenario", *view_columns(layouts)])
    if view in store.views():
        if "run_id" not in store.frame(f"SELECT * FROM {view} LIMIT 0"):
            raise InputError(f"{view} does not belong to a run; query it with `sql`")
        return store.frame(f"SELECT * FROM {view} WHERE {where}", wanted)
    if view in declared_views():
        table = declared_table(view)
        return _typed(pd.DataFrame(columns=["run_id", "scenario", *table.columns.keys()[1:]]), table)
    raise InputError(f"there is no view {view!r}; use one of {', '.join(store.views())}")


def result_tables_in(connection: Connection) -> list[tuple[str, Table]]:
    """Every table of results in a database, plug-ins' included, with the name of its view."""
    stored = stored_layouts(connection)
    return [*RESULT_TABLES.items(), *((view, layout.table) for view in stored for layout in stored[view])]


def is_book(view: str) -> bool:
    """Whether a plug-in's view is of a plan's finances, and not of people or cohorts."""
    return view in declared_views() and {"person_id", "birth_year"}.isdisjoint(declared_views()[view].key)


def is_of_lives(view: str) -> bool:
    """Whether a view is one of a run's that its finances leave out."""
    return view in VIEWS_OF_LIVES or (view in declared_views() and not is_book(view))


def aggregate_views(store: Store, run_id: int) -> list[str]:
    """The views in which a run's simulation left aggregates: not its rules, people or later analyses."""
    others = {"person_id", "analysis_id", "base_run_id"}
    with store.reading() as connection:
        return [
            view
            for view, table in result_tables_in(connection)
            if view not in (*RULE_VIEWS, "histories")
            and others.isdisjoint(table.columns.keys())
            and _has_rows(connection, table, run_id)
        ]


def _has_rows(connection: Connection, table: Table, run_id: int) -> bool:
    return connection.scalar(select(table.c.run_id).filter_by(run_id=run_id).limit(1)) is not None


def check_against_declaration(view: str, frame: pd.DataFrame) -> None:
    """A plug-in's mistake is named here, where the database would drop a column or give only a code."""
    if (declared := declared_views().get(view)) is None:
        raise InputError(f"a plan gave the table {view!r}, which no plug-in declares; list it in `views`")
    key = list(declared.key)
    if extra := [name for name in frame if name not in declared.key and name not in declared.values]:
        fault = f"has the column {extra[0]!r}, which its view does not declare"
    elif len(frame) and (unset := [name for name in key if name not in frame or frame[name].hasnans]):
        fault = f"lacks values of its key {unset[0]!r}"
    elif len(frame) > 1 and (not key or frame.duplicated(key).any()):
        fault = f"has several rows with the same key ({', '.join(key)})"
    else:
        return
    raise InputError(f"a plan's table {view!r} {fault}; mend its plug-in")


def _plain(view: str, values: pd.Series, column: Column[Any]) -> Sequence[Any]:
    """Python's own values, with NaN for null. A number that is not finite is null; an overflow is refused."""
    if isinstance(column.type, Text | Boolean):
        return values.to_numpy(object, na_value=np.nan).tolist()
    try:
        numbers = values.astype("float64").to_numpy()
    except (TypeError, ValueError):
        raise InputError(
            f"{view}.{column.name} is declared as numbers, but was given something else"
        ) from None
    numbers = np.where(np.isfinite(numbers), numbers, np.nan)
    is_whole = isinstance(values.dtype, np.dtype) and values.dtype.kind in "iu"
    # NumPy casts a float that is too large to the least or the greatest int64, and raises no error.
    if (is_whole or isinstance(column.type, Integer)) and (np.abs(numbers) >= 2.0**63).any():
        raise InputError(
            f"{view}.{column.name} overflows a whole number, so nothing was stored; use less extreme rules"
        )
    if is_whole:
        return values.tolist()
    return (np.rint(numbers) if isinstance(column.type, Integer) else numbers).tolist()


def _typed(frame: pd.DataFrame, table: Table) -> pd.DataFrame:
    kinds: dict[type, Any] = {Double: "float64", Boolean: "boolean"}
    frame, found = frame.sort_values(table.primary_key.columns.keys(), ignore_index=True), frame.dtypes
    for column in table.columns:
        kind = kinds.get(type(column.type))
        if isinstance(column.type, Integer) and found[column.name] != "int64" and frame[column.name].hasnans:
            kind = "Int64"
        if kind and found[column.name] != kind:
            frame[column.name] = frame[column.name].astype(kind)
    return frame
