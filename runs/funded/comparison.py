"""What a comparison shows of the Treasury, always, and of the reform's funded plans."""

import pandas as pd

from ..running import Run

TREASURY_MEASURES = ["net_cost_pct_gdp", "debt_pct_gdp", "net_debt_pct_gdp"]
PLAN_VIEWS = ("plan_results", "account_outcomes")


def funded_comparison(base: Run, reform: Run) -> dict[str, pd.DataFrame]:
    sides = {
        side: run.table("treasury").melt("year", TREASURY_MEASURES, "measure", side)
        for side, run in (("base", base), ("reform", reform))
    }
    treasury = sides["base"].merge(sides["reform"]).sort_values("year", kind="stable", ignore_index=True)
    tables = {"treasury_changes": treasury.assign(change=treasury.reform - treasury.base)}
    return tables | {view: table for view in PLAN_VIEWS if len(table := reform.table(view))}
