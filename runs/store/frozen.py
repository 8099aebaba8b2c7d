"""Each run's own copy of its rules, and of the data that its scenario attached."""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Connection, Row, delete, insert, select, union

from ...calibration.people.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import YEARS
from ...institutions.rules import Change, Rules, catalog, current_law_changes
from ...institutions.rules.packages import Package, Variant
from ...institutions.rules.rule import Replacement
from .results import insert_results
from .schema.inputs import attachments, replacements, run_rule_variants, run_rules, runs, scenarios
from .schema.inputs import rules as rules_table


def value_columns(value: float | str) -> dict[str, float | str | None]:
    """A value as tables hold it: a number in `value`, or a word in `choice`."""
    return {"value": None, "choice": value} if isinstance(value, str) else {"value": value, "choice": None}


def freeze_rules(connection: Connection, run_id: int, rules: Rules) -> None:
    tables = {"run_rules": pd.DataFrame(map(_row, rules.changes()))}
    if isinstance(rules, Package):
        # Every variant keeps the horizon, so that one with no values of its own still has a row.
        tables["run_rule_variants"] = pd.DataFrame(
            key._asdict() | _row(change)
            for key, own in rules.variants.items()
            for change in own.changes()
            if own.differs(change.rule, rules) or change.rule == "horizon_year"
        )
        tables["replacements"] = pd.DataFrame(rules.replacements)
    insert_results(connection, run_id, tables)
    save_attachments(connection, rules.attached)


def _row(change: Change) -> dict[str, Any]:
    return {"rule": change.rule, "year": change.year} | value_columns(change.value)


def frozen_rules(connection: Connection, run_id: int) -> Rules:
    """A run's rules. One that was added since has current law's value, unless a migration gave it another."""
    rows = connection.execute(select(run_rules).filter_by(run_id=run_id).order_by(run_rules.c.year))
    changes = [_change(row) for row in rows]
    foreign = {change.rule for change in changes if not _is_valid(change)}
    known = [change for change in changes if change.rule not in foreign]
    kept = {change.rule for change in known}
    known += [change for change in current_law_changes() if change.rule not in kept]
    digest = connection.scalar(select(runs.c.attachments_digest).where(runs.c.run_id == run_id))
    found = _with_variants(connection, run_id, known, load_attachments(connection, digest))
    if not foreign:
        return found
    records = connection.execute(select(rules_table).where(rules_table.c.rule.in_(foreign))).all()
    return _WithForeignRules(found, [change for change in changes if change.rule in foreign], records)


def _with_variants(
    connection: Connection, run_id: int, changes: Sequence[Change], attached: Attachments
) -> Rules:
    own: dict[Variant, list[Change]] = {}
    rows = select(run_rule_variants).filter_by(run_id=run_id).order_by(run_rule_variants.c.year)
    for row in connection.execute(rows):
        own.setdefault(Variant(row.first_year, row.reader), []).append(_change(row))
    if not own:
        return Rules(changes, attached=attached)
    variants = {}
    for key, steps in own.items():
        valid = [change for change in steps if _is_valid(change)]
        named = {change.rule for change in valid}
        variants[key] = Rules([*valid, *(each for each in changes if each.rule not in named)], None, attached)
    records = connection.execute(select(*replacements.c[*Replacement._fields]).filter_by(run_id=run_id))
    return Package(variants, [Replacement(*record) for record in records])


def _change(row: Row[Any]) -> Change:
    return Change(row.rule, row.year, row.choice or row.value)


def _is_valid(change: Change) -> bool:
    """Whether the installed catalog has the rule and allows the value."""
    try:
        catalog()[change.rule].check(change)
    except (KeyError, InputError):
        return False
    return True


class _WithForeignRules(Rules):
    """A run's rules where a plug-in is gone or has changed. They can be read, but not run."""

    def __init__(self, known: Rules, foreign: Sequence[Change], records: Sequence[Row[Any]]) -> None:
        self._known, self._foreign, self.attached = known, foreign, known.attached
        self.replacements = known.replacements
        self._words = {row.rule: row.choices.split(", ") for row in records if row.choices}
        whole_run = {row.rule for row in records if row.dated_by == "whole run"}
        series = {change.rule: np.zeros(YEARS) for change in foreign}
        for change in foreign:
            value = change.value
            if isinstance(value, str):
                words = self._words.setdefault(change.rule, [])
                words += [value] * (value not in words)
                value = words.index(value)
            series[change.rule][0 if change.rule in whole_run else change.year :] = value
        self.series = {**known.series, **series}

    def choice(self, name: str, year: int = -1) -> str:
        if name in self._words:
            return self._words[name][int(self.series[name][year])]
        return self._known.choice(name, year)

    def changes(self) -> list[Change]:
        names = {change.rule for change in self._foreign}
        return [*(change for change in self._known.changes() if change.rule not in names), *self._foreign]

    def digest(self, lives_only: bool = False) -> str:
        return hashlib.sha256(f"{self._known.digest(lives_only)}{self._foreign}".encode()).hexdigest()[:16]


def save_attachments(connection: Connection, attached: Attachments) -> None:
    known = select(attachments.c.digest).where(attachments.c.digest == attached.digest)
    if attached and not connection.scalar(known):
        connection.execute(insert(attachments).values(digest=attached.digest, content=attached.to_bytes()))


def load_attachments(connection: Connection, digest: str | None) -> Attachments:
    if not digest:
        return NO_ATTACHMENTS
    content = connection.scalar(select(attachments.c.content).where(attachments.c.digest == str(digest)))
    if content is None:
        raise InputError(
            f"attachments_digest is {digest!r}, which names no stored files; "
            "set it to '', or run the scenario's file again"
        )
    return Attachments.from_bytes(content)


def drop_unused_attachments(connection: Connection) -> None:
    used = union(select(runs.c.attachments_digest), select(scenarios.c.attachments_digest))
    connection.execute(delete(attachments).where(attachments.c.digest.not_in(used)))
