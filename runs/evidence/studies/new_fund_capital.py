"""Modigliani, Ceprini and Muralidhar (1999), section 4.3: what the Fund does to capital and to returns."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR
from ....institutions.finance.capital import wage_and_return_factors
from ....institutions.rules import current_law
from ...engine.simulation import simulate
from ...scenarios import builtin_rules
from ...store import defaults
from ..figures import Figure
from .findings import Chart, Findings, Sampling
from .new_fund_rates import INTERMEDIATE

GUARANTEE, WAGE_SHARE = 0.05, 0.75
SMALLEST_SAMPLE = 10_000  # a fund's totals need no more people
ECONOMIES = {
    "No feedback": {},
    "Closed economy": {"capital_feedback": "yes"},
    # As shipped, the Fund is mostly built with borrowed money, which adds no saving.
    "Closed, with 4 points more tax": {"capital_feedback": "yes", "payroll_tax_rate.change": 0.04},
}


def findings(sampling: Sampling) -> Findings:
    sample = max(sampling.sample or defaults.default_sample(), SMALLEST_SAMPLE)
    paths = {name: _transition(rules, sample, sampling.seed) for name, rules in ECONOMIES.items()}
    figures = list(_steady_state())
    for name, path in paths.items():
        last, where = path.iloc[-1], f"{name}, in {LAST_PROJECTED_YEAR}"
        figures += [
            Figure(
                f"{where}: the portfolio's real return, against a guarantee of 5 (%)", None, last.real_return
            ),
            Figure(f"{where}: the Treasury's cost of the swap (% of GDP)", None, last.swap),
            Figure(f"{name}: the swap's mean cost up to then (% of GDP)", None, path.swap.mean()),
        ]
    charts = [
        Chart(title, unit, pd.DataFrame({name: path[column] for name, path in paths.items()}))
        for title, unit, column in (
            (
                "Section 4.3: the portfolio's return, with and without feedback",
                "% above inflation",
                "real_return",
            ),
            ("Section 4.3: the Treasury's cost of the swap", "% of GDP", "swap"),
        )
    ]
    return Findings(figures, charts)


def _steady_state() -> Iterator[Figure]:
    usual, of_income = current_law(), WAGE_SHARE * INTERMEDIATE.mature_assets(GUARANTEE)
    rise = of_income / usual.capital_income_ratio[-1]
    note = "The paper prints a percent sign, and means a multiple."
    yield Figure("Section 4.3: the mature Fund over national income", 2.3, of_income, 0.05, note=note)
    yield Figure("Section 4.3: rise in the capital-income ratio (%)", 57, 100 * rise, 1)
    kept = wage_and_return_factors(1 + rise, usual.capital_income_share[-1])[1]
    yield Figure(
        "What so much capital leaves of a 5% return, in a closed economy (%)", None, 100 * GUARANTEE * kept
    )


def _transition(settings: dict[str, str | float], sample: int, seed: int) -> pd.DataFrame:
    run = simulate(builtin_rules("new-fund", settings), sample, seed, whole_lives=False)
    books, (plan,) = run.system.books, run.plans
    swap = pd.Series(100 * plan.promised()["swap_loss"] / run.system.gdp, books.years)
    inflation = books.economy.cpi / np.roll(books.economy.cpi, 1)
    real_return = pd.Series(
        100 * ((1 + books.returns.mixed(books.rules.new_fund_stock_share)) / inflation - 1)
    )
    path = pd.DataFrame({"real_return": real_return, "swap": swap})
    return path.loc[FIRST_PROJECTED_YEAR:LAST_PROJECTED_YEAR].rename_axis("year")
