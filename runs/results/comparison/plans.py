"""What a comparison shows of the Treasury, always, and of the reform's plans."""

from collections.abc import Callable

import pandas as pd

from ...engine.plans import installed_plans
from ...store.results import is_of_lives
from ..running.stored_runs import Run

TREASURY_MEASURES = ["net_cost_pct_gdp", "debt_pct_gdp", "net_debt_pct_gdp"]


def treasury_changes(base: Run, reform: Run) -> pd.DataFrame:
    sides = {
        side: run.table("treasury").melt("year", TREASURY_MEASURES, "measure", side)
        for side, run in (("base", base), ("reform", reform))
    }
    treasury = sides["base"].merge(sides["reform"]).sort_values("year", kind="stable", ignore_index=True)
    return treasury.assign(change=treasury.reform - treasury.base)


def unfinanced(base: pd.DataFrame, reform: pd.DataFrame) -> list[str]:
    """From two `treasury` views, a sentence on what the reform's gains leave out, if anything."""
    before, after = (each.set_index("year").unfinanced_per_worker.astype(float) for each in (base, reform))
    change = (after - before).round()
    if (change := change[change > 0]).empty:
        return []
    return [
        f"for each worker, ${change.mean():,.0f} a year in constant dollars is charged to nobody, "
        f"in {len(change)} of the years from {change.index[0]} to {change.index[-1]}."
    ]


def compared_views() -> dict[str, Callable[[pd.DataFrame, int], tuple[str, pd.DataFrame]]]:
    return {view: shown for plan in installed_plans().values() for view, shown in plan.compared.items()}


def plan_tables(reform: Run, finances_only: bool = False) -> dict[str, pd.DataFrame]:
    """Those that have rows. A reform with no plan does not wait for the plans' code to load."""
    if not len(results := reform.table("plan_results")):
        return {}
    return {"plan_results": results} | {
        view: rows
        for view in compared_views()
        if not (finances_only and is_of_lives(view)) and len(rows := reform.table(view))
    }
