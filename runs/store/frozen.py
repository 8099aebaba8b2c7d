"""Each run's own copy of its rules, and of the data that its scenario attached."""

import pandas as pd
from sqlalchemy import Connection, delete, insert, select, union

from ...calibration.attachments import NO_ATTACHMENTS, Attachments
from ...institutions.rules import Change, Rules
from .results import insert_results
from .schema.inputs import attachments, run_rules, runs, scenarios


def value_columns(value: float | str) -> dict[str, float | str | None]:
    """A value as tables hold it: a number in `value`, or a word in `choice`."""
    return {"value": None, "choice": value} if isinstance(value, str) else {"value": value, "choice": None}


def freeze_rules(connection: Connection, run_id: int, rules: Rules) -> None:
    rows = [{"rule": each.rule, "year": each.year} | value_columns(each.value) for each in rules.changes()]
    insert_results(connection, run_id, {"run_rules": pd.DataFrame(rows)})
    save_attachments(connection, rules.attached)


def frozen_rules(connection: Connection, run_id: int) -> Rules:
    rows = connection.execute(
        select(run_rules).where(run_rules.c.run_id == run_id).order_by(run_rules.c.year)
    )
    changes = [Change(row.rule, row.year, row.choice or row.value) for row in rows]
    digest = connection.scalar(select(runs.c.attachments_digest).where(runs.c.run_id == run_id))
    return Rules(changes, attached=load_attachments(connection, digest))


def save_attachments(connection: Connection, attached: Attachments) -> None:
    known = select(attachments.c.digest).where(attachments.c.digest == attached.digest)
    if attached and not connection.scalar(known):
        connection.execute(insert(attachments).values(digest=attached.digest, content=attached.to_bytes()))


def load_attachments(connection: Connection, digest: str | None) -> Attachments:
    if not digest:
        return NO_ATTACHMENTS
    content = select(attachments.c.content).where(attachments.c.digest == digest)
    return Attachments.from_bytes(connection.execute(content).scalar_one())


def drop_unused_attachments(connection: Connection) -> None:
    used = union(select(runs.c.attachments_digest), select(scenarios.c.attachments_digest))
    connection.execute(delete(attachments).where(attachments.c.digest.not_in(used)))
