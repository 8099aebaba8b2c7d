"""Experiments: the public API.

Names load on first use, so that `bendpoint --help` does not wait for NumPy. None may share
its name with a subpackage, which would replace it once imported. A function's arguments are
checked against its annotations.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..calibration.support.errors import InputError as InputError
    from ..institutions.plugins import Plugin as Plugin
    from ..institutions.plugins import View as View
    from .calculator.benefit import benefit as benefit
    from .engine.plans import Chart as Chart
    from .engine.plans import Measure as Measure
    from .engine.plans import Plan as Plan
    from .engine.plans import Results as Results
    from .evidence.calibrating import calibrate as calibrate
    from .evidence.studies.papers import study as study
    from .evidence.validation.topics import validate as validate
    from .interface.designs import design as design
    from .interface.exporting import export as export
    from .interface.report.life import explain as explain
    from .interface.report.report import report as report
    from .plans.hindsight import hindsight as hindsight
    from .results.comparison.comparing import Comparison as Comparison
    from .results.comparison.comparing import compare as compare
    from .results.running.analyses import Analysis as Analysis
    from .results.running.pooling import pooled_run as pooled_run
    from .results.running.stored_runs import Run as Run
    from .results.running.stored_runs import run as run
    from .results.running.stored_runs import sql as sql
    from .results.running.stored_runs import stored_run as stored_run
    from .results.stepping import build_model as build_model
    from .risks.assessing import risk as risk
    from .risks.valuation.valuing import value as value
    from .scenarios.listing import list_rules as list_rules
    from .scenarios.listing import list_scenarios as list_scenarios
    from .scenarios.listing import reset_scenario as reset_scenario
    from .search.solving import Solution as Solution
    from .search.solving import solve as solve
    from .search.sweeping import sweep as sweep
    from .store.records import delete_runs as delete_runs
    from .store.records import label_run as label_run
    from .store.records import list_runs as list_runs

__version__ = "0.2.0"  # pyproject.toml takes it from here

_HOMES = {
    "Plugin": "..institutions.plugins",
    "Plan": ".engine.plans",
    "Results": ".engine.plans",
    "Measure": ".engine.plans",
    "Chart": ".engine.plans",
    "build_model": ".results.stepping",
    "View": "..institutions.plugins",
    "InputError": "..calibration.support.errors",
    "Analysis": ".results.running.analyses",
    "calibrate": ".evidence.calibrating",
    "Comparison": ".results.comparison.comparing",
    "compare": ".results.comparison.comparing",
    "pooled_run": ".results.running.pooling",
    "Solution": ".search.solving",
    "solve": ".search.solving",
    "sweep": ".search.sweeping",
    "design": ".interface.designs",
    "export": ".interface.exporting",
    "hindsight": ".plans.hindsight",
    "risk": ".risks.assessing",
    "benefit": ".calculator.benefit",
    "explain": ".interface.report.life",
    "report": ".interface.report.report",
    "Run": ".results.running.stored_runs",
    "run": ".results.running.stored_runs",
    "sql": ".results.running.stored_runs",
    "stored_run": ".results.running.stored_runs",
    "list_rules": ".scenarios.listing",
    "list_scenarios": ".scenarios.listing",
    "reset_scenario": ".scenarios.listing",
    "delete_runs": ".store.records",
    "label_run": ".store.records",
    "list_runs": ".store.records",
    "study": ".evidence.studies.papers",
    "validate": ".evidence.validation.topics",
    "value": ".risks.valuation.valuing",
}
__all__ = list(_HOMES)  # pyright: ignore[reportUnsupportedDunderAll]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ..calibration.support.arguments import checked

    offered = getattr(import_module(_HOMES[name], __name__), name)
    if not isinstance(offered, type):
        offered = checked(offered)
        offered.__module__ = __name__  # where pickle will look for it
    return globals().setdefault(name, offered)


def __dir__() -> list[str]:
    return sorted(_HOMES)
