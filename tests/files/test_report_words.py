"""What a report says that a reform is, without running it."""

from types import SimpleNamespace

import pytest

from bendpoint.institutions.rules import catalog, current_law
from bendpoint.runs.interface.report.closing import rules_section
from bendpoint.runs.interface.report.provisions import reform_section
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.scenarios.parts import parts_of


@pytest.mark.parametrize(
    ("scenario", "sentence"),
    [
        (
            "ocact-a3+payroll_tax_rate.change=0.01",
            "The payroll tax rate rises by 1 percentage point from 2027.",
        ),
        (
            "current-law+full_retirement_age.change=2",
            "rises by 2 years, for those who become eligible from 2027",
        ),
        ("high-cost", "high-cost assumptions. It changes the assumptions about the economy"),
        ("plan-cassidy-kaine", "The Treasury borrows $300 billion a year for a separate fund from 2027."),
        ("current-law+benefit_cap=50000", "more than $50,000 a year from 2027."),
        ("current-law+benefit_cap=50000", "The cap grows with prices (by default)."),
        ("ocact-e2.2", "The newly taxed pay counts in full towards benefits."),
    ],
)
def test_a_rule_reads_as_a_sentence(tmp_path, scenario, sentence):
    reform, base = (load_scenario(each, tmp_path / "x.db") for each in (scenario, "current-law"))
    assert sentence in " ".join(reform_section("", "", parts_of(reform, base), reform.rules).points)


def test_every_rule_of_the_law_has_words_for_each_of_its_values():
    for rule in catalog().values():
        if not (rule.assumption or rule.name.startswith("response") or rule.topic == "model"):
            assert rule.says, rule.name
            assert isinstance(rule.says, str) or tuple(rule.says) == rule.choices, rule.name


def test_a_provision_alone_is_described_once(tmp_path):
    reform, base = (load_scenario(each, tmp_path / "x.db") for each in ("ocact-a1", "current-law"))
    section = reform_section("", reform.description, parts_of(reform, base), reform.rules)
    assert "".join([*section.paragraphs, *section.points]).count(reform.description) == 1


@pytest.mark.parametrize("rule", ["taxable_maximum", "pia_bend_1"])
def test_an_indexed_amount_is_set_beside_current_laws_of_the_same_year(tmp_path, rule):
    rules = load_scenario(db=tmp_path / "x.db", set={rule: {"change": "10%", "start": 2040}}).rules
    ((_, was, becomes, _),) = rules_section([SimpleNamespace(scenario="", rules=rules)], [[]]).tables[0].rows
    assert [was.replace(",", ""), becomes.replace(",", "")] == [
        f"{each.in_force(rule)[2040]:.0f} in 2040" for each in (current_law(), rules)
    ]
