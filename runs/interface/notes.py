"""What a reader must be told beside a scenario's results."""

from ...institutions.rules import Rules
from ..evidence.misses import known_misses
from ..scenarios import Scenario
from ..scenarios.cautions import caveats, scenario_warnings


def scenario_notes(scenario: Scenario) -> list[str]:
    """Which of its provisions replace others, and which are known to miss their official scores."""
    return [*(each.text for each in scenario.rules.replacements), *known_misses(scenario)]


def reform_warnings(reform: Scenario, base: Rules) -> list[str]:
    """Those notes, the reform's warnings, and the caveats on setting it beside `base`."""
    return list(
        dict.fromkeys([*scenario_notes(reform), *scenario_warnings(reform), *caveats(reform.rules, base)])
    )
