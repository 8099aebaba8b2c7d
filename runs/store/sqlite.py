"""A store in a SQLite file.

It keeps SQLite's rollback journal: the store stays one file that can be copied or mailed, and
new rows are written once, where a write-ahead log would write them twice.
"""

import atexit
import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, closing
from functools import cache
from pathlib import Path
from typing import Any, cast

from sqlalchemy import Connection, NullPool, create_engine

from ...calibration.support.errors import InputError
from ...calibration.support.outputs import check_input, user_path
from .functions import add_functions
from .schema import VERSION_TABLE
from .waiting import QUIET_SECONDS, say_waiting

WAIT_SECONDS = 300  # for another program to finish
_TRY_SECONDS = 0.2  # SQLite's own wait is deaf to Ctrl-C, so a long one is many short ones
_STEPS_BETWEEN_SIGNALS = 200_000
_VARIABLES = 999  # the most that every build of SQLite takes in one statement
_READING_PRAGMAS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "integrity_check"}


class SqliteFile:
    def __init__(self, location: str) -> None:
        self.name = location
        if location == ":memory:":
            raise InputError("--db: a database in memory would keep nothing; name a file")
        if "\0" in location:
            raise InputError(f"--db: {location!r} cannot be the name of a file")
        try:
            self.path = user_path(location).absolute()
        except FileNotFoundError:
            raise InputError(f"{location}: the working folder no longer exists; change to another") from None
        self._opened = self.path
        self.engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool)

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self._opened, timeout=_TRY_SECONDS, isolation_level=None)
        # Python acts on Ctrl-C only while it runs Python. The error that it then raises here ends the query.
        connection.set_progress_handler(lambda: 0, _STEPS_BETWEEN_SIGNALS)
        return connection

    def connected(self) -> AbstractContextManager[Connection]:
        return self.engine.connect()

    def exists(self) -> bool:
        """Whether there is anything to read. Refuses a file that is not a store."""
        check_input(self.path)
        try:
            if not self.path.exists() or (self.path.is_file() and self.path.stat().st_size == 0):
                return False
            if self.path.is_file() and self._may_be_a_store():
                return True
        except OSError as error:
            raise InputError(f"{self.name}: cannot be opened ({error.strerror}); check --db") from None
        raise InputError(
            f"{self.name}: not a Bendpoint database, so it was left as it is; name another file with --db"
        )

    def _may_be_a_store(self) -> bool:
        # Opened as immutable, because an ordinary open would replay another program's journal.
        try:
            with closing(sqlite3.connect(f"{self.path.as_uri()}?immutable=1", uri=True)) as peek:
                query = "SELECT 1 FROM sqlite_master WHERE name = ?"
                return peek.execute(query, [VERSION_TABLE]).fetchone() is not None
        except sqlite3.DatabaseError as error:
            # A store looks damaged from here while it is written, or until its journal is replayed.
            return error.sqlite_errorcode != sqlite3.SQLITE_NOTADB

    def check_writable(self) -> None:
        folder = self.path.parent
        if not folder.is_dir():
            raise InputError(f"{self.name}: the folder does not exist; make it, or name another with --db")
        if self._is_read_only():
            raise InputError(f"{self.name}: cannot be written; name a writable file with --db")

    def use_copy(self) -> None:
        """From now on read a temporary copy, which can be upgraded."""
        try:
            self._opened = _temporary_copy(self.path, self.path.stat().st_mtime_ns)
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"{self.name}: is from an earlier release, and no copy could be made to read ({error}); "
                "set TMPDIR to a folder with room"
            ) from None

    def use_original(self) -> None:
        self._opened = self.path

    def _is_read_only(self) -> bool:
        return not all(os.access(path, os.W_OK) for path in (self.path.parent, self.path) if path.exists())

    def begin_reading(self, connection: Connection) -> None:
        driver = _driver(connection)
        driver.execute("PRAGMA query_only = ON")
        driver.execute("BEGIN")
        self._lock(driver, "SELECT count(*) FROM sqlite_master", lambda: "writing to")

    def begin_writing(self, connection: Connection) -> None:
        """Take the whole lock now, so that no later statement has to wait."""
        driver = _driver(connection)

        def activity() -> str:
            if not _succeeds(driver, "BEGIN IMMEDIATE"):
                return "writing to"
            driver.execute("ROLLBACK")
            return "reading"

        connection.begin()
        driver.execute("PRAGMA secure_delete = ON")  # or a panel that is deleted would stay in the free pages
        self._lock(driver, "BEGIN EXCLUSIVE", activity)

    def _lock(self, driver: sqlite3.Connection, statement: str, activity: Callable[[], str]) -> None:
        started, said = time.monotonic(), False
        while not _succeeds(driver, statement):
            waited = time.monotonic() - started
            if waited > WAIT_SECONDS:
                raise InputError(
                    f"{self.name}: another program has been {activity()} it for {WAIT_SECONDS} seconds. "
                    "Earlier runs are unchanged; close that program, or end its transaction"
                )
            if waited > QUIET_SECONDS and not said:
                say_waiting(f"another program to finish {activity()} {self.name}")
                said = True

    def names(self, connection: Connection) -> Sequence[str]:
        """Those of all tables, views and indexes."""
        return (
            connection.exec_driver_sql("SELECT name FROM sqlite_master WHERE type <> 'trigger'")
            .scalars()
            .all()
        )

    def dump(self, connection: Connection) -> list[str]:
        """The statements that would make it again, within a transaction of the caller's."""
        statements = _driver(connection).iterdump()
        return [each for each in statements if each not in ("BEGIN TRANSACTION;", "COMMIT;")]

    def replace_view(self, connection: Connection, name: str, query: str) -> None:
        """Other views find this one by its name, so only the triggers on it need to be put back."""
        on_it = "SELECT sql FROM sqlite_master WHERE type = 'trigger' AND lower(tbl_name) = ?"
        triggers = connection.exec_driver_sql(on_it, (name,)).scalars().all()
        for statement in f'DROP VIEW IF EXISTS "{name}"', f'CREATE VIEW "{name}" AS {query}', *triggers:
            connection.exec_driver_sql(statement)

    def guard(self, connection: Connection) -> None:
        """Close the two ways round `query_only`: other files, and pragmas that write. Add our functions."""
        _driver(connection).set_authorizer(_authorize)
        add_functions(_driver(connection))

    def free_bytes(self) -> float:
        return shutil.disk_usage(self.path.parent).free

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


@cache
def _temporary_copy(path: Path, _modified: int) -> Path:
    folder = tempfile.mkdtemp(prefix="bendpoint-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with (
        closing(sqlite3.connect(path)) as original,
        closing(sqlite3.connect(Path(folder, path.name))) as copy,
    ):
        original.backup(copy)
    return Path(folder, path.name)


def _succeeds(driver: sqlite3.Connection, statement: str) -> bool:
    """Run a statement. False means that another connection's lock is in its way."""
    try:
        driver.execute(statement).fetchall()
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            return False
        raise
    return True


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def _authorize(action: int, subject: str | None, *_: str | None) -> int:
    writes = action == sqlite3.SQLITE_PRAGMA and str(subject).lower() not in _READING_PRAGMAS
    return sqlite3.SQLITE_DENY if writes or action == sqlite3.SQLITE_ATTACH else sqlite3.SQLITE_OK
