"""Bad input exits 2 with the file, the key, the cause and the fix, and stores nothing."""

from pathlib import Path

import pytest

MISTAKES = {
    "[rules]\npayrol_tax_rate = 0.14": ["rules.payrol_tax_rate", "did you mean payroll_tax_rate?"],
    "[rules]\npayroll_tax_rate = 12.4": ["rules.payroll_tax_rate", "write 0.124"],
    "[rules]\npayroll_tax_rate = { change = 2 }": ["payroll_tax_rate", "write 0.02"],
    "[rules]\nfull_retirement_age = 99": ["rules.full_retirement_age", "62 to 80"],
    "[rules]\npayroll_tax_rate = { change = -0.2 }": ["payroll_tax_rate", "-0.076 in 2027"],
    '[rules]\npayroll_tax_rate = "14%"': ["rules.payroll_tax_rate", "for 14% is 0.14"],
    "[rules]\npayroll_tax_rate = true": ["rules.payroll_tax_rate", "a plain number"],
    "[rules]\npayroll_tax_rate = nan": ["rules.payroll_tax_rate", "a plain number"],
    "[rules]\npayroll_tax_rate = 14%": ["line 2", "0.124 for 12.4%"],
    "[rules]\npayroll_tax_rate = [0.13, 0.14]": ["two values for 2027"],
    "[rules]\npayroll_tax_rate = { 30 = 0.13 }": ["rules.payroll_tax_rate", "dated 30"],
    "[rules]\npayroll_tax_rate = { start = 2030 }": ["one of value"],
    "[rules]\npayroll_tax_rate = { value = 0.13, phasein = 3 }": ["did you mean phase_in?"],
    "[rules]\npayroll_tax_rate = { value = 0.13, phase_in = 0 }": ["use 1 or more"],
    "[rules]\npayroll_tax_rate = { 2030 = 0.13, phase_in = 3 }": ["start = 2030"],
    '[rules]\nbenefits_paid = "some"': ["scheduled, payable"],
    '[rules]\nbenefits_paid = { 2040 = "payable" }': ["whole run"],
    "payroll_tax_rate = 0.14": ["put it under a line that says [rules]"],
    "[rules]\nstart = 2030": ["move it above"],
    'extend = "current-law"': ["did you mean extends?"],
    'extends = "curent-law"': ["extends", "did you mean current-law?"],
    'extends = "gone.toml"': ["extends", "gone.toml: there is no such file"],
    'extends = "reform.toml"': ["extends", "reform -> reform"],
    'start = "soon"': ["start", "whole number"],
    "start = 30": ["start", "2026"],
    'assumptions = "low"': ["assumptions", "low-cost"],
    'name = "current-law"': ["name", "built-in"],
}


@pytest.mark.parametrize(("text", "parts"), MISTAKES.items())
def test_a_mistake_in_a_file(bendpoint, write, text, parts):
    done = bendpoint("run", "current-law", write(text))
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert [part for part in ["reform.toml", *parts] if part not in done.err] == []
    assert not Path("bendpoint.db").exists()


def test_scenarios_that_extend_each_other(bendpoint, write):
    write('extends = "a.toml"', "b.toml")
    done = bendpoint("run", write('extends = "b.toml"', "a.toml"))
    assert done.code == 2
    assert "b.toml, extends: scenarios extend each other (a -> b -> a)" in done.err


def test_two_files_of_one_name_are_not_taken_for_each_other(bendpoint, write):
    write("", "old/reform.toml")
    assert "is also called 'reform'" in bendpoint("run", write('extends = "old/reform.toml"')).err


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        (["--set", "payroll_tax_rate"], "NAME=VALUE"),
        (["--set", "payroll_tax_rate=12.4"], "--set payroll_tax_rate: "),
        (["--set", "cola_change=0", "--set", "cola_change=0.01"], "twice"),
        (["--sample", "0"], "--sample is 0"),
        (["--seed", "-1"], "--seed is -1"),
        (["--db", "no/such/folder.db"], "the folder does not exist"),
        (["reform"], "did you mean reform.toml?"),
    ],
)
def test_a_mistake_on_the_command_line(bendpoint, write, arguments, part):
    write("")
    done = bendpoint("run", *arguments)
    assert done.code == 2
    assert part in done.err
    assert not Path("bendpoint.db").exists()
