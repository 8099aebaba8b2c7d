"""Opening a store, and its transactions."""

import pickle
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from os import PathLike
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING, Any, TypeAlias

from sqlalchemy import Connection, CursorResult, inspect, select, text
from sqlalchemy.exc import DBAPIError, StatementError

from ...calibration.files.formats.text import printable
from ...calibration.support.errors import InputError
from ...calibration.support.remarks import remark
from .backends import Backend, backend_at
from .defaults import default_database
from .functions import SIGNATURES
from .postgresql import PostgresqlServer
from .schema import REVISION, VERSION_TABLE, VIEWS, metadata
from .schema.bookkeeping import own_views
from .schema.inputs import runs
from .sqlite import SqliteFile

if TYPE_CHECKING:
    import pandas as pd

Parameters = Mapping[str, Any] | None

_FIXES = {
    "full": "free some space, or store less with --no-people",
    "I/O error": "check that the disk has room, or store less with --no-people",
    "locked": "close the other program that is using it",
    "malformed": "restore it from a copy, or name a new file with --db",
    "already exists": "rename your own table or index of that name",
    "must be owner": "let its owner store a run in it, which brings it up to date",
    "depend on it": "drop your own views on that one, and make them again afterwards",
}
_WRITE_REFUSALS = ("readonly", "read-only", "authoriz", "is a view", "within a transaction")
_RUNS_NAMED = 10
_ROWS_AT_ONCE = 10_000
_BYTES_IN_MEMORY = 32_000_000  # a larger result waits for its reader in a temporary file


