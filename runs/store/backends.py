"""Which kind of database a location names."""

from sqlalchemy import Connection

from ...calibration.support.errors import InputError
from .postgresql import PostgresqlServer
from .sqlite import SqliteFile

Backend = SqliteFile | PostgresqlServer


def backend_at(location: str) -> Backend:
    scheme, is_url, rest = location.partition("://")
    if is_url and scheme.partition("+")[0] in ("postgresql", "postgres"):
        return PostgresqlServer(location)
    if is_url and scheme == "sqlite":
        return SqliteFile(rest.removeprefix("/") or ":memory:")
    if is_url or "password=" in location or location.startswith(("postgresql:", "postgres:")):
        raise InputError("--db: give the path of a SQLite file, or a URL that starts with postgresql://")
    return SqliteFile(location)


def backend_of(connection: Connection) -> Backend:
    """The backend of a connection that `Store.reading` or `Store.writing` gave."""
    return connection.info["backend"]
