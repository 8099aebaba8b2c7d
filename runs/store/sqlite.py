"""A store in a SQLite file.

It keeps SQLite's rollback journal: the store stays one file that can be copied or mailed, and
new rows are written once, where a write-ahead log would write them twice.
"""

import os
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, cast

from sqlalchemy import Connection, NullPool, create_engine

from ...calibration.errors import InputError
from .schema import VERSION_TABLE

WAIT_SECONDS = 300  # for another writer to finish
_VARIABLES = 999  # the most that every build of SQLite takes in one statement
_READING_PRAGMAS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "integrity_check"}


class SqliteFile:
    def __init__(self, location: str) -> None:
        self.name = location
        if location == ":memory:":
            raise InputError("--db: a database in memory would keep nothing; name a file")
        self._path = Path(location).expanduser().absolute()
        self.engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool)

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self._path, timeout=WAIT_SECONDS, isolation_level=None)

    def exists(self) -> bool:
        """Whether there is anything to read. Refuses a file that is not a store."""
        try:
            if not self._path.exists() or (self._path.is_file() and self._path.stat().st_size == 0):
                return False
            if self._path.is_file() and self._may_be_a_store():
                return True
        except OSError as error:
            raise InputError(f"{self.name}: cannot be opened ({error.strerror}); check --db") from None
        raise InputError(
            f"{self.name}: not a Bendpoint database, so it was left as it is; name another file with --db"
        )

    def _may_be_a_store(self) -> bool:
        # Opened as immutable, because an ordinary open would replay another program's journal.
        try:
            with closing(sqlite3.connect(f"{self._path.as_uri()}?immutable=1", uri=True)) as peek:
                query = "SELECT 1 FROM sqlite_master WHERE name = ?"
                return peek.execute(query, [VERSION_TABLE]).fetchone() is not None
        except sqlite3.DatabaseError as error:
            # A store looks damaged from here while it is written, or until its journal is replayed.
            return error.sqlite_errorcode != sqlite3.SQLITE_NOTADB

    def check_writable(self) -> None:
        folder = self._path.parent
        if not folder.is_dir():
            raise InputError(f"{self.name}: the folder does not exist; make it, or name another with --db")
        if not all(os.access(path, os.W_OK) for path in (folder, self._path) if path.exists()):
            raise InputError(f"{self.name}: cannot be written; name a writable file with --db")

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA query_only = ON")
        connection.exec_driver_sql("BEGIN")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def guard(self, connection: Connection) -> None:
        """Close the two ways round `query_only`: other files, and pragmas that write."""
        _driver(connection).set_authorizer(_authorize)

    def insert(self, connection: Connection, table: str, columns: dict[str, Sequence[Any]]) -> None:
        """Many rows a statement, which halves the time. SQLite stores NaN as NULL."""
        names = ", ".join(f'"{name}"' for name in columns)
        row = f"({','.join('?' * len(columns))})"
        values: list[Any] = [None] * sum(map(len, columns.values()))
        for place, column in enumerate(columns.values()):
            values[place :: len(columns)] = column
        size = _VARIABLES // len(columns) * len(columns)
        statements: dict[int, str] = {}
        cursor = _driver(connection).cursor()
        for first in range(0, len(values), size):
            batch = values[first : first + size]
            rows = len(batch) // len(columns)
            if rows not in statements:
                statements[rows] = f"INSERT INTO {table} ({names}) VALUES {','.join([row] * rows)}"
            cursor.execute(statements[rows], batch)

    def shrink(self) -> None:
        with closing(self._connect()) as connection:
            connection.execute("VACUUM")


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def _authorize(action: int, subject: str | None, *_: str | None) -> int:
    writes = action == sqlite3.SQLITE_PRAGMA and str(subject).lower() not in _READING_PRAGMAS
    return sqlite3.SQLITE_DENY if writes or action == sqlite3.SQLITE_ATTACH else sqlite3.SQLITE_OK
