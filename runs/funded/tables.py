"""The funded plans' results, as the frames that are stored."""

from typing import TYPE_CHECKING

import pandas as pd

from ...institutions.funded.assembly import has_own_portfolio
from .treasury import treasury_table

if TYPE_CHECKING:
    from ..outcomes.finances import Finances
    from ..outcomes.lifetimes import Lifetimes


def funded_tables(finances: "Finances", lifetimes: "Lifetimes", people: bool) -> dict[str, pd.DataFrame]:
    """The Treasury's side of every run, and the tables of each plan that is on."""
    simulation, model = finances.simulation, finances.simulation.model
    tables = {"treasury": treasury_table(finances)}
    if not (model.account_holders or model.new_fund or has_own_portfolio(simulation.rules)):
        return tables
    # The solvers need SciPy's optimizers, which a plain run should not wait for.
    from . import account_results, new_fund_results, portfolio_results, retirement_incomes

    measures = []
    for plan in (account_results, new_fund_results, portfolio_results):
        if results := plan.results(finances):
            tables |= results.tables
            measures += [(results.plan, measure, value) for measure, value in results.measures.items()]
    tables["plan_results"] = pd.DataFrame(measures, columns=["plan", "measure", "value"]).astype(
        {"value": float}
    )
    if model.account_holders or model.new_fund:
        tables |= retirement_incomes.income_tables(lifetimes, people)
    return tables
