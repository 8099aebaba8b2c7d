"""Rules that do nothing, or not what was meant."""

import logging
from dataclasses import replace
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

from bendpoint.institutions.rules import catalog, current_law
from bendpoint.runs import compare, report, run, sweep
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.scenarios.cautions import caveats, scenario_warnings
from bendpoint.runs.scenarios.shipped import builtin_names

SMALL = {"sample": 100_000}
WARNED = {
    "second_band_threshold = 400_000": "no effect unless second_band_rate is changed from 0",
    "account_fee = 0.01": "no effect unless account_rate",
    "new_bend_point = 4000": "no effect unless new_bend_factor_change",
    "secondary_factor_1 = 0.05\ntaxable_maximum_removed = 1": "unless new_earnings_credit is secondary or",
    "earnings_test_rate = 0\nearnings_test_exempt = 50_000": "unless earnings_test_rate is not 0",
    "real_stock_return = 0.07": "no effect unless one of account_rate",
    "full_retirement_age = 67.05": "the law is the same without it",
    "second_band_rate = 0.02\nsecond_band_threshold = 100_000": "the law is the same without it",
    "taxable_maximum_share = 0.95\ntaxable_maximum = 200_000": "the law is the same without it",
    "taxable_maximum_share = 0.9\ntaxable_maximum_removed = 1": "unless taxable_maximum_removed is not 1",
    "payroll_tax_rate = 0.124": "the value that it already has",
    "taxable_maximum_share = 0.825": "the value that it already has",
    "cola_change = { 2150 = -0.01 }": "starts in 2150",
    "pia_bend_1.change = 0.22": "changed by 0.22 dollars",
    "pia_bend_1 = 1.22": "set to 1.22 dollars",
    "taxable_maximum.change = 22": "changed by only 22",
    "lawful_immigration.change = 200": "Its unit is people a year",
    "lawful_immigration = 900": "Check its unit: people a year",
    "second_band_rate = 0.02\nsecond_band_threshold = 400": "Check its unit",
    "new_bend_point = 48_000\nnew_bend_factor_change = -0.1": "Check its unit",
    "new_bend_percentile = 0.5\nnew_bend_factor_change = -0.1": "Check its unit: percentile",
    "benefit_change_all = 0.95": "Check its unit",
    "delayed_credit = 0.00667": "Check its unit",
    "payroll_tax_rate = { 2020 = 0.14 }": "starts in 2020, so it rewrites",
    "outside_income = 0.02": "charged to nobody",
}
AS_MEANT = [
    "second_band_threshold = 400_000\nsecond_band_rate = 0.124",
    'pia_bend_1.change = "22%"',
    "taxable_maximum = { value = 300_000, phase_in = 10 }",
    "payroll_tax_rate_di = 0.02",
    "account_rate = 0.02\nreal_stock_return = 0.07",
    "cola_floor = -1",
]


@pytest.mark.parametrize(("lines", "part"), WARNED.items())
def test_a_doubtful_rule_is_warned_of(write, caplog, lines, part):
    load_scenario(write(f"[rules]\n{lines}"))
    assert part in caplog.text


@pytest.mark.parametrize("lines", AS_MEANT)
def test_a_sound_rule_is_not(write, caplog, lines):
    load_scenario(write(f"[rules]\n{lines}"))
    assert caplog.messages == []


@pytest.mark.parametrize(
    ("combined", "part"),
    [
        ("ocact-a1+ocact-a3", "ocact-a3 replaces ocact-a1 from 2027"),
        ("plan-johnson+ocact-a1", "ocact-a1 replaces ocact-a9 from 2027"),
        ("reform.toml+ocact-a3", "ocact-a3 replaces reform in cola_change"),
        ("ocact-e2.1+ocact-e3.2", "ocact-e3.2 replaces ocact-e2.1"),
        ("stress-crash+ocact-g3", "ocact-g3 replaces what stress-crash sets for real_stock_return"),
        ("ocact-e3.2+taxable_maximum_removed=1", "ocact-e3.2 sets taxable_maximum_share"),
        ("ocact-e3.2+taxable_maximum_removed=0.5", ""),
        ("ocact-a3+reform.toml", ""),  # it adds
        ("ocact-a3+cola_change=0", ""),  # it amends
        ("ocact-f9+ocact-f8", ""),  # the same thresholds, from two dates
    ],
)
def test_a_scenario_that_undoes_one_beside_it_is_warned_of(write, combined, part):
    write("[rules]\ncola_change.change = -0.001")
    assert [part in text for text in scenario_warnings(load_scenario(combined))] == [True] * bool(part)


