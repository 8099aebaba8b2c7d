"""A scenario's delay, how the provisions of a run's package combine, and runs of finances only."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

# Each table's key after `run_id`, and its other columns.
NEW_TABLES = {
    "stored_run_rule_variants": (
        {"first_year": sa.BigInteger, "reader": sa.Text, "rule": sa.Text, "year": sa.BigInteger},
        {"value": sa.Double, "choice": sa.Text},
    ),
    "stored_replacements": (
        {"earlier": sa.Text, "later": sa.Text, "replaced_rules": sa.Text},
        {"year": sa.BigInteger, "colliding_rules": sa.Text, "took_effect": sa.Boolean},
    ),
}


def upgrade() -> None:
    op.add_column("scenarios", sa.Column("delay", sa.Integer, nullable=False, server_default="0"))
    op.add_column(
        "stored_runs", sa.Column("finances_only", sa.Boolean, nullable=False, server_default=sa.false())
    )
    for table, (key, values) in NEW_TABLES.items():
        op.create_table(
            table,
            sa.Column("run_id", sa.Integer, primary_key=True, autoincrement=False),
            *(sa.Column(name, kind, primary_key=True) for name, kind in key.items()),
            *(sa.Column(name, kind) for name, kind in values.items()),
            sqlite_with_rowid=False,
        )
