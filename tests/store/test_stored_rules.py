"""Rules live in the database: what an edit there does, and what wins."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from bendpoint.institutions.rules import Rules
from bendpoint.runs import InputError, list_scenarios, reset_scenario, run, stored_run
from bendpoint.runs.scenarios import builtin_rules, load_scenario
from bendpoint.runs.scenarios.shipped import builtin_definition, builtin_names
from bendpoint.runs.scenarios.stored import replace_definition
from bendpoint.runs.store import Store

RAISE_TAX = """UPDATE rule_values SET value = 0.144
WHERE scenario = 'current-law' AND rule = 'payroll_tax_rate' AND year = 2027"""
SAMPLE = 100_000


def edit(db, statement):
    with closing(sqlite3.connect(db)) as connection, connection:
        assert connection.execute(statement).rowcount == 1


def income_rates(done):
    return done.table("annual").query("fund == 'oasdi'").set_index("year").income_rate_pct


def test_an_update_changes_the_next_run_and_no_earlier_one(tmp_path):
    db = tmp_path / "x.db"
    first = run(db=db, sample=SAMPLE, people=False)
    before = income_rates(first)
    edit(db, RAISE_TAX)
    second = run(db=db, sample=SAMPLE, people=False)
    change = income_rates(second) - before
    assert change[2026] == 0
    assert change[2040] == pytest.approx(2, abs=0.05)
    assert income_rates(stored_run(first.id, db=db)).equals(before)
    assert [each.rules.payroll_tax_rate[2030] for each in (first, second)] == [0.124, 0.144]
    reset_scenario("current-law", db=db)
    assert run(db=db, sample=SAMPLE, people=False) == first


def test_an_edit_reaches_every_scenario_and_is_listed(db):
    edit(db, RAISE_TAX)
    assert load_scenario("cola_change=-0.003", db).rules.payroll_tax_rate[2030] == 0.144
    assert list(list_scenarios(db=db).query("edited").scenario) == ["current-law"]


def test_a_new_release_replaces_a_builtin_unless_it_was_edited(db):
    shipped = builtin_definition("current-law")
    with Store(db).writing() as connection:
        replace_definition(connection, replace(shipped, description="Last year's"))
    assert load_scenario(db=db).description == shipped.description
    edit(db, RAISE_TAX)
    assert load_scenario(db=db).description == "Last year's"


@pytest.mark.slow
def test_a_file_is_read_afresh_and_its_name_gives_what_was_stored(tmp_path):
    db, file = tmp_path / "x.db", tmp_path / "cut.toml"
    file.write_text("rules.cola_change = { change = -0.003, phase_in = 3 }")
    done = run(file, db=db, sample=SAMPLE, people=False)
    file.write_text("rules.cola_change = -0.01")
    assert load_scenario(file, db).rules.cola_change[2040] == -0.01
    assert run("cut", db=db, sample=SAMPLE, people=False) == done
    reset_scenario("cut", db=db)
    with pytest.raises(InputError, match="no scenario 'cut'"):
        load_scenario("cut", db)


@pytest.mark.parametrize(
    ("spoilt", "message"),
    [
        ("value = 14.4", "write 0.144"),
        ("value = 'high'", "use a number"),
        ("value = NULL", "needs a number"),
        ("year = 'soon'", "whole numbers"),
        ("rule = 'payroll_tax'", "did you mean payroll_tax_rate"),
    ],
)
def test_a_bad_edit_names_its_place_and_a_reset_mends_it(db, spoilt, message):
    edit(db, RAISE_TAX.replace("value = 0.144", spoilt))
    with pytest.raises(InputError, match=f"bendpoint.db, scenario current-law, rule_values .*{message}"):
        load_scenario(db=db)
    reset_scenario("current-law", db=db)
    assert load_scenario(db=db).rules.digest() == builtin_rules().digest()


def test_every_builtin_comes_back_from_its_frozen_copy_bit_for_bit():
    for name in builtin_names():
        rules = builtin_rules(name)
        assert Rules(rules.changes()).digest() == rules.digest(), name
