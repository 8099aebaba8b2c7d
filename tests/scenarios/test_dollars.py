"""Dollar amounts that a reform sets, moves or phases in."""

import csv
from dataclasses import fields, replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions.law import build, economy_of, law_table
from bendpoint.institutions.rules import Change, Rules, current_law, values
from bendpoint.runs import list_rules
from bendpoint.runs.scenarios import builtin_rules, load_scenario

NEW_BEND = ["new_bend_point = 4000", "new_bend_factor_change = -0.1"]
PHASED_MAXIMUM = "taxable_maximum = { value = 300_000, phase_in = 5 }"


@pytest.mark.parametrize(
    "lines",
    [
        ["pia_bend_1 = { change = 200, phase_in = 5 }", *NEW_BEND],
        [PHASED_MAXIMUM, *NEW_BEND],
        ["pia_bend_1 = { change = 9000 }", "pia_bend_2 = { change = 9000 }", "inflation = 0.05"],
        [PHASED_MAXIMUM, "second_band_threshold.change = 1e5", "second_band_rate = 0.02"],
    ],
)
def test_the_order_of_lines_never_matters(write, lines):
    loaded = [load_scenario(write("\n".join(["[rules]", *order]))).rules for order in permutations(lines)]
    assert len({rules.digest() for rules in loaded}) == 1
    assert law_table(loaded[0], economy_of(loaded[0])).bends[2040, 0] > 0


LINES = [
    *NEW_BEND,
    PHASED_MAXIMUM,
    "pia_bend_1 = { change = 200, phase_in = 5 }",
    'pia_bend_2.change = "10%"',
    "pia_bend_2.start = 2035",
    'bend_point_indexing = { 2029 = "prices" }',
    "taxable_maximum_share = { start = 2030, value = 0.9, phase_in = 3 }",
    "taxable_share = 0.8",
    "second_band_threshold = { change = 50_000, phase_in = 4 }",
    "second_band_rate = 0.02",
    "real_wage_growth.2040 = 0.02",
    "real_wage_growth.2030 = 0.0",
    'figures = "announced"',
]


@settings(max_examples=15)
@given(st.permutations(LINES))
def test_a_long_scenario_is_the_same_in_any_order_in_a_file_or_in_set(tmp_path_factory, lines):
    file = tmp_path_factory.mktemp("order") / "reform.toml"
    file.write_text("\n".join(["[rules]", *lines]))
    expected = builtin_rules(set=LINES).digest()
    assert builtin_rules(str(file)).digest() == builtin_rules(set=lines).digest() == expected


def test_an_indexed_amount_is_listed_year_by_year(bendpoint):
    """SSA's maximums of 2025 and 2026, and the first bend point of section 215(a)(1)(B)(i)."""
    shown = bendpoint(
        "rules", "taxable_maximum", "--scenario", "taxable_maximum=300000", "--format", "csv"
    ).out
    amounts = {int(year): float(value) for _, year, value in csv.reader(shown.splitlines()[1:])}
    assert list(amounts) == list(range(1937, 2101))
    assert [amounts[year] for year in range(2025, 2030)] == [176_100, 184_500, 300_000, 313_500, 326_100]
    assert "1979,180" in bendpoint("rules", "pia_bend_1", "--format", "csv").out.splitlines()[1]
    assert list_rules().set_index("rule").value["pia_bend_1"] == 1326


def test_a_reformed_maximum_is_rounded_to_300_dollars():
    """Section 230(b). Unrounded, $300,000 of 2027 grows to $313,419, $326,082 and $339,621."""
    maximum = builtin_rules(set={"taxable_maximum": 300_000}).in_force("taxable_maximum")
    assert maximum[2026:2031].tolist() == [184_500, 300_000, 313_500, 326_100, 339_600]
    by_share = builtin_rules(set={"taxable_maximum_share": 0.9}).in_force("taxable_maximum")
    assert by_share[2030] > 300_000
    assert not (by_share[2027:2101] % 300).any()


def test_an_amount_that_is_not_indexed_stays_as_given():
    rules = builtin_rules(set={"taxable_maximum": 250_000, "taxable_maximum_indexing": "none"})
    assert set(rules.in_force("taxable_maximum")[2027:]) == {250_000}


def test_a_percentage_moves_a_dollar_amount_by_that_share(write):
    """The first bend point of 2027 is $1,326, and 22% of it is $292."""
    from_file = load_scenario(write('[rules]\npia_bend_1.change = "22%"')).rules
    assert from_file.in_force("pia_bend_1")[2026:2028].tolist() == [1286, 1326 + 292]
    assert builtin_rules(set=["pia_bend_1.change=22%"]).digest() == from_file.digest()
    assert builtin_rules(set=['account_cap=[1000, { change = "-10%" }]']).account_cap[2030] == 900


def test_a_percentage_survives_the_database(bendpoint, write):
    file = write('[rules]\npia_bend_1.change = "22%"')
    assert bendpoint("run", file, "--sample", "100000", "--no-people").code == 0
    assert load_scenario("reform").rules.digest() == load_scenario(file).rules.digest()
    assert "+22%" in bendpoint("scenarios", "reform").out


def test_a_percentage_is_not_taken_for_a_level():
    with pytest.raises(InputError, match='change = "90%"'):
        builtin_rules(set={"taxable_maximum": "90%"})


def test_a_thousand_steps_project_the_economy_once_and_build_no_law(monkeypatch):
    monkeypatch.setattr(build, "provisions", lambda: pytest.fail("the law table was built"))
    values._projected.cache_clear()
    steps = [Change("taxable_maximum", 2027 + step // 10, 10, add=True) for step in range(1000)]
    rules = current_law().changed(Change("taxable_maximum_indexing", 2027, "none"), *steps)
    assert rules.in_force("taxable_maximum")[[2027, 2126]].tolist() == [184_600, 194_500]
    assert values._projected.cache_info().misses == 1
    assert Rules(rules.changes()).digest() == rules.digest()


def test_amounts_on_many_paths_are_those_of_each_path_alone():
    rules = builtin_rules(set=["taxable_maximum={2030=3e5,2050=5e5}", "second_band_threshold=9e5"])
    alone = [economy_of(builtin_rules(name)) for name in ("low-cost", "high-cost")]
    stacked = {each.name: np.array([getattr(one, each.name) for one in alone]) for each in fields(alone[0])}
    for name in "taxable_maximum", "second_band_threshold", "pia_bend_1", "new_bend_point":
        together = rules.in_force(name, replace(alone[0], **stacked))
        assert together.tolist() == [rules.in_force(name, one).tolist() for one in alone]
