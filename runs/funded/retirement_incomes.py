"""What each retiree gets in the first whole year of retirement, from Social Security and from accounts."""

import numpy as np
import pandas as pd

from ...agents.accounts.savers import INCOME
from ..outcomes.lifetimes import Lifetimes

GROUP = ["birth_year", "earnings_quintile"]
FROM_PLANS = ["balance", "annuity", "benefit_offset", "guarantee", "new_fund_balance", "new_fund_annuity"]


def income_tables(lifetimes: Lifetimes, people: bool) -> dict[str, pd.DataFrame]:
    """In 2026 dollars. Bequests are a mean over everyone in the group, and the rest over its retirees."""
    simulation, savers = lifetimes.simulation, lifetimes.simulation.model.savers
    everyone = simulation.lives.people
    rows = np.flatnonzero(savers.amounts["year"])
    year = savers.amounts["year"][rows].astype(int)
    cells, prices = (rows, year - everyone.birth_year[rows]), simulation.economy.cpi[year]
    indexed = simulation.benefits.paid[cells] / prices
    incomes = pd.DataFrame(
        {
            "scheduled_benefit": savers.wage_indexed_benefits[cells] / prices,
            "indexed_benefit": indexed,
            **{name: savers.amounts[name][rows] for name in FROM_PLANS},
            "total": indexed + (savers.added[INCOME][cells] / prices if INCOME in savers.added else 0),
        },
        pd.Index(rows, name="person_id"),
    )

    groups = pd.DataFrame({"birth_year": everyone.birth_year, "earnings_quintile": lifetimes.quintile})
    weight = pd.Series(everyone.weight)
    retirees = [groups[name].iloc[rows].set_axis(incomes.index) for name in GROUP]
    counts = weight.iloc[rows].set_axis(incomes.index).groupby(retirees).sum()
    means = incomes.mul(everyone.weight[rows], axis=0).groupby(retirees).sum().div(counts, axis=0)
    whole = [groups[name] for name in GROUP]
    means = means.assign(
        people=counts,
        total_pct_of_scheduled=100 * means.total / means.scheduled_benefit.where(means.scheduled_benefit > 0),
        bequest=(weight * savers.amounts["bequest"]).groupby(whole).sum() / weight.groupby(whole).sum(),
    )
    tables = {"account_outcomes": means.reset_index()}
    if people:
        tables["retirement_incomes"] = incomes.round().astype(np.int64).assign(year=year).reset_index()
    return tables
