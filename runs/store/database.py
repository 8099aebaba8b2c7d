"""Opening a store, and its transactions."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from sqlalchemy import Connection, inspect, text
from sqlalchemy.exc import DBAPIError

from ...calibration.errors import InputError
from ..defaults import default_database
from .postgresql import PostgresqlServer
from .schema import REVISION, VERSION_TABLE, VIEWS, metadata
from .sqlite import SqliteFile

if TYPE_CHECKING:
    import pandas as pd

Database: TypeAlias = "str | PathLike[str] | Store | None"
Parameters = Mapping[str, Any] | None

_FIXES = {
    "full": "free some space, or store less with --no-people",
    "I/O error": "check that the disk has room, or store less with --no-people",
    "locked": "close the other program that is using it",
    "malformed": "restore it from a copy, or name a new file with --db",
}
_WRITE_REFUSALS = ("readonly", "read-only", "authoriz", "is a view", "within a transaction")


class Store:
    """A database of rules and runs. It is made by the first write, and holds no connection between uses."""

    def __init__(self, db: Database = None) -> None:
        self.backend = db.backend if isinstance(db, Store) else _backend(str(db or default_database()))
        self.name = self.backend.name

    def __repr__(self) -> str:
        return f"Store({self.name!r})"

    def exists(self) -> bool:
        """Whether it has been made. An older one is upgraded, and one that is not ours is refused."""
        if not self.backend.exists():
            return False
        with self.reading() as connection:
            revision = self._revision(connection)
        if revision not in (None, REVISION):
            with self.writing():
                pass
        return revision is not None

    def require(self) -> None:
        if not self.exists():
            raise InputError(f"{self.name}: there is no database yet; `bendpoint run` makes it")

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent, read-only look at a store that exists."""
        with self._reported(), self.backend.engine.connect() as connection:
            self.backend.begin_reading(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction, kept whole or not at all. Other writers wait their turn."""
        self.backend.exists()
        self.backend.check_writable()
        with self._reported(), self.backend.engine.connect() as connection:
            connection.info["backend"] = self.backend
            self.backend.begin_writing(connection)
            if self._revision(connection) != REVISION:
                self._upgrade(connection)
                connection.commit()  # so that a half-written first run still leaves a file known as ours
                self.backend.begin_writing(connection)
            yield connection
            connection.commit()

    @contextmanager
    def rows(
        self, query: str, params: Parameters = None
    ) -> Iterator[tuple[list[str], Iterator[Sequence[Any]]]]:
        """The columns and rows of one statement that only reads. `params` fill its `:name` places."""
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
                yield list(result.keys()), iter(result)
            except DBAPIError as error:
                raise self._bad_query(_first_line(error)) from None

    def frame(self, query: str, params: Parameters = None) -> "pd.DataFrame":
        import pandas as pd

        with self.rows(query, params) as (columns, rows):
            return pd.DataFrame.from_records(list(map(tuple, rows)), columns=columns, coerce_float=True)

    def views(self) -> list[str]:
        """What users may query: the views, and the tables of rules."""
        return sorted([*VIEWS, *(table.name for table in metadata.tables.values() if table.comment)])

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

    def _upgrade(self, connection: Connection) -> None:
        from . import migrations

        revision = self._revision(connection)
        if revision not in (None, *migrations.revisions()):
            raise InputError(
                f"{self.name}: its schema ({revision}) is from a newer Bendpoint, so it was left as it is; "
                "upgrade Bendpoint, or name another database with --db"
            )
        migrations.upgrade(connection)

    def _bad_query(self, cause: str) -> InputError:
        fix = f"check it against the views: {', '.join(self.views())}"
        if any(sign in cause for sign in _WRITE_REFUSALS):
            fix = "queries here only read, so edit rules with the sqlite3 or psql shell"
        elif "one statement" in cause or "multiple commands" in cause:
            fix = "give one statement"
        return InputError(f"{self.name}: the query failed ({cause}); {fix}")

    @contextmanager
    def _reported(self) -> Iterator[None]:
        driver = self.backend.engine.dialect.loaded_dbapi
        try:
            yield
        except (DBAPIError, driver.Error) as error:
            cause = _first_line(error)
            fix = next((fix for sign, fix in _FIXES.items() if sign in cause), "check --db")
            raise InputError(f"{self.name}: {cause}. Earlier runs are unchanged; {fix}") from None


def _first_line(error: Exception) -> str:
    return str(getattr(error, "orig", error)).strip().partition("\n")[0].rstrip(".")


def _backend(location: str) -> SqliteFile | PostgresqlServer:
    scheme, is_url, rest = location.partition("://")
    if is_url and scheme.partition("+")[0] in ("postgresql", "postgres"):
        return PostgresqlServer(location)
    if is_url and scheme == "sqlite":
        return SqliteFile(rest.removeprefix("/") or ":memory:")
    if is_url or "password=" in location or location.startswith(("postgresql:", "postgres:")):
        raise InputError("--db: give the path of a SQLite file, or a URL that starts with postgresql://")
    return SqliteFile(location)
