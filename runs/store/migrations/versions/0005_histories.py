"""Runs from before people responded to reforms."""

from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.execute(
        """INSERT INTO stored_run_rules (run_id, rule, year, choice)
        SELECT run_id, 'responses', 1900, 'none' FROM stored_runs
        WHERE run_id NOT IN (SELECT run_id FROM stored_run_rules WHERE rule = 'responses')"""
    )
