"""What a score rests on, where that is borrowed money or the markets' expected returns."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....institutions.rules import catalog, current_law, economy_of
from ...engine.plans import installed_plans, measures_of
from ...results.running.jobs import Job
from ...scenarios import Scenario
from .views import Viewed, combined_years, latest_analysis

_RETURNS = "real_stock_return", "real_corporate_bond_return"


def premise_text(run: Viewed, scenario: Scenario, sample: int, seed: int) -> str:
    return " ".join([*_borrowing(run), *_markets(run, scenario, sample, seed)])


def _borrowing(run: Viewed) -> Iterator[str]:
    years, treasury = combined_years(run), run.table("treasury").set_index("year")
    discount = 1 / economy_of(run.rules).accumulation[years.index]
    transfers = (treasury.general_revenue - treasury.financing_tax).reindex(years.index).to_numpy()
    if (borrowed := 100 * (transfers @ discount) / (years.taxable_payroll.to_numpy() @ discount)) >= 0.005:
        yield f"It rests on transfers of {borrowed:.2f}% of payroll from the budget, which borrows them."
    if run.rules.treasury_loans.any():
        yield "The loans are borrowed money, and close none of the shortfall."


def _markets(run: Viewed, scenario: Scenario, sample: int, seed: int) -> Iterator[str]:
    """At market prices a dollar of stocks is worth a dollar of bonds, so it is valued at their return."""
    users = [name for name, rule in catalog().items() if _RETURNS[0] in rule.uses]
    if not any(run.rules.differs(name, current_law()) for name in users):
        return
    plans = run.table("plan_results")
    if plans.empty:  # the explorer's finances come without them
        plans = Job.checked(scenario, sample, seed, finances_only=True).tables().get("plan_results", plans)
    yield " ".join(
        ["It counts on the markets' expected returns, which are the reward for a risk.", *_verdicts(plans)]
    )
    yield from _chances(run)
    rates = run.rules.real_new_issue_rate
    years = [
        year for year in np.flatnonzero(np.diff(rates, prepend=np.nan)) if year > run.rules.valuation_years[0]
    ]
    safe = {str(year): float(rates[year]) for year in [run.rules.valuation_years[0], *years]}
    priced = Job.checked(
        scenario.with_settings(dict.fromkeys(_RETURNS, safe)), sample, seed, finances_only=True
    )
    tables = priced.tables()
    balance = tables["summary"].actuarial_balance_pct.iloc[-1]
    yield f"At market value, where stocks earn what bonds do, the balance is {balance:+z.2f}% of payroll."
    for verdict in _verdicts(tables.get("plan_results", plans[:0])):
        if verdict not in _verdicts(plans):
            yield f"Then {verdict[0].lower()}{verdict[1:]}"


def _verdicts(results: pd.DataFrame) -> list[str]:
    plans = [plan for name, plan in installed_plans().items() if name in set(results.plan)]
    return list(filter(None, (plan.verdict(measures_of(results, plan.name)) for plan in plans)))


def _chances(run: Viewed) -> Iterator[str]:
    chances = latest_analysis(run, "risk_chances").groupby("event").probability.max()
    for plan in installed_plans().values():
        for event, label in plan.events.items():
            if event in chances and plan.applies(run.rules):
                yield f"{label} in {chances[event]:.0%} of simulated futures."
