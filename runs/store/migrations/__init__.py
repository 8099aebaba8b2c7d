"""Alembic migrations, which the store applies by itself before it writes.

After changing `schema/`, run `python -m bendpoint.runs.store.migrations "what changed"`, read the
file that it writes, and raise `schema.REVISION`. Views hold no data, so no migration mentions them:
they are dropped before an upgrade and made afresh after it. A changed view still needs a revision.
"""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from ..schema import VIEWS

_FOLDER = Path(__file__).parent


def configuration(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


def revisions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory(_FOLDER).walk_revisions()]


def upgrade(connection: Connection) -> None:
    """Bring an empty or older database up to date, within the caller's transaction."""
    for name in reversed(VIEWS):
        connection.exec_driver_sql(f"DROP VIEW IF EXISTS {name}")
    command.upgrade(configuration(connection), "head")
    for name, view in VIEWS.items():
        connection.exec_driver_sql(f"CREATE VIEW {name} AS {view.query}")