class Store:
    """A database of rules and runs. It is made by the first write, and holds no connection between uses."""

    def __init__(self, db: "Database" = None) -> None:
        self.backend: Backend = db.backend if isinstance(db, Store) else backend_at(_location(db))
        self.name = self.backend.name
        self._reads_on_trial = False  # whether each look at a server upgrades it, and then rolls that back

    def __repr__(self) -> str:
        return f"Store({self.name!r})"

    def exists(self) -> bool:
        """Whether it has been made. One that is not ours is refused.

        An older one is left as it is until something is written, and meanwhile is read as if upgraded.
        """
        self._use_original()
        if not self.backend.exists():
            return False
        with self.reading() as connection:
            revision = self._revision(connection)
        if revision not in (None, REVISION):
            self._check_known(revision)
            if isinstance(self.backend, SqliteFile):
                self.backend.use_copy()
                with self._transaction():
                    pass
            else:
                self._reads_on_trial = True
        return revision is not None

    def _use_original(self) -> None:
        self._reads_on_trial = False
        if isinstance(self.backend, SqliteFile):
            self.backend.use_original()

    def require(self) -> None:
        if not self.exists():
            raise InputError(f"{self.name}: there is no database yet; `bendpoint run` makes it")

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent, read-only look at a store that exists. In SQLite, writers wait until it ends."""
        with self._connected() as connection:
            if self._reads_on_trial:
                self.backend.begin_writing(connection)
                self._upgrade(connection, self._revision(connection))
                connection.exec_driver_sql("SET TRANSACTION READ ONLY")
            else:
                self.backend.begin_reading(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction, kept whole or not at all. Other writers wait their turn."""
        self._use_original()
        self.backend.exists()
        self.backend.check_writable()
        with self._transaction() as connection:
            yield connection

    @contextmanager
    def rows(
        self, query: str, most: int | None = None
    ) -> Iterator[tuple[list[str], Iterator[Sequence[Any]]]]:
        """The columns and rows of one statement that only reads.

        The database is let go before the first row is given, so a slow reader keeps no writer waiting.
        """
        with SpooledTemporaryFile(_BYTES_IN_MEMORY) as spool:
            with self._result(query, None) as result:
                columns, rows, batches = list(result.keys()), map(tuple, islice(result, most)), 0
                while batch := list(islice(rows, _ROWS_AT_ONCE)):
                    pickle.dump(batch, spool)
                    batches += 1
            spool.seek(0)
            yield columns, (row for _ in range(batches) for row in pickle.load(spool))

    def frame(self, query: str, params: Parameters = None) -> "pd.DataFrame":
        """The result of one statement that only reads. `params` fill its `:name` places."""
        import pandas as pd

        with self._result(query, params) as result:
            columns, rows = list(result.keys()), list(map(tuple, result.fetchall()))
        return pd.DataFrame.from_records(rows, columns=columns, coerce_float=True)

    def views(self) -> list[str]:
        """What users may query: the views, those that plug-ins left included, and the tables of rules."""
        names = {*VIEWS, *(table.name for table in metadata.tables.values() if table.comment)}
        if self.exists():
            with self.reading() as connection:
                names.update(connection.scalars(select(own_views.c.view)))
        return sorted(names)

    def note_edited_runs(self, among: Collection[Any] | None = None) -> None:
        """Tell the user which runs, of these or of all, were made with rules that were edited in SQL."""
        with self.reading() as connection:
            found = connection.execute(select(runs.c.run_id, runs.c.edited).where(runs.c.edited != "")).all()
        for names in dict.fromkeys(row.edited for row in found):
            ids = sorted(row.run_id for row in found if row.edited == names)
            if ids := [str(number) for number in ids if among is None or number in among]:
                listed = ", ".join(ids[:_RUNS_NAMED]) + " and others" * (len(ids) > _RUNS_NAMED)
                remark(f"{printable(names)} had been edited in SQL for run{'s' * (len(ids) > 1)} {listed}.")

    @contextmanager
    def _result(self, query: str, params: Parameters) -> Iterator[CursorResult[Any]]:
        self.require()
        with self.reading() as connection:
            self.backend.guard(connection)
            try:
                if params:
                    result = connection.execute(text(query), params)
                else:
                    result = connection.exec_driver_sql(query, execution_options={"no_parameters": True})
                if not result.returns_rows:
                    raise InputError(f"{self.name}: the query gives no table; write one SELECT statement")
                yield result
                return
            except (StatementError, OverflowError, UnicodeError, OSError) as error:
                cause = _cause(error)
        raise self._bad_query(cause)

    @contextmanager
    def _transaction(self) -> Iterator[Connection]:
        with self._connected() as connection:
            self.backend.begin_writing(connection)
            if (revision := self._revision(connection)) != REVISION:
                if revision is None and isinstance(self.backend, SqliteFile):
                    self._lay_out(connection, self.backend)
                else:
                    self._upgrade(connection, revision)
                connection.commit()  # so that a half-written first run still leaves a file known as ours
                self.backend.begin_writing(connection)
            yield connection
            connection.commit()

    def _lay_out(self, connection: Connection, file: SqliteFile) -> None:
        """Migrations make every new file alike, so a dump of the first spares the others Alembic."""
        from . import cache

        if (statements := cache.fetch("schema", REVISION)) is None:
            self._upgrade(connection, None)
            cache.keep("schema", REVISION, file.dump(connection))
        else:
            for statement in statements:
                connection.exec_driver_sql(statement)

    def _upgrade(self, connection: Connection, revision: str | None) -> None:
        from . import migrations

        self._check_known(revision)
        migrations.upgrade(connection)

    @contextmanager
    def _connected(self) -> Iterator[Connection]:
        """A connection whose errors reach the user as one line."""
        driver = self.backend.engine.dialect.loaded_dbapi
        try:
            with self.backend.connected() as connection:
                connection.info["backend"] = self.backend
                yield connection
        except (DBAPIError, driver.Error) as error:
            cause = _cause(error)
            fix = next((fix for sign, fix in _FIXES.items() if sign in cause), "check --db")
            raise InputError(f"{self.name}: {cause}. Earlier runs are unchanged; {fix}") from None
        except UnicodeEncodeError as error:
            raise InputError(f"{self.name}: cannot hold {error.object!a}, which is not valid text") from None

    def _revision(self, connection: Connection) -> str | None:
        inspector = inspect(connection)
        if inspector.has_table(VERSION_TABLE):
            return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()
        theirs = {*inspector.get_table_names(), *inspector.get_view_names()}
        if isinstance(self.backend, PostgresqlServer):  # where a database is often shared
            theirs &= {*metadata.tables, *VIEWS}
        if theirs:
            raise InputError(
                f"{self.name}: not a Bendpoint database (its table {min(theirs)!r} is another program's), "
                "so it was left as it is; name another with --db"
            )
        return None

    def _check_known(self, revision: str | None) -> None:
        from . import migrations

        if revision not in (None, *migrations.revisions()):
            raise InputError(
                f"{self.name}: its schema ({revision}) is from a newer Bendpoint, so it was left as it is; "
                "upgrade Bendpoint, or name another database with --db"
            )

    def _bad_query(self, cause: str) -> InputError:
        if any(sign in cause for sign in _WRITE_REFUSALS):
            fix = "queries here only read, so edit rules with the sqlite3 or psql shell"
        elif "function" in cause or "user-defined aggregate" in cause:
            fix = f"besides the database's own functions, SQLite has {SIGNATURES}, all of numbers"
        elif "one statement" in cause or "multiple commands" in cause:
            fix = "give one statement"
        else:
            fix = f"check it against the views: {', '.join(self.views())}"
        return InputError(f"{self.name}: the query failed ({cause}); {fix}")


Database: TypeAlias = str | PathLike[str] | Store | None


def _location(db: str | PathLike[str] | None) -> str:
    return str(db.__fspath__() if isinstance(db, PathLike) else db or default_database())


def _cause(error: Exception) -> str:
    """The first line of the driver's message. SQLite reports Ctrl-C as an error, which is turned back."""
    original = getattr(error, "orig", None) or error
    if getattr(original, "sqlite_errorname", "") == "SQLITE_INTERRUPT":
        raise KeyboardInterrupt from None
    return str(original).strip().partition("\n")[0].rstrip(".")
