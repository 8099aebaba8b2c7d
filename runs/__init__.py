"""Experiments: the public API.

Names load on first use, so that `bendpoint --help` does not wait for NumPy. None may share
its name with a subpackage, which would replace it once imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..calibration.errors import InputError as InputError
    from .analyses import Analysis as Analysis
    from .calibrating import calibrate as calibrate
    from .distribution.comparing import Comparison as Comparison
    from .distribution.comparing import compare as compare
    from .experiments.pooling import pooled_run as pooled_run
    from .experiments.solving import Solution as Solution
    from .experiments.solving import solve as solve
    from .experiments.sweeping import sweep as sweep
    from .exporting import export as export
    from .funded.hindsight import hindsight as hindsight
    from .monte_carlo.assessing import risk as risk
    from .personal.benefit import benefit as benefit
    from .personal.explain import explain as explain
    from .reporting.report import report as report
    from .running import Run as Run
    from .running import run as run
    from .running import sql as sql
    from .running import stored_run as stored_run
    from .scenarios.listing import list_rules as list_rules
    from .scenarios.listing import list_scenarios as list_scenarios
    from .scenarios.listing import reset_scenario as reset_scenario
    from .store.records import delete_runs as delete_runs
    from .store.records import label_run as label_run
    from .store.records import list_runs as list_runs
    from .studies.papers import study as study
    from .validation.topics import validate as validate
    from .valuation.valuing import value as value

_HOMES = {
    "validate": ".validation.topics",
    "calibrate": ".calibrating",
    "risk": ".monte_carlo.assessing",
    "value": ".valuation.valuing",
    "Analysis": ".analyses",
    "study": ".studies.papers",
    "hindsight": ".funded.hindsight",
    "InputError": "..calibration.errors",
    "compare": ".distribution.comparing",
    "Comparison": ".distribution.comparing",
    "benefit": ".personal.benefit",
    "export": ".exporting",
    "sweep": ".experiments.sweeping",
    "solve": ".experiments.solving",
    "Solution": ".experiments.solving",
    "pooled_run": ".experiments.pooling",
    "explain": ".personal.explain",
    "report": ".reporting.report",
    "Run": ".running",
    "run": ".running",
    "sql": ".running",
    "stored_run": ".running",
    "list_rules": ".scenarios.listing",
    "list_scenarios": ".scenarios.listing",
    "reset_scenario": ".scenarios.listing",
    "list_runs": ".store.records",
    "label_run": ".store.records",
    "delete_runs": ".store.records",
}
__all__ = list(_HOMES)  # pyright: ignore[reportUnsupportedDunderAll]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted(_HOMES)
