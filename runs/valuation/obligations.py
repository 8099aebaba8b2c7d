"""The closed-group and open-group obligations on 1 January 2026, at actuarial and at market prices."""

import gc
from dataclasses import replace

import numpy as np

from ...agents.cohort import flows_by_fund
from ...agents.entitlements import apply_law
from ...agents.lives import Lives
from ...calibration.arrays import Floats
from ...calibration.economy import Economy
from ...calibration.timeline import FIRST_PROJECTED_YEAR, FIRST_REFORM_YEAR, YEARS
from ...institutions.finance.trust_fund import OPENING_RESERVES
from ...institutions.law import Law
from ...institutions.rules import Change, Rules
from ...institutions.valuation import WageLink
from ..model import SocialSecurity
from ..monte_carlo.probes import THRESHOLDS, law_with_scaled
from ..outcomes.cohorts import by_year
from ..outcomes.finances import COMBINED, Finances
from ..simulation import Simulation

YOUNGEST_PARTICIPANT = 15  # the Chief Actuary's closed group


def market_economy(run: Simulation, link: WageLink, year: int) -> tuple[Economy, Law]:
    """Each wage after `year` at its risk-neutral mean, with the law's thresholds moving as wages do.

    A flow that is linear in one year's wage then has its market value, while one that follows prices has not
    been marked down.
    """
    ratio = np.ones(YEARS)
    ratio[year:] = link.market_ratio(YEARS - year - 1)
    # Later wages would round to nothing, and no longer count: everyone valued has retired by then.
    ratio[year + 110 :] = ratio[year + 110]
    economy = replace(run.economy, awi=run.economy.awi * ratio)
    return economy, law_with_scaled(run, economy, (*THRESHOLDS, "special_minimum"), ratio)


def at_market_prices(rules: Rules, economy: Economy, law: Law, lives: Lives) -> Simulation:
    """A run in the market's economy, where every investment earns the risk-free rate."""
    gc.collect()  # of the run before, whose institutions refer to each other
    rules, benefits = _without_premiums(rules), apply_law(law, lives)
    model = SocialSecurity(rules, economy, law, lives, benefits).run_to_horizon()
    return Simulation(rules, economy, law, lives, benefits, model)


def _without_premiums(rules: Rules) -> Rules:
    rate = rules.real_interest_rate
    years = [
        FIRST_REFORM_YEAR,
        *(year for year in range(FIRST_REFORM_YEAR + 1, YEARS) if rate[year] != rate[year - 1]),
    ]
    returns = ("real_stock_return", "real_corporate_bond_return")
    return rules.changed(*(Change(name, year, float(rate[year])) for name in returns for year in years))


def obligations(run: Simulation) -> dict[str, float]:
    open_group = Finances(run).summary().set_index("fund").unfunded_obligation[COMBINED]
    return {"closed_group_obligation": _closed_group(run), "open_group_obligation": float(open_group)}


def _closed_group(run: Simulation) -> float:
    """Today's participants' benefits less their payroll tax, for life and before any funded plan's flows."""
    cohorts = range(run.lives.birth_years.start, FIRST_PROJECTED_YEAR - YOUNGEST_PARTICIPANT + 1)
    flows = [flows_by_fund(run.rules, run.benefits, birth_year) for birth_year in cohorts]
    net_cost: Floats = np.zeros(YEARS)
    for name, fund in run.model.funds.items():
        taxes, benefits = (by_year(np.array([each[name][side] for each in flows])) for side in (0, 1))
        net_cost += benefits * (1 + fund.overhead_rate - fund.benefit_tax_rate) - taxes
    present_values = (net_cost / run.economy.accumulation)[FIRST_PROJECTED_YEAR:]
    return float(present_values.sum() - sum(OPENING_RESERVES.values()))
