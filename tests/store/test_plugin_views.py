"""What the store does with a plug-in's views and rules, while it is installed and after it is gone."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from bendpoint.institutions import plugins
from bendpoint.runs import (
    InputError,
    Plugin,
    View,
    delete_runs,
    export,
    list_runs,
    list_scenarios,
    sql,
    stored_run,
)
from bendpoint.runs.results.running import workers
from bendpoint.runs.results.running.pooling import _mean
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.store import plugin_views
from bendpoint.runs.store.database import Store

GIFTS = View("gifts", {"year": int}, {"amount": float, "order": str}, "")
TWO_GIFTS = pd.DataFrame({"year": [2030, 2031], "amount": [1.5, 2.5], "order": ["first", "second"]})
SOURCE = """
from pathlib import Path
from bendpoint.runs import Plugin, View
HERE = Path(__file__).parent
GIFTS = View("gifts", {"year": int}, {"amount": float}, "")
PLUGIN = Plugin(HERE / "gift.toml", HERE / "scenarios", views=[GIFTS])
"""
RULES = """
[gift_rate]
description = "The gift."
unit = "fraction"
dated_by = "calendar year"
current_law = 0

[gift_paid]
description = "When it is paid."
unit = "choice"
dated_by = "whole run"
choices = ["early", "late"]
current_law = "early"
"""
GIVING = 'rules.gift_rate = { start = 2030, value = 0.25 }\nrules.gift_paid = "late"'
STORE_RUNS = """
import sys, pandas as pd
from writer import store_run
gifts = {"gifts": pd.DataFrame({"year": [2030], "amount": [7.5]})}
store_run(sys.argv[1], 1, 1, lambda tables: tables | gifts, "giving")
"""


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.server)])
def anywhere(request, tmp_path):
    return tmp_path / "x.db" if request.param == "sqlite" else request.getfixturevalue("postgresql")


@pytest.fixture
def install(monkeypatch):
    """Make the plug-in `gift`, with these views, the only one that is not built in."""
    built_in = plugins.installed()

    def with_views(*views):
        both = (*built_in, plugins.Installed("gift", Plugin(views=views), str(abs(hash(repr(views))))))
        for module in plugins, plugin_views:
            monkeypatch.setattr(module, "installed", lambda: both)
        plugin_views.declared_views.cache_clear()

    yield with_views
    plugin_views.declared_views.cache_clear()


def package_in(folder, source):
    """An environment in which a package with this source is installed as the plug-in `gift`."""
    files = {
        "gift/__init__.py": source,
        "gift/gift.toml": RULES,
        "gift/scenarios/giving.toml": GIVING,
        "gift-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: gift\nVersion: 1\n",
        "gift-1.dist-info/entry_points.txt": "[bendpoint.plugins]\ngift = gift:PLUGIN\n",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), str(Path(__file__).parent)])}


@pytest.fixture(scope="module")
def written_with_plugin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gift")
    subprocess.run(
        [sys.executable, "-c", STORE_RUNS, folder / "x.db"], env=package_in(folder, SOURCE), check=True
    )
    return (folder / "x.db").read_bytes()


@pytest.fixture
def orphaned(written_with_plugin, tmp_path):
    """A database with a run of a plug-in that is not installed here."""
    (tmp_path / "x.db").write_bytes(written_with_plugin)
    return tmp_path / "x.db"


def execute(db, statement):
    with Store(db).writing() as connection:
        connection.exec_driver_sql(statement)


def test_a_view_is_empty_until_a_run_fills_it(anywhere, install, store_run):
    earlier = store_run(anywhere, 1, 1)
    install(GIFTS)
    assert list(earlier.table("gifts").columns) == ["run_id", "scenario", "year", "amount", "order"]
    done = store_run(anywhere, 1, 1, lambda tables: tables | {"gifts": TWO_GIFTS})
    assert (done.id, done.plugins) == (2, plugins.plugin_versions())
    assert done.table("gifts")[list(TWO_GIFTS)].equals(TWO_GIFTS)
    assert sql("SELECT sum(amount) AS total FROM gifts", db=anywhere).total[0] == 4
    assert earlier.table("gifts").empty
    with pytest.raises(InputError, match="without the plug-in gift"):
        earlier.simulation()


def test_changed_columns_lose_no_data(anywhere, install, store_run, tmp_path):
    install(GIFTS)
    first = store_run(anywhere, 1, 1, lambda tables: tables | {"gifts": TWO_GIFTS})
    if isinstance(anywhere, str):
        execute(anywhere, "GRANT SELECT ON gifts TO PUBLIC")
    install(View("gifts", {"year": int, "kind": str}, {"amount": str, "paid": bool}, ""))
    later = pd.DataFrame({"year": 2030, "kind": ["a", "b"], "amount": ["much", "little"], "paid": True})
    second = store_run(anywhere, 1, 1, lambda tables: tables | {"gifts": later})
    assert first.table("gifts")[list(TWO_GIFTS)].equals(TWO_GIFTS)
    assert second.table("gifts")[list(later)].to_dict("list") == later.to_dict("list")
    assert sorted(sql("SELECT amount FROM gifts", db=anywhere).amount) == ["1.5", "2.5", "little", "much"]
    assert export("gifts", output=tmp_path / "gifts.parquet", db=anywhere) == 4
    if isinstance(anywhere, str):
        assert sql("SELECT has_table_privilege('public', 'gifts', 'SELECT') AS may", db=anywhere).may[0]
    delete_runs([first.id], db=anywhere)
    assert sql("SELECT * FROM stored_plugin_1_gifts", db=anywhere).empty


@pytest.mark.parametrize(
    ("view", "message"),
    [
        (View("summary", {}, {}, ""), "whose name Bendpoint"),
        (View("rule_values", {}, {}, ""), "whose name Bendpoint"),
        (View("stored_gifts", {}, {}, ""), "whose name Bendpoint"),
        (View("my gifts", {}, {}, ""), "'my gifts' is not a small letter"),
        (View("gifts", {}, {'a"b': float}, ""), "is not a small letter"),
        (View("gifts", {"scenario": str}, {}, ""), "'scenario' twice"),
        (View("gifts", {}, {"amount": list}, ""), "'amount' is not an int"),
        (View("account_years", {}, {}, ""), "which accounts already has"),
    ],
)
def test_a_view_that_cannot_be_stored_is_refused_before_the_run(bendpoint, install, tmp_path, view, message):
    install(view)
    done = bendpoint("run")
    assert (done.code, "the plug-in gift" in done.err, message in done.err) == (2, True, True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"presents": TWO_GIFTS}, "which no plug-in declares"),
        ({"gifts": TWO_GIFTS.assign(tax=0)}, "the column 'tax'"),
        ({"gifts": TWO_GIFTS.assign(year=2030)}, "the same key"),
        ({"gifts": TWO_GIFTS.drop(columns="year")}, "its key 'year'"),
        ({"gifts": TWO_GIFTS.assign(amount="much")}, "declared as numbers"),
        ({"gifts": TWO_GIFTS.assign(amount=-(2**63))}, "gifts.amount overflows"),
        ({"summary": pd.DataFrame({"fund": ["di"], "depletion_year": [1e30]})}, "depletion_year overflows"),
    ],
)
def test_a_faulty_table_is_named_and_nothing_is_stored(db, install, store_run, tables, message):
    install(GIFTS)
    with pytest.raises(InputError, match=message):
        store_run(db, 2, 1, lambda usual: usual | tables)
    assert len(list_runs(db=db)) == 1


def test_a_users_view_of_the_same_name_is_left_alone(anywhere, install, store_run):
    store_run(anywhere, 1, 1)
    execute(anywhere, "CREATE VIEW gifts AS SELECT 5 AS mine")
    install(GIFTS)
    assert store_run(anywhere, 2, 1).table("gifts").empty
    with pytest.raises(InputError, match="the plug-in gift needs the name 'gifts'"):
        store_run(anywhere, 3, 1, lambda tables: tables | {"gifts": TWO_GIFTS})
    assert sql("SELECT * FROM gifts", db=anywhere).to_dict("list") == {"mine": [5]}


def test_samples_of_a_view_with_no_key_are_pooled(install):
    install(View("gifts", {}, {"amount": float}, ""))
    assert _mean("gifts", [pd.DataFrame({"amount": [1.0]}), pd.DataFrame({"amount": [2.0]})]).amount[0] == 1.5


def test_a_worker_with_other_plugins_does_no_work(install):
    wanted = workers._versions()
    install(GIFTS)
    assert "plug-ins: gift+" in workers._attempt(lambda: pytest.fail("it ran"), wanted).message


def test_a_database_opens_whole_without_the_plugin(orphaned, tmp_path):
    done = stored_run(1, db=orphaned)
    assert done.plugins.startswith("gift+")
    assert list(list_runs(db=orphaned).plugins) == [done.plugins]
    assert "giving" in list(list_scenarios(db=orphaned).scenario)
    assert list(done.table("gifts").amount) == list(sql("SELECT * FROM gifts", db=orphaned).amount) == [7.5]
    assert export("gifts", output=tmp_path / "gifts.csv", db=orphaned) == 1
    assert list(done.rules.gift_rate[2029:2031]) == [0, 0.25]
    assert (done.rules.choice("gift_paid"), done.rules.gift_paid[0]) == ("late", 1)
    assert len(done.rules.changes()) == len(done.table("run_rules"))
    assert done.rules.digest() != load_scenario().rules.digest()
    delete_runs([1], db=orphaned)
    assert sql("SELECT * FROM stored_plugin_1_gifts", db=orphaned).empty


def test_editing_a_plugins_source_makes_a_new_run(orphaned, tmp_path):
    for source, runs in (SOURCE, 1), (f"{SOURCE}\nRATE = 2", 2):
        subprocess.run(
            [sys.executable, "-c", STORE_RUNS, orphaned], env=package_in(tmp_path, source), check=True
        )
        assert len(set(list_runs(db=orphaned).plugins)) == len(list_runs(db=orphaned)) == runs


def test_what_needs_the_missing_plugin_names_it(orphaned, store_run):
    store_run(orphaned, 1, 1)  # which writes the catalog afresh
    for attempt in lambda: load_scenario("giving", orphaned), stored_run(1, db=orphaned).simulation:
        with pytest.raises(InputError, match="the plug-in gift, which is not installed"):
            attempt()


@pytest.mark.parametrize("rate", [0.124, 0.144])
def test_current_law_runs_without_the_plugins_rules_edited_or_not(orphaned, store_run, rate):
    execute(
        orphaned, f"UPDATE rule_values SET value = {rate} WHERE rule = 'payroll_tax_rate' AND year = 2027"
    )
    done = store_run(orphaned, 1, 1)
    assert (done.rules.payroll_tax_rate[2030], bool(done.edited)) == (rate, rate != 0.124)


def test_sql_and_a_later_migration_work_while_a_plugin_is_broken(orphaned, tmp_path):
    with closing(sqlite3.connect(orphaned)) as connection:
        connection.execute("DROP VIEW gifts")
    script = (
        "from bendpoint.runs.store import database; database.REVISION = 'next';"
        "from bendpoint.runs.interface.cli import program; program()"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "sql",
        "SELECT amount FROM gifts",
        "--db",
        orphaned,
        "--format",
        "csv",
    ]
    done = subprocess.run(command, env=package_in(tmp_path, "1 / 0"), capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("amount\n7.5\n", "")
