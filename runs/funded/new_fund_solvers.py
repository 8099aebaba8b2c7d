"""Puts a finished run before the New Fund's solvers."""

import numpy as np

from ...agents.accounts.members import AGE
from ...agents.accounts.new_fund_members import NewFundMembers
from ...calibration.arrays import Floats
from ...calibration.people.work import FIRST_WORKING_AGE
from ...calibration.timeline import AGES, YEARS
from ...institutions.finance.trust_fund import OASI
from ...institutions.funded.assembly import has_own_portfolio
from ...institutions.funded.transition import Transition
from ...institutions.rules import Rules
from ..outcomes.finances import Finances, non_interest_income
from .books import net_receipts

MATURE_COHORTS = 30  # the first whose whole careers fall under the plan; so many even out the sample's noise


def cohorts_by_year(members: NewFundMembers, by_age: Floats) -> Floats:
    by_year = np.zeros((len(by_age), YEARS))
    np.put_along_axis(by_year, members.birth_years[:, None] + AGE, by_age, axis=1)
    return by_year


def transition_of(finances: Finances, members: NewFundMembers, years: slice) -> Transition:
    simulation, oasi = finances.simulation, finances.accounts[OASI]
    rules, receipts = simulation.rules, net_receipts(simulation.model.ledger, OASI)
    lives = slice(years.start, years.stop + AGES)
    first_mature = years.start - FIRST_WORKING_AGE - members.birth_years[0]
    cash_flow = non_interest_income(oasi) - oasi["cost"] - receipts["contribution"] - receipts["annuity"]
    return Transition(
        savers_payroll=cohorts_by_year(members, members.payroll)[:, lives],
        claims=cohorts_by_year(members, members.claims)[:, lives],
        inflation=simulation.model.savers.returns.inflation[lives],
        mature=slice(first_mature, first_mature + MATURE_COHORTS),
        payroll=finances.payroll[years],
        cash_flow=cash_flow[years],
        tax_rates=(rules.payroll_tax_rate - rules.payroll_tax_rate_di)[years],
        cash_interest=np.sqrt(1 + finances.economy.interest[years]) - 1,
        opening_reserves=float(oasi["reserves"][years.start - 1]),
    )


def solutions(
    finances: Finances, members: NewFundMembers, years: slice
) -> tuple[dict[str, float | None], Floats]:
    """The solvers' measures, and OASI's tax rates on the feasible path, or NaN where there is none."""
    rules, transition = finances.simulation.rules, transition_of(finances, members, years)
    guaranteed = float(rules.new_fund_guaranteed_return[-1])
    measures: dict[str, float | None] = {
        "equilibrium_contribution_pct": 100 * transition.equilibrium_contribution(guaranteed)
    }
    if not _as_in_the_paper(rules):
        return measures, np.full(len(transition.payroll), np.nan)
    transfers = transition.net_contributions(
        guaranteed, rules.new_fund_contribution[years.start : years.stop + AGES]
    )
    rates, lowest = transition.feasible_cuts(guaranteed, transfers), transition.lowest_return()
    rise = rates - transition.tax_rates
    cut = np.flatnonzero(rise < rise[0] - 1e-9)
    return measures | {
        "tax_rise_needed_pct": 100 * transition.needed_rise(guaranteed, transfers),
        "lowest_return_without_rise_pct": None if lowest is None else 100 * lowest,
        "feasible_first_cut_year": years.start + float(cut[0]) if len(cut) else None,
        "feasible_final_tax_rate_pct": 100 * rates[-1],
    }, rates


def _as_in_the_paper(rules: Rules) -> bool:
    """The transition's sums hold when all of OASI's money, and the Fund's, earns one guaranteed rate."""
    switches = (rules.new_fund_swap, rules.new_fund_pools_reserves, rules.new_fund_lends)
    one_rate = all(switch[-1] for switch in switches) and not rules.new_fund_reset_step[-1]
    return one_rate and rules.choice("new_fund_annuities") == "pooled" and not has_own_portfolio(rules)
