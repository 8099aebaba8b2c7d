"""The rule files of plug-ins."""

import pytest

from bendpoint.calibration.support.errors import InputError
from bendpoint.institutions import plugins
from bendpoint.institutions.rules import Change, current_law, declared
from bendpoint.runs.scenarios import Scenario, load_scenario
from bendpoint.runs.scenarios.cautions import scenario_warnings
from bendpoint.runs.scenarios.definition import Definition, Layered

TERMS = 'description = "A bonus."\nunit = "dollars"\ndated_by = "calendar year"\n'
RULE = f"[bonus]\n{TERMS}current_law = 0\n"
MALFORMED = {
    "[bonus\n": "line 1",
    b"\xff\xfe[bonus]": "utf-8",
    "bonus = 3": "needs a heading",
    "[bonus]\ncurrent_law = 0": "description: it is missing",
    f"[bonus]\n{TERMS}": "current_law needs a value",
    f"[bonus]\n{TERMS}current_law = 7": "outside 0 to 1",
    f"[bonus]\n{TERMS}current_law = {{ 2030 = 0 }}": "from before 2026",
    f"[bonus]\n{TERMS}current_law = {{ soon = 0 }}": "current_law: it should be a valid integer",
    RULE + "rnage = [0, 5]": "there is no term rnage",
    RULE + "range = 5": "range: it should be",
    RULE + "range = [5, 0]": "lowest value first",
    RULE + 'choices = ["no", "yes"]': "use one of no, yes",
    RULE.replace("calendar year", "year"): "dated_by: it should be 'calendar year'",
    RULE.replace("[bonus]", '["My bonus"]'): "small letters",
    RULE.replace("[bonus]", "[series]"): "reserved",
    RULE + 'needs = "bonus_rate"': "bonus_rate, which no plug-in declares",
    RULE + 'needs = "cola_change > 0"': "write RULE, RULE = VALUE",
    RULE + 'needs = "benefits_paid = some"': "scheduled, payable",
    RULE + 'indexed_by = "cola_change"': "wages, prices, none",
}


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Add a plug-in with this rule file, for one test."""
    built_in, path = plugins.installed(), tmp_path / "bonus.toml"

    def install(text):
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        added = (*built_in, plugins.Installed("extra", plugins.Plugin(rules=path), "0123"))
        for module in plugins, declared:
            monkeypatch.setattr(module, "installed", lambda: added)
        declared.catalog.cache_clear()
        current_law.cache_clear()

    yield install
    declared.catalog.cache_clear()
    current_law.cache_clear()


@pytest.mark.parametrize(("text", "part"), MALFORMED.items())
def test_a_malformed_rule_file_names_the_plug_in_the_file_and_the_cause(install, text, part):
    install(text)
    with pytest.raises(InputError) as refusal:
        declared.catalog()
    assert [word for word in ("plug-in extra", "bonus.toml", part) if word not in str(refusal.value)] == []


def test_a_plug_ins_rule_gets_the_same_warnings(install):
    law = load_scenario().definitions[0]
    install(f'needs = "cola_change"\n{RULE}range = [0, 1e6]\nusual = [100, 5000]\ncaveat = "is a gift."')
    change = Change("bonus", 2030, 50.0)
    own = Definition("mine", "mine.toml", "mine.toml", values=(Layered(2, change),))
    unit, effect, caveat = scenario_warnings(Scenario.of((law, own)))
    assert unit.startswith("bonus is 50, where 100 to 5,000 is usual")
    assert (effect, caveat) == (
        "bonus has no effect unless cola_change is changed from 0.",
        "bonus is a gift.",
    )
