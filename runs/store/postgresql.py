"""A store on a PostgreSQL server. Its password is never part of a name or a message."""

from collections.abc import Sequence
from typing import Any, cast

from sqlalchemy import URL, Connection, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError

from ...calibration.errors import InputError

_WRITE_LOCK = int.from_bytes(b"bendpnt")  # any number that other programs are unlikely to lock
_FORM = "write it as postgresql://user:password@host:port/database, with %40 for an @ in the password"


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

    def exists(self) -> bool:
        return True

    def check_writable(self) -> None:
        """Only the server can tell, when the time comes."""

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")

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
