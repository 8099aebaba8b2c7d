"""A database of an earlier release opens whole, with all that its user added to it."""

import lzma
import os
import signal
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from dataclasses import astuple, replace

import pytest
from alembic import command
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import Column, Integer, MetaData, create_engine, inspect, select

from bendpoint.institutions.rules import Change, current_law
from bendpoint.runs import InputError, label_run, list_runs, list_scenarios, sql, stored_run
from bendpoint.runs.scenarios import load_scenario, stored
from bendpoint.runs.scenarios.shipped import builtin_definition
from bendpoint.runs.store import migrations, schema
from bendpoint.runs.store.database import Store

USERS_OWN = [
    "CREATE TABLE notes (run_id integer REFERENCES stored_runs (run_id), note text)",
    "INSERT INTO notes VALUES (1, 'for the memo')",
    """CREATE VIEW noted AS SELECT note, fund, label
    FROM notes JOIN summary USING (run_id) JOIN runs USING (run_id)""",
    "CREATE VIEW my_rules AS SELECT scenario, rule, value FROM rule_values",
    "CREATE INDEX late_rules ON rule_values (lower(rule)) WHERE year > 2030",
    "CREATE INDEX by_label ON stored_runs (label DESC)",
]
TRIGGER = "CREATE TRIGGER noting_{0} AFTER UPDATE ON {0} BEGIN INSERT INTO notes VALUES (2, 'changed'); END"
# Kills itself at a statement of the upgrade. With a tiny cache, SQLite has changed the file itself by then.
KILLED_AT = """
import os, sys
from sqlalchemy import Engine, event
from bendpoint.runs.store.database import Store

@event.listens_for(Engine, "before_cursor_execute")
def kill(connection, cursor, statement, *_):
    if "legacy_alter_table = ON" in statement:
        cursor.execute("PRAGMA cache_size = 1")
    if sys.argv[2] in statement:
        os.kill(os.getpid(), 9)

with Store(sys.argv[1]).writing():
    pass
"""


@pytest.fixture(scope="module")
def released_bytes(shared_data):
    return lzma.decompress((shared_data.parent / "releases/f91bef2/release.db.xz").read_bytes())


@pytest.fixture
def released(released_bytes, tmp_path):
    (tmp_path / "release.db").write_bytes(released_bytes)
    return tmp_path / "release.db"


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.server)])
def in_use(request, released):
    """The released database, or a copy of it on PostgreSQL, with a user's own additions."""
    if request.param == "sqlite":
        script(released, *USERS_OWN, TRIGGER.format("rule_values"), TRIGGER.format("stored_runs"))
        return released
    url = request.getfixturevalue("postgresql")
    copy_to_server(released, url)
    script(url, *USERS_OWN, "GRANT SELECT ON ALL TABLES IN SCHEMA public TO pg_monitor")
    return url


def engine(db):
    return Store(db).backend.engine


def script(db, *statements):
    """Run statements as another client would, with no upgrade."""
    with engine(db).begin() as connection:
        results = [connection.exec_driver_sql(statement) for statement in statements]
        return [tuple(row) for row in results[-1]] if results[-1].returns_rows else None


def copy_to_server(file, url):
    with create_engine(f"sqlite:///{file}").connect() as source, engine(url).begin() as target:
        command.upgrade(migrations.configuration(target), "0001")
        tables = MetaData()
        tables.reflect(source)
        for table in tables.tables.values():
            if table.name != schema.VERSION_TABLE and (rows := source.execute(select(table)).all()):
                columns = dict(zip(table.columns.keys(), zip(*rows, strict=True), strict=True))
                Store(url).backend.insert(target, table.name, columns)
        for (view,) in source.exec_driver_sql("SELECT sql FROM sqlite_master WHERE type = 'view'"):
            target.exec_driver_sql(view)


def contents(db, like=None):
    """The columns and rows of each view and each table that users may query; or only those of `like`."""
    found = {}
    with engine(db).connect() as connection:
        inspector = inspect(connection)
        tables = [
            name for name in inspector.get_table_names() if not name.startswith(("stored_", "bendpoint_"))
        ]
        for name in like or [*inspector.get_view_names(), *tables]:
            result = connection.exec_driver_sql(f"SELECT * FROM {name}")
            width = len(like[name][0]) if like else None  # a released view may gain columns only at its end
            found[name] = list(result.keys())[:width], Counter(row[:width] for row in result)
    return found


def users_objects(db):
    if isinstance(db, str):
        grants = "SELECT table_name, privilege_type FROM information_schema.table_privileges"
        indexes = "SELECT indexname, indexdef FROM pg_indexes WHERE indexname IN ('late_rules', 'by_label')"
        return set(script(db, f"{grants} WHERE grantee = 'pg_monitor' UNION {indexes}"))
    return set(
        script(db, "SELECT name, sql FROM sqlite_master WHERE type IN ('index', 'trigger') AND sql <> ''")
    )


def revision(db):
    return script(db, f"SELECT * FROM {schema.VERSION_TABLE}")[0][0]


@pytest.mark.shared
@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")
def test_the_released_database_is_upgraded_whole_even_if_killed_midway(in_use):
    before, objects = contents(in_use), users_objects(in_use)
    assert len(before["people"][1]) > 10_000
    assert len(before["noted"][1]) == 3
    for statement in "either_value_or_choice_is_set", 'VIEW "summary"', 'VIEW "new_fund_years"':
        killed = subprocess.run([sys.executable, "-c", KILLED_AT, in_use, statement], check=False)
        assert killed.returncode == -signal.SIGKILL
    assert list(list_runs(db=in_use).run_id) == [1, 2, 3, 4, 5, 6, 7]
    assert stored_run(1, db=in_use).rules.choice("responses") == "none"
    assert (revision(in_use), contents(in_use)) == ("0001", before)  # reading has left it as it was
    label_run(7, list_runs(db=in_use).label.fillna("")[6], db=in_use)
    script(in_use, "DELETE FROM notes WHERE note = 'changed'")
    assert revision(in_use) == schema.REVISION
    before["run_rules"][1].update(script(in_use, "SELECT * FROM run_rules WHERE rule = 'responses'"))
    assert contents(in_use, before) == before
    assert users_objects(in_use) >= objects


