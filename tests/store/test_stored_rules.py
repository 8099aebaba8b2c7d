"""Rules live in the database: what an edit there does, and what wins."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from bendpoint.calibration.people.assumed import WAGES_IN_COMPENSATION
from bendpoint.institutions.rules import Rules
from bendpoint.runs import InputError, list_scenarios, reset_scenario, run, sql, stored_run
from bendpoint.runs.scenarios import builtin_rules, load_scenario
from bendpoint.runs.scenarios.shipped import builtin_definition, builtin_names
from bendpoint.runs.scenarios.stored import replace_definition
from bendpoint.runs.store.database import Store

RAISE_TAX = """UPDATE rule_values SET value = 0.144
WHERE scenario = 'current-law' AND rule = 'payroll_tax_rate' AND year = 2027"""
INSERT = "INSERT INTO rule_values (scenario, rule, year, value) VALUES ('{}', 'spouse_share', 2035, 0.33)"
SAMPLE = 100_000


def edit(db, statement, checked=True):
    with closing(sqlite3.connect(db)) as connection, connection:
        connection.execute(f"PRAGMA ignore_check_constraints = {not checked}")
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
    # The employer's point comes out of pay.
    assert change[2040] == pytest.approx(2 - 0.144 * WAGES_IN_COMPENSATION, abs=0.05)
    assert income_rates(stored_run(first.id, db=db)).equals(before)
    assert [each.rules.payroll_tax_rate[2030] for each in (first, second)] == [0.124, 0.144]
    reset_scenario("current-law", db=db)
    assert run(db=db, sample=SAMPLE, people=False) == first


def test_an_edit_reaches_every_scenario_and_is_listed(db):
    edit(db, RAISE_TAX)
    assert load_scenario("cola_change=-0.003", db).rules.payroll_tax_rate[2030] == 0.144
    assert list(list_scenarios(db=db).query("edited").scenario) == ["current-law"]


@pytest.mark.slow
def test_an_edit_is_said_wherever_a_result_is_shown(bendpoint, tmp_path, caplog):
    def said(*command):
        caplog.clear()
        done = bendpoint(*command)
        assert done.code == 0, done.err
        return done.out, [message for message in caplog.messages if "edited in SQL" in message]

    assert said("run", "--no-people")[1] == said("sql", "SELECT * FROM summary")[1] == []
    edit("bendpoint.db", RAISE_TAX)
    out, notes = said("run", "--no-people")
    assert ("[edited in SQL: current-law]" in out.splitlines()[0], len(notes)) == (True, 1)
    for command in [
        ("run", "--no-people", "--format", "csv"),
        ("compare", "current-law", "ocact-a3", "--no-people"),
        ("sql", "SELECT actuarial_balance_pct FROM summary"),
        ("export", "summary"),
        ("report",),
    ]:
        assert len(said(*command)[1]) == 1, command
    assert "current law, with current-law edited in SQL</h1>" in (tmp_path / "report.html").read_text()
    for run_id, notes in (1, 0), (2, 2):
        caplog.clear()
        sql("SELECT * FROM summary WHERE run_id = :run", {"run": stored_run(run_id).id})
        assert len(caplog.messages) == notes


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
        ("adds = 'no'", "adds is 'no'; use 0 or 1"),
        ("value = 'high'", "use a number"),
        ("value = NULL", "needs a number"),
        ("year = 'soon'", "whole numbers"),
        ("rule = 'payroll_tax'", "did you mean payroll_tax_rate"),
    ],
)
def test_a_bad_edit_names_its_place_and_a_reset_mends_it(db, spoilt, message):
    edit(db, RAISE_TAX.replace("value = 0.144", spoilt), checked=False)  # as before there were constraints
    with pytest.raises(InputError, match=f"bendpoint.db, scenario current-law, rule_values .*{message}"):
        load_scenario(db=db)
    reset_scenario("current-law", db=db)
    assert load_scenario(db=db).rules.digest() == builtin_rules().digest()


@pytest.mark.parametrize(
    ("spoilt", "check"),
    [
        ("adds = 'false'", "adds_is_0_or_1"),
        ("adds = 2", "adds_is_0_or_1"),
        ("value = '14.4%'", "value_is_a_finite_number"),
        ("value = 9e999", "value_is_a_finite_number"),
        ("value = NULL", "either_value_or_choice_is_set"),
        ("choice = 'yes'", "either_value_or_choice_is_set"),
        ("year = 2027.5", "year_is_a_whole_number"),
        ("phase_in = 0", "phase_in_is_a_whole_number_from_1"),
        ("layer = 'top'", "layer_is_a_whole_number"),
    ],
)
def test_the_table_refuses_a_value_of_the_wrong_kind(db, spoilt, check):
    with pytest.raises(sqlite3.IntegrityError, match=check):
        edit(db, RAISE_TAX.replace("value = 0.144", spoilt))


def test_a_row_inserted_for_a_builtin_before_its_first_run_is_used_and_kept(db, store_run):
    edit(db, INSERT.format("ocact-a3"))
    expected = builtin_rules("ocact-a3", {"spouse_share": {"start": 2035, "value": 0.33}}).digest()
    for seed in 1, 2:
        done = store_run(db, seed, people=1, scenario="ocact-a3")
        assert done.rules.digest() == expected
        assert done.edited == "ocact-a3"
    rows = sql("SELECT rule FROM rule_values WHERE scenario = 'ocact-a3'", db=db).rule.tolist()
    assert rows == [*(value.change.rule for value in builtin_definition("ocact-a3").values), "spouse_share"]


def test_a_scenario_whose_attached_files_are_gone_says_so(db):
    edit(db, "UPDATE scenarios SET attachments_digest = 'x'")
    with pytest.raises(InputError, match="scenario current-law: attachments_digest is 'x'"):
        load_scenario(db=db)


def test_rows_alone_make_a_scenario(db):
    edit(db, INSERT.format("mine"))
    assert load_scenario("mine", db).rules.spouse_share[2035] == 0.33
    assert "mine" in list(list_scenarios(db=db).scenario)


@pytest.mark.slow
def test_every_builtin_comes_back_from_its_frozen_copy_bit_for_bit():
    for name in builtin_names():
        rules = builtin_rules(name)
        for each in getattr(rules, "variants", {"": rules}).values():
            assert Rules(each.changes()).digest() == each.digest(), name


def test_a_file_and_the_edits_made_to_its_stored_rows_are_both_kept(tmp_path, caplog):
    path, where = tmp_path / "mine.toml", {"db": tmp_path / "a.db", "sample": SAMPLE, "finances_only": True}
    path.write_text("[rules]\npayroll_tax_rate = 0.13")
    run(path, **where)
    for value in 0.14, 0.15:
        edit(where["db"], f"UPDATE rule_values SET value = {value} WHERE scenario = 'mine'")
        assert run(path, **where).rules.payroll_tax_rate[2030] == 0.13
    kept = [load_scenario(name, where["db"]).rules for name in ("mine", "mine-edited", "mine-edited-2")]
    assert [rules.payroll_tax_rate[2030] for rules in kept] == [0.13, 0.14, 0.15]
    assert "kept as the scenario mine-edited" in caplog.text
