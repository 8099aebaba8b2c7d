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
    from .analysis.comparison.comparing import Comparison as Comparison
    from .analysis.comparison.comparing import compare as compare
    from .analysis.experiments.pooling import pooled_run as pooled_run
    from .analysis.experiments.solving import Solution as Solution
    from .analysis.experiments.solving import solve as solve
    from .analysis.experiments.sweeping import sweep as sweep
    from .analysis.personal.benefit import benefit as benefit
    from .analysis.personal.explain import explain as explain
    from .analysis.risk.assessing import risk as risk
    from .analysis.running.analyses import Analysis as Analysis
    from .analysis.running.stored_runs import Run as Run
    from .analysis.running.stored_runs import run as run
    from .analysis.running.stored_runs import sql as sql
    from .analysis.running.stored_runs import stored_run as stored_run
    from .analysis.stepping import build_model as build_model
    from .analysis.valuation.valuing import value as value
    from .engine.plans import Chart as Chart
    from .engine.plans import Measure as Measure
    from .engine.plans import Plan as Plan
    from .engine.plans import Results as Results
    from .evidence.calibrating import calibrate as calibrate
    from .evidence.studies.papers import study as study
    from .evidence.validation.topics import validate as validate
    from .interface.designs import design as design
    from .interface.exporting import export as export
    from .interface.reporting.report import report as report
    from .plans.hindsight import hindsight as hindsight
    from .scenarios.listing import list_rules as list_rules
    from .scenarios.listing import list_scenarios as list_scenarios
    from .scenarios.listing import reset_scenario as reset_scenario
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
    "build_model": ".analysis.stepping",
    "View": "..institutions.plugins",
    "InputError": "..calibration.support.errors",
    "Analysis": ".analysis.running.analyses",
    "calibrate": ".evidence.calibrating",
    "Comparison": ".analysis.comparison.comparing",
    "compare": ".analysis.comparison.comparing",
    "pooled_run": ".analysis.experiments.pooling",
    "Solution": ".analysis.experiments.solving",
    "solve": ".analysis.experiments.solving",
    "sweep": ".analysis.experiments.sweeping",
    "design": ".interface.designs",
    "export": ".interface.exporting",
    "hindsight": ".plans.hindsight",
    "risk": ".analysis.risk.assessing",
    "benefit": ".analysis.personal.benefit",
    "explain": ".analysis.personal.explain",
    "report": ".interface.reporting.report",
    "Run": ".analysis.running.stored_runs",
    "run": ".analysis.running.stored_runs",
    "sql": ".analysis.running.stored_runs",
    "stored_run": ".analysis.running.stored_runs",
    "list_rules": ".scenarios.listing",
    "list_scenarios": ".scenarios.listing",
    "reset_scenario": ".scenarios.listing",
    "delete_runs": ".store.records",
    "label_run": ".store.records",
    "list_runs": ".store.records",
    "study": ".evidence.studies.papers",
    "validate": ".evidence.validation.topics",
    "value": ".analysis.valuation.valuing",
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
