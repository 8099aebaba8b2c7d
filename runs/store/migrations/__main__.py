"""Write the next migration, from the difference between the last one and the table definitions."""

import sys

from alembic import command
from sqlalchemy import create_engine

from . import configuration, revisions

with create_engine("sqlite://").begin() as connection:
    config = configuration(connection)
    command.upgrade(config, "head")
    command.revision(config, sys.argv[1], autogenerate=True, rev_id=f"{len(revisions()) + 1:04}")
