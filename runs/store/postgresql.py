"""A store on a PostgreSQL server. Its password is never part of a name or a message."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, cast

from sqlalchemy import URL, Connection, NullPool, create_engine, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from ...calibration.support.errors import InputError
from .waiting import QUIET_SECONDS, say_waiting

_WRITE_LOCK = int.from_bytes(b"bendpnt")  # any number that other programs are unlikely to lock
_FORM = "write it as postgresql://user:password@host:port/database, with %40 for an @ in the password"
_CANNOT_REPLACE = "42P16"  # the error of a view whose columns would change
_BLOCKER = """SELECT pid, usename, application_name FROM pg_stat_activity
    WHERE pid = ANY(pg_blocking_pids(:pid)) ORDER BY xact_start"""
_GRANTS = """SELECT format('GRANT %s ON %s TO %s%s', privilege_type, oid::regclass,
        CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class, aclexplode(relacl) WHERE oid = to_regclass(quote_ident(:view))"""


class PostgresqlServer:
    def __init__(self, location: str) -> None:
        try:
            url = make_url(location)
        except (ArgumentError, ValueError):
            url = None
        # An unescaped @ puts the end of the password where the host or database should be.
        if url is None or "@" in f"{url.host}{url.database}" or location.count("@") > 1 + _user_ats(url):
            raise InputError(f"--db: the URL cannot be read; {_FORM}")
        self.name = str(URL.create("postgresql", url.username, None, url.host, url.port, url.database))
        waiting = {} if "connect_timeout" in url.query else {"connect_timeout": 10}
        try:
            self.engine = create_engine(
                url.set(drivername="postgresql+psycopg"), poolclass=NullPool, connect_args=waiting
            )
        except ImportError:
            raise InputError('--db: PostgreSQL needs a driver; pip install "bendpoint[postgresql]"') from None

    @contextmanager
    def connected(self) -> Iterator[Connection]:
        """A connection, and a thread that names the session whose lock holds it up, should one do so."""
        with self.engine.connect() as connection:
            closed, pid = threading.Event(), _driver(connection).info.backend_pid
            threading.Thread(target=self._watch, args=(pid, closed), daemon=True).start()
            try:
                yield connection
            finally:
                closed.set()

    def _watch(self, pid: int, closed: threading.Event) -> None:
        while not closed.wait(QUIET_SECONDS):
            with suppress(DBAPIError), self.engine.connect() as connection:
                if other := connection.execute(text(_BLOCKER), {"pid": pid}).first():
                    who = ", ".join(filter(None, [other.usename, other.application_name]))
                    say_waiting(f"session {other.pid} ({who}) to end its transaction in {self.name}")
                    return

    def exists(self) -> bool:
        return True

    def check_writable(self) -> None:
        """Only the server can tell, when the time comes."""

    def free_bytes(self) -> float:
        """A server does not tell. If its disk fills, the transaction stores nothing."""
        return float("inf")

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")

    def names(self, connection: Connection) -> Sequence[str]:
        """Those of all tables, views, indexes and sequences in the schema."""
        query = (
            "SELECT relname FROM pg_class WHERE relnamespace = quote_ident(current_schema())::regnamespace"
        )
        return connection.exec_driver_sql(query).scalars().all()

    def replace_view(self, connection: Connection, name: str, query: str) -> None:
        """In place if it only gains columns. Otherwise it is made again, with the same grants."""
        execute = connection.execution_options(no_parameters=True).exec_driver_sql
        create = f'CREATE OR REPLACE VIEW "{name}" AS {query}'
        try:
            with connection.begin_nested():
                execute(create)
        except DBAPIError as error:
            if getattr(error.orig, "sqlstate", None) != _CANNOT_REPLACE:
                raise
            grants = connection.scalars(text(_GRANTS), {"view": name}).all()
            for statement in f'DROP VIEW "{name}"', create, *grants:
                execute(statement)

    def guard(self, connection: Connection) -> None:
        """Prepare every statement: then there can be only one, and no COMMIT before a write."""
        _driver(connection).prepare_threshold = 0

    def insert(self, connection: Connection, table: str, columns: dict[str, Sequence[Any]]) -> None:
        names = ", ".join(f'"{name}"' for name in columns)
        with _driver(connection).cursor().copy(f"COPY {table} ({names}) FROM STDIN") as copy:
            for row in zip(*columns.values(), strict=True):
                copy.write_row([_copied(value) for value in row])

    def shrink(self) -> None:
        """The server's own vacuum reclaims the space."""


def _user_ats(url: URL) -> int:
    return (url.username or "").count("@")


def _copied(value: Any) -> Any:
    """NaN is NULL, and a whole float loses the decimal point that an integer column would refuse."""
    if type(value) is not float:
        return value
    return None if value != value else int(value) if value.is_integer() else value


def _driver(connection: Connection) -> Any:
    return cast(Any, connection.connection.driver_connection)
