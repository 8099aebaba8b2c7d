"""Alembic runs this file by its path, so it cannot use relative imports."""

from importlib import import_module

from alembic import context

schema = import_module("bendpoint.runs.store.schema")

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=schema.metadata,
    version_table=schema.VERSION_TABLE,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
