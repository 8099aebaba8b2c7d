"""The first schema."""

from importlib import import_module

from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    import_module("bendpoint.runs.store.schema").metadata.create_all(op.get_bind())
