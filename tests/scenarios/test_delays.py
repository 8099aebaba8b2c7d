"""`delay`, and a `start` that moves nothing."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

from bendpoint.institutions.rules import catalog, current_law, economy_of
from bendpoint.runs import InputError, list_rules, list_scenarios, run
from bendpoint.runs.scenarios import builtin_rules, load_scenario
from bendpoint.runs.scenarios.shipped import builtin_names

SMALL = {"sample": 200_000, "people": False}
FUNDED = ["personal-accounts", "new-fund", "target-fund", "trust-fund-equities", "plan-cassidy-kaine"]


def test_every_dated_term_of_every_reform_moves_and_no_assumption_does():
    for name in builtin_names()[1:]:
        on_time, late = builtin_rules(name), builtin_rules(name, {"delay": 4})
        for rule in map(
            catalog().get, set().union(*(each.rule_names for each in load_scenario(name).acting[1:]))
        ):
            before, after = on_time.series[rule.name], late.series[rule.name]
            if rule.is_date:
                assert after[-1] == before[-1] + 4
            elif rule.assumption or not rule.follows_the_years:
                assert (after == before).all(), (name, rule.name)
            elif not rule.is_indexed:
                assert after[2026:2204] == pytest.approx(before[2022:2200]), (name, rule.name)


def test_dollars_grow_by_their_own_indexing_meanwhile():
    wages, prices = economy_of(current_law()).awi, economy_of(current_law()).cpi
    for name, rule, start, amount, index in [
        ("ocact-e2.13", "second_band_threshold", 2028, 400_000, np.ones_like(wages)),
        ("ocact-e3.8", "second_band_threshold", 2034, 396_000, wages),
        ("ocact-a9", "cola_income_limit", 2028, 116_000, prices),
    ]:
        late = builtin_rules(name, {"delay": 6}).series[rule]
        assert late[start + 5] == 0
        assert late[start + 6] == pytest.approx(amount * index[start + 4] / index[start - 2], abs=0.5)


def test_a_file_delays_what_it_extends_and_nothing_beside_it(write):
    write('extends = "ocact-e2.1"\ndelay = 7\n[rules]\ncola_change = -0.01', "late.toml")
    write('extends = ["late.toml", "ocact-c1.2"]\ndelay = 1')
    rules = load_scenario("reform.toml").rules
    changed = ["taxable_maximum_removed", "cola_change", "full_retirement_age"]
    assert [np.argmax(rules.series[name] != current_law().series[name]) for name in changed] == [
        2035,
        2035,
        2028,
    ]
    with pytest.raises(InputError, match=r"ocact-e2\.1 comes 0 years late .* and 7 in late"):
        load_scenario("ocact-e2.1+late.toml")


def test_a_delay_is_stored_with_its_scenario_and_named_in_its_run(bendpoint, write):
    file = run(write('extends = "ocact-e2.1"\ndelay = 7'), **SMALL)
    assert load_scenario("reform").rules.digest() == file.rules.digest()
    assert "ocact-e2.1+delay=7" in bendpoint("run", "ocact-e2.1", "--delay", 7, "--sample", 200_000).out
    assert load_scenario("ocact-e2.1+delay=7").rules.digest() == file.rules.digest()
    on_time, late = (
        each.table("summary").actuarial_balance_pct.iloc[-1] for each in (run("ocact-e2.1", **SMALL), file)
    )
    assert late < on_time - 0.2


@pytest.mark.slow
@pytest.mark.parametrize("name", [*FUNDED, "automatic-balance"])
def test_a_delayed_plan_moves_no_money_before_it_starts(write, name):
    horizon = {"horizon_year": int(builtin_rules(name).horizon_year[0])}
    usual, late = (
        run(set=horizon, **SMALL).table("ledger"),
        run(name, set={"delay": 3}, **SMALL).table("ledger"),
    )
    early = [each[each.year < 2030].drop(columns=["run_id", "scenario"]) for each in (usual, late)]
    assert early[0].reset_index(drop=True).equals(early[1].reset_index(drop=True))
    assert not usual.amount.equals(late.amount)


def test_a_date_left_at_its_usual_value_moves_too():
    assert builtin_rules(set={"borrowed_fund_deposit": 1e11, "delay": 2}).borrowed_fund_closes[-1] == 2102


@pytest.mark.parametrize(
    "rules", ["", "[rules]\ncola_change = { 2030 = -0.01 }", '[rules]\nresponses = "none"']
)
def test_a_start_that_moves_nothing_points_to_delay(write, rules):
    with pytest.raises(InputError, match=r"start is 2034, which moves nothing.*write delay = 7"):
        load_scenario(write(f'extends = "ocact-e2.1"\nstart = 2034\n{rules}'))


def test_the_usual_start_is_let_pass_as_in_the_explorers_files(write, caplog):
    load_scenario(write('extends = "ocact-e2.1"\nstart = 2027'))
    assert caplog.messages == []
    load_scenario(write('extends = "ocact-b1.1"\nstart = 2027'))
    assert "the reform starts in 2033" in caplog.text


@pytest.mark.parametrize("delay", [-1, 74, 2.5, "two"])
def test_a_delay_is_a_whole_number_of_years(delay):
    with pytest.raises(InputError, match="delay is"):
        builtin_rules("ocact-a3", {"delay": delay})


def test_a_stored_scenario_that_is_refused_still_opens(bendpoint, write):
    run(write("[rules]\nbenefit_cap = 50_000"), **SMALL)
    with closing(sqlite3.connect("bendpoint.db")) as connection, connection:
        connection.execute("UPDATE rule_values SET phase_in = 10 WHERE scenario = 'reform'")
    assert "reform" in list_scenarios().scenario.tolist()
    assert list_rules("reform").set_index("rule").value["benefit_cap"] == 5000
    shown, ran = bendpoint("scenarios", "reform"), bendpoint("run", "reform")
    assert (shown.code, "It cannot be run" in shown.out, "benefit_cap" in shown.out) == (0, True, True)
    assert (ran.code, "Where does it start" in ran.err) == (2, True)
