"""Gathers the plans' own results."""

from collections.abc import Sequence

import pandas as pd

from ...engine.plans import Outcome, Plan
from ...store.results import check_against_declaration, is_book


def plan_tables(plans: Sequence[Plan], outcome: Outcome) -> dict[str, pd.DataFrame]:
    """Where two plans fill one view, the later plan's table stands."""
    tables, measures = {}, []
    for plan in plans:
        results = plan.results(outcome)
        for view, table in results.tables.items():
            check_against_declaration(view, table)
        tables |= {
            view: table for view, table in results.tables.items() if outcome.whole_lives or is_book(view)
        }
        measures += [(plan.name, measure, value) for measure, value in results.measures.items()]
    if plans:
        tables["plan_results"] = pd.DataFrame(measures, columns=["plan", "measure", "value"]).astype(
            {"value": float}
        )
    return tables
