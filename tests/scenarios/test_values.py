"""Expected values are worked by hand from the 12.4% of current law."""

from pathlib import Path

import pytest

from bendpoint.institutions.rules import current_law
from bendpoint.runs.scenarios import builtin_rules, load_scenario
from bendpoint.runs.scenarios.shipped import builtin_names

FORMS = {
    "0.14": {2026: 0.124, 2027: 0.14, 2100: 0.14},
    "{ 2040 = 0.15, 2030 = 0.13 }": {2029: 0.124, 2030: 0.13, 2039: 0.13, 2040: 0.15},
    "{ start = 2030, value = 0.144, phase_in = 4 }": {2029: 0.124, 2030: 0.129, 2033: 0.144, 2034: 0.144},
    "{ change = -0.02, phase_in = 2 }": {2026: 0.124, 2027: 0.114, 2028: 0.104},
    "[{ start = 2050, change = 0.01 }, 0.13]": {2027: 0.13, 2049: 0.13, 2050: 0.14},
}


def tax_rates(scenario, years, **options):
    return {year: load_scenario(scenario, **options).rules.payroll_tax_rate[year] for year in years}


@pytest.mark.parametrize(("terms", "expected"), FORMS.items())
def test_each_form_of_value_in_a_file_and_in_set(write, terms, expected):
    assert tax_rates(write(f"[rules]\npayroll_tax_rate = {terms}"), expected) == pytest.approx(expected)
    assert tax_rates("current-law", expected, set=[f"payroll_tax_rate={terms}"]) == pytest.approx(expected)


def test_plain_values_apply_from_the_scenarios_start(write):
    file = write("start = 2035\n[rules]\npayroll_tax_rate = 0.14")
    assert tax_rates(file, [2034, 2035]) == {2034: 0.124, 2035: 0.14}


def test_dotted_settings_make_one_step_and_name_the_scenario(write):
    scenario = load_scenario(
        set=["payroll_tax_rate.start=2030", "payroll_tax_rate=.14", "benefits_paid=Payable"]
    )
    assert list(scenario.rules.payroll_tax_rate[2029:2031]) == [0.124, 0.14]
    assert scenario.rules.choice("benefits_paid") == "payable"
    assert (
        scenario.name == "current-law+benefits_paid=payable+payroll_tax_rate=0.14+payroll_tax_rate.start=2030"
    )


def test_reforms_combine_and_a_shared_parent_applies_once(write):
    write("[rules]\npayroll_tax_rate = { change = 0.01 }", "parts/base.toml")
    write('extends = "base.toml"\n[rules]\ncola_change = -0.003', "parts/cola.toml")
    write('extends = "base.toml"\n[rules]\npayroll_tax_rate = { change = 0.002 }', "parts/more.toml")
    rules = load_scenario(write('extends = ["parts/cola.toml", "parts/more.toml"]')).rules
    assert (rules.payroll_tax_rate[2030], rules.cola_change[2030]) == pytest.approx((0.136, -0.003))


def test_a_files_rules_win_over_the_assumptions_it_names(write):
    rules = load_scenario(write('assumptions = "high-cost"\n[rules]\ninflation = 0.05')).rules
    assert set(rules.inflation[2027:]) == {0.05}
    assert rules.fertility_rate[2080] < current_law().fertility_rate[2080]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_is_the_same_scenario(write, encoding):
    text = 'Description = "Café"\r\n[Rules]\r\nPayroll_Tax_Rate = 0.14\r\n'
    Path("saved.toml").write_bytes(text.encode(encoding))
    saved = load_scenario("saved.toml")
    assert saved.description == "Café"
    assert saved.rules.digest() == builtin_rules(set={"payroll_tax_rate": 0.14}).digest()


def test_an_empty_file_is_current_law_and_loading_writes_nothing(write, caplog):
    assert load_scenario(write("")).rules.digest() == current_law().digest()
    assert [path.name for path in Path().iterdir()] == ["reform.toml"]
    assert "reform.toml is empty" in caplog.text


def test_every_builtin_loads_and_is_described(write):
    scenarios = [load_scenario(name) for name in builtin_names()]
    assert all(scenario.description for scenario in scenarios)
    assert all(scenario.rules.digest() != current_law().digest() for scenario in scenarios[1:])


def test_a_plus_combines_scenarios_and_the_name_of_a_run_loads_it_again(write):
    write("[rules]\ncola_change = -0.003", "cola.toml")
    both = load_scenario(f"cola.toml+{write('rules.spouse_share = 0.4')}+payroll_tax_rate=1.4e-1")
    assert both.name == "cola+reform+payroll_tax_rate=0.14"
    assert [both.rules.cola_change[2030], both.rules.spouse_share[2030]] == [-0.003, 0.4]
    changed = load_scenario(set=["payroll_tax_rate={2030=0.13}", "assumptions=low-cost"])
    assert load_scenario(changed.name).rules.digest() == changed.rules.digest()


def test_rules_are_listed_by_name_word_or_topic(bendpoint):
    def listed(word):
        return {line.split(",")[0] for line in bendpoint("rules", word, "--format", "csv").out.split("\n")}

    assert {"full_retirement_age", "earliest_retirement_age"} <= listed("retirement")
    assert "spouse_share" in listed("family") - listed("retirement")
    assert "payroll_tax_rate,1990,0.124" in bendpoint("rules", "payroll_tax_rate", "--format", "csv").out
