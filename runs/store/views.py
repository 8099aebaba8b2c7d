"""Making Bendpoint's views without harm to what a user has added to the database."""

from sqlalchemy import Connection, delete, insert, inspect, select

from ...calibration.support.errors import InputError
from .backends import backend_of
from .schema.bookkeeping import own_views


def names_in_use(connection: Connection) -> set[str]:
    """The names of all tables, views and indexes, in lower case."""
    return {name.lower() for name in backend_of(connection).names(connection)}


def is_taken(connection: Connection, name: str, by_plugin: bool) -> bool:
    """Whether the name belongs to something other than an earlier form of the same view."""
    if name not in names_in_use(connection):
        return False
    owner = connection.scalar(select(own_views.c.plugin).filter_by(view=name))
    return owner is None or bool(owner) != by_plugin or name not in inspect(connection).get_view_names()


def make_view(connection: Connection, name: str, query: str, plugin: str = "") -> None:
    """Create a view or replace Bendpoint's earlier one, keeping its grants and the views built on it."""
    if is_taken(connection, name, bool(plugin)):
        needs = f"the plug-in {plugin}" if plugin else "this release of Bendpoint"
        raise InputError(
            f"{backend_of(connection).name}: {needs} needs the name {name!r} for a view, but a table or view "
            "there has it, so the database was left as it is; rename that one, or name another with --db"
        )
    backend_of(connection).replace_view(connection, name, query)
    connection.execute(delete(own_views).filter_by(view=name))
    connection.execute(insert(own_views).values(view=name, plugin=plugin))
