"""The store's own tables and views. A change here needs a migration: see `migrations/__init__.py`."""

from . import bookkeeping, distribution, experiments, inputs, outcomes, risk  # noqa: F401  (they declare tables)
from .registry import RESULT_TABLES, VIEWS, metadata

REVISION = "0006"  # the newest migration, known here so that opening a database need not load Alembic
VERSION_TABLE = "bendpoint_version"

__all__ = ["RESULT_TABLES", "REVISION", "VERSION_TABLE", "VIEWS", "metadata"]