@pytest.mark.shared
def test_an_upgrade_that_cannot_finish_changes_nothing(in_use, monkeypatch):
    monkeypatch.setitem(schema.VIEWS, "noted", schema.registry.SqlView("SELECT 1 AS ours", ""))
    before, objects = contents(in_use), users_objects(in_use)
    with pytest.raises(InputError, match="this release of Bendpoint needs the name 'noted'"):
        list_runs(db=in_use)
    assert (revision(in_use), contents(in_use), users_objects(in_use)) == ("0001", before, objects)


@pytest.mark.shared
def test_released_runs_and_edits_mean_what_they_did(released):
    assert set(list_scenarios(db=released).query("edited").scenario) == {"package", "personal-accounts"}
    assert load_scenario("personal-accounts", released).rules.account_rate[2030] == 0.03
    assert load_scenario(db=released).rules.digest() == current_law().digest()
    assert [stored_run(number, db=released).edited for number in (1, 2)] == ["", None]
    for number in range(1, 8):
        done = stored_run(number, db=released)
        for row in done.table("run_rules").itertuples():
            is_choice = isinstance(row.choice, str)
            kept = (
                done.rules.choice(row.rule, row.year) if is_choice else done.rules.series[row.rule][row.year]
            )
            assert kept == (row.choice if is_choice else row.value), row


@pytest.mark.shared
def test_rows_that_fail_the_new_checks_are_kept(released):
    script(
        released,
        "UPDATE rule_values SET adds = 'false' WHERE rule = 'second_band_rate' AND scenario = 'package'",
        "UPDATE rule_values SET year = 'soon' WHERE scenario = 'new-fund' AND rule = 'horizon_year'",
    )
    count = script(released, "SELECT count(*) FROM rule_values")
    assert not any(c.add for c in load_scenario("package", released).changes if c.rule == "second_band_rate")
    with pytest.raises(InputError, match=r"scenario new-fund, rule_values id .* whole numbers"):
        load_scenario("new-fund", released)
    assert script(released, "SELECT count(*) FROM rule_values") == count


@pytest.mark.shared
def test_a_query_leaves_a_released_database_as_it_is(released, released_bytes, bendpoint):
    assert "current-law" in bendpoint("sql", "SELECT scenario, finances_only FROM runs", "--db", released).out
    assert released.read_bytes() == released_bytes


@pytest.mark.shared
def test_a_released_database_that_cannot_be_written_is_read_as_it_is(released, released_bytes, monkeypatch):
    monkeypatch.setattr(os, "access", lambda _, mode: mode != os.W_OK)  # a file's mode would not stop root
    assert len(stored_run(4, db=released).table("new_fund_years")) > 75
    assert list(sql("SELECT DISTINCT plugins FROM runs", db=released).plugins) == [""]
    assert released.read_bytes() == released_bytes


def test_a_migration_that_rebuilds_a_table_keeps_its_options_and_counter(db, store_run):
    store_run(db, seed=2, people=1)
    script(db, *USERS_OWN, "DELETE FROM stored_runs WHERE run_id = 2")
    before, objects = contents(db), users_objects(db)
    with Store(db).writing() as connection, migrations.keeping_sqlite_objects(connection):
        for table in "stored_runs", "stored_people":
            with Operations(MigrationContext.configure(connection)).batch_alter_table(
                table, recreate="always"
            ) as batch:
                batch.add_column(Column("later", Integer))
    assert (contents(db), users_objects(db)) == (before, objects)
    assert store_run(db, seed=3, people=1).id == 3
    with closing(sqlite3.connect(db)) as connection, pytest.raises(sqlite3.OperationalError, match="rowid"):
        connection.execute("SELECT rowid FROM stored_people")


def test_a_run_has_current_laws_value_for_a_rule_added_since(db):
    script(db, "DELETE FROM stored_run_rules WHERE rule IN ('spouse_share', 'benefits_paid', 'inflation')")
    rules = stored_run(1, db=db).rules
    assert rules.spouse_share[2030] == 0.5  # section 202(b)(2)
    assert rules.inflation[2050] == current_law().inflation[2050]


def test_current_law_follows_a_new_release_but_keeps_its_edits(db, store_run, monkeypatch):
    shipped = builtin_definition("current-law")
    older = [
        value._replace(change=replace(value.change, value=0.4))
        if value.change.rule == "child_share"
        else value
        for value in shipped.values
        if value.change.rule != "spouse_share"
    ]

    def rules_after(*edits):
        with Store(db).writing() as connection:
            stored.replace_definition(connection, replace(shipped, values=tuple(older)))
        script(db, *edits, "SELECT 1")
        with monkeypatch.context() as later:  # a later release's class has more fields, and prints otherwise
            later.setattr(Change, "__repr__", lambda change: repr((*astuple(change), "new")))
            rules = store_run(db, seed=2, people=1).rules
        return [rules.series[name][2030] for name in ("child_share", "spouse_share", "payroll_tax_rate")]

    assert rules_after() == [0.5, 0.5, 0.124]
    edit = "UPDATE rule_values SET value = 0.144 WHERE rule = 'payroll_tax_rate' AND year = 2027"
    assert rules_after(edit)[1:] == [0.5, 0.144]
