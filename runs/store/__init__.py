"""The database of rules and results, in SQLite or PostgreSQL."""

from .database import Store

__all__ = ["Store"]