def test_other_assumptions_are_a_caveat_only_against_a_baseline_without_them(write):
    costly, reformed = (load_scenario(name).rules for name in ("high-cost", "high-cost+ocact-a3"))
    assert ["not those of the law alone" in text for text in caveats(reformed, current_law())] == [True]
    assert caveats(reformed, costly) == []


@pytest.mark.slow
def test_built_in_reforms_would_pass_as_a_users_own(write):
    law_rules = load_scenario().rules
    for name in builtin_names()[1:]:
        law, *own = (loaded := load_scenario(name)).definitions
        copied = replace(loaded, definitions=(law, *(replace(each, source="copy.toml") for each in own)))
        doubts = [text for text in scenario_warnings(copied) if text not in caveats(loaded.rules, law_rules)]
        assert doubts == [] or name.startswith("stress-"), name
        assert scenario_warnings(loaded) == []


def test_a_warning_reaches_the_terminal_once_even_when_the_run_is_stored(bendpoint, write, monkeypatch):
    monkeypatch.setattr(logging.getLogger("bendpoint"), "propagate", False)  # past pytest's own handler
    for _ in range(2):
        done = bendpoint("run", "--set", "second_band_threshold=4e5", "--sample", 100_000, "--no-people")
        assert (done.code, done.err.count("Warning: "), "second_band_rate" in done.err) == (0, 1, True)


@pytest.mark.slow
def test_a_warning_reaches_python_and_the_report(write, caplog):
    file = write("[rules]\npia_bend_1.change = 0.22\noutside_income = 0.02")
    page = Path(report(file, **SMALL)).read_text(encoding="utf-8")
    assert sum("0.22 dollars" in message for message in caplog.messages) == 1
    assert "0.22 dollars" in page
    assert "charged to nobody" in page[page.index("Each cell is the change") :]


def test_money_charged_to_nobody_is_noted_beside_the_tables_of_people(bendpoint):
    done = bendpoint("compare", "current-law", "ocact-f7", "--sample", 100_000, "--no-people")
    assert done.out.count("outside_income is income that is charged to nobody") == 2
    caveat, for_each_worker = compare("current-law", "ocact-f7", people=False, **SMALL).caveats
    assert caveat.startswith("outside_income")
    assert for_each_worker.startswith("for each worker, $")


@pytest.mark.parametrize("reform", ["ocact-h2", "current-law+benefit_tax_share_2=0.9"])
def test_a_change_in_the_income_tax_is_noted_once_for_all_its_rules(reform):
    (caveat,) = caveats(load_scenario(reform).rules, load_scenario().rules)
    assert "before income tax" in caveat


def test_a_sweep_of_a_rule_without_effect_says_so_once(write, caplog):
    sweep({"account_fee": [0, 0.01]}, workers=1, **SMALL)
    assert ["unless account_rate" in message for message in caplog.messages] == [True]


def test_checking_a_scenario_refuses_rules_that_contradict_each_other(bendpoint, write):
    done = bendpoint("scenarios", write("[rules]\npia_bend_1 = 9000"))
    assert (done.code, "above pia_bend_2" in done.err) == (2, True)


@pytest.mark.slow
def test_a_higher_maximum_really_changes_nothing_once_there_is_none(write):
    """The warning's claim, against a run."""
    alone, both = (
        run("ocact-e2.1", set=rules, people=False, **SMALL).table("annual")
        for rules in (None, {"taxable_maximum_share": 0.9})
    )
    assert_frame_equal(*(each.drop(columns=["run_id", "scenario"]) for each in (alone, both)))


@pytest.mark.slow
def test_rules_whose_needs_are_unmet_really_change_nothing(write):
    """The warnings' claim, against a run."""
    settings = {}
    for name, rule in catalog().items():
        value, (low, high) = current_law().series[name][-1], rule.range
        if rule.choices:
            other = next(choice for choice in rule.choices if choice != current_law().choice(name))
        else:
            other = value + (1 if rule.whole else (high - low) / 1000) * (1 if value < high else -1)
        warnings = scenario_warnings(load_scenario().with_settings({name: other})) if rule.needs else []
        if any("no effect unless" in text for text in warnings):
            settings[name] = other
    assert len(settings) > 50
    base, changed = (run(set=each, people=False, **SMALL).table("annual") for each in (None, settings))
    assert changed.drop(columns=["run_id", "scenario"]).equals(base.drop(columns=["run_id", "scenario"]))
