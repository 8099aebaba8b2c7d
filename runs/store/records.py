"""Finding, adding, labelling and deleting runs."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from sqlite3 import OperationalError
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Row, delete, insert, select, update

from ...calibration.support.errors import InputError
from ...institutions.rules import Rules
from .catalog import save_catalog
from .database import Database, Store
from .frozen import drop_unused_attachments, freeze_rules
from .results import insert_results, result_tables_in
from .schema import RESULT_TABLES
from .schema.experiments import points
from .schema.inputs import runs
from .schema.outcomes import FINANCE_VIEWS

_LARGEST_ID = 2**31 - 1


class RunKey(NamedTuple):
    """A stored run is reused only where all of these match."""

    scenario: str
    rules_digest: str
    seed: int
    sample: int
    replicates: int
    version: str
    calibration: str
    plugins: str
    edited: str


def find_run(connection: Connection, key: RunKey) -> Row[Any] | None:
    return connection.execute(select(runs).filter_by(**key._asdict())).first()


def numbered_run(connection: Connection, run_id: int | str, store: Store) -> Row[Any]:
    number = int(run_id) if re.fullmatch(r"\s*\d{1,10}\s*", str(run_id)) else 0
    record = connection.execute(select(runs).filter_by(run_id=min(number, _LARGEST_ID))).first()
    if record is None:
        raise InputError(f"{store.name}: there is no run {run_id!r}; `bendpoint runs` lists them")
    return record


def save_run(
    connection: Connection,
    key: RunKey,
    description: str,
    rules: Rules,
    tables: Mapping[str, pd.DataFrame],
    finances_only: bool = False,
) -> int:
    """Add a run. If it is there already, add only what it lacks."""
    record = find_run(connection, key)
    if record is not None:
        if not finances_only:
            complete_run(connection, record, tables)
        return record.run_id
    added = insert(runs).values(
        **key._asdict(),
        description=with_edits(description, key.edited),
        attachments_digest=rules.attached.digest,
        has_people="people" in tables,
        finances_only=finances_only,
        created_at=datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
    )
    connection.execute(added)
    run_id = connection.execute(select(runs.c.run_id).filter_by(**key._asdict())).scalar_one()
    save_catalog(connection)
    freeze_rules(connection, run_id, rules)
    insert_results(connection, run_id, tables)
    return run_id


def with_edits(description: str, edited: str) -> str:
    return f"{description} [edited in SQL: {edited}]".lstrip() if edited else description


def complete_run(connection: Connection, record: Row[Any], tables: Mapping[str, pd.DataFrame]) -> None:
    """Add what a run lacks, of `tables` that were made from whole lives."""
    has_people = record.has_people or "people" in tables
    if record.finances_only:  # a plan may have more to say of its books too, now that everyone has died
        lacking = {view: frame for view, frame in tables.items() if view not in FINANCE_VIEWS}
        for table in (table for view, table in result_tables_in(connection) if view in lacking):
            connection.execute(delete(table).filter_by(run_id=record.run_id))
    elif has_people and not record.has_people:
        lacking = {view: frame for view, frame in tables.items() if "person_id" in frame}
    else:
        return
    insert_results(connection, record.run_id, lacking)
    connection.execute(
        update(runs).filter_by(run_id=record.run_id).values(has_people=has_people, finances_only=False)
    )


def list_runs(*, db: Database = None) -> pd.DataFrame:
    """The stored runs, each with its 75-year balance."""
    columns = ["run_id", "scenario", "label", "seed", "sample", "replicates", "has_people", "created_at"]
    columns += ["actuarial_balance_pct", "edited", "plugins"]
    store = Store(db)
    if not store.exists():
        return pd.DataFrame(columns=columns)
    return store.frame(
        f"""SELECT {", ".join(columns)} FROM runs
        LEFT JOIN (SELECT * FROM stored_summary WHERE fund = 'oasdi') s USING (run_id) ORDER BY run_id"""
    ).astype({"has_people": bool})


def label_run(run_id: int | str, label: str | None, *, db: Database = None) -> None:
    """Give a run a label of your own. An empty one removes it."""
    store = Store(db)
    store.require()
    with store.writing() as connection:
        number = numbered_run(connection, run_id, store).run_id
        connection.execute(update(runs).where(runs.c.run_id == number).values(label=label or None))


def delete_runs(run_ids: Iterable[int | str], *, db: Database = None) -> None:
    """Delete runs with all their results, or none of them if one does not exist."""
    store = Store(db)
    store.require()
    with store.writing() as connection:
        owners = [table.c.run_id for _, table in result_tables_in(connection)]
        # A comparison goes with either of its runs.
        owners += [table.c.base_run_id for table in RESULT_TABLES.values() if "base_run_id" in table.c]
        for run_id in {numbered_run(connection, run_id, store).run_id for run_id in run_ids}:
            for column in *owners, runs.c.run_id:
                connection.execute(delete(column.table).where(column == run_id))
            connection.execute(update(points).where(points.c.run_id == run_id).values(run_id=None))
        drop_unused_attachments(connection)
    with suppress(OperationalError):  # with no room to copy the file, later runs reuse the space
        store.backend.shrink()
