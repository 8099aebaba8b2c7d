"""The closed-group and open-group obligations on 1 January 2026, at actuarial and at market prices."""

from dataclasses import replace

import numpy as np

from ....agents.cohort.totals import benefits_by_fund, by_year, tax_by_fund
from ....calibration.economy.projection import Economy
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import FIRST_COHORT, FIRST_REFORM_YEAR, YEARS
from ....institutions.law import Law
from ....institutions.rules import Change, Rules
from ....institutions.valuation import WageLink
from ...engine.legislature import Drafter
from ...engine.simulation import Simulation
from ..probes import THRESHOLDS, law_with_scaled

YOUNGEST_PARTICIPANT = 15  # the Chief Actuary's closed group


def market_economy(run: Simulation, link: WageLink, year: int) -> Drafter:
    """Each wage after `year` at its risk-neutral mean, with the law's thresholds moving as wages do.

    A flow that is linear in one year's wage then has its market value, while one that follows prices has not
    been marked down.
    """
    ratio = np.ones(YEARS)
    ratio[year:] = link.market_ratio(YEARS - year - 1)
    # Later wages would round to nothing, and no longer count: everyone valued has retired by then.
    ratio[year + 110 :] = ratio[year + 110]
    economy, base = replace(run.economy, awi=run.economy.awi * ratio), run.law

    def draft(rules: Rules) -> tuple[Economy, Law]:
        return economy, law_with_scaled(rules, base, economy, (*THRESHOLDS, "special_minimum"), ratio)

    return draft


def without_premiums(rules: Rules) -> Rules:
    """In the market's economy every investment earns the risk-free rate."""
    rate = rules.real_interest_rate
    years = [
        FIRST_REFORM_YEAR,
        *(year for year in range(FIRST_REFORM_YEAR + 1, YEARS) if rate[year] != rate[year - 1]),
    ]
    returns = ("real_stock_return", "real_corporate_bond_return")
    return rules.changed(*(Change(name, year, float(rate[year])) for name in returns for year in years))


def obligations(run: Simulation) -> dict[str, float]:
    open_group = run.system.solvency(run.system.statement()).unfunded_obligation
    return {"closed_group_obligation": _closed_group(run), "open_group_obligation": float(open_group)}


def _closed_group(run: Simulation) -> float:
    """Today's participants' benefits less their payroll tax, for life and before any plan's flows."""
    year = run.rules.valuation_years.start
    cohorts = slice(year - YOUNGEST_PARTICIPANT + 1 - FIRST_COHORT)
    taxes = tax_by_fund(run.system.books.rules, by_year(run.benefits.totals.payroll_tax[cohorts]))
    benefits = benefits_by_fund(by_year(run.benefits.payments.dollars[cohorts]))
    net_cost: Floats = np.zeros(YEARS)
    for name, fund in run.system.funds.items():
        net_cost += benefits[name] * (1 + fund.overhead_rate - fund.benefit_tax_rate) - taxes[name]
    reserves = run.system.statement().opening_reserves[run.system.books.years.index(year)]
    return float(net_cost[year:] @ run.economy.discount_to(year)[year:] - reserves)
