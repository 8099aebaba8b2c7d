"""Puts a finished run before the New Fund's solvers."""

from functools import partial

import numpy as np

from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import AGES, FIRST_WORKING_AGE
from ....institutions.finance.ledger import OASI
from ....institutions.plans.new_fund.fund import NewFund
from ....institutions.plans.new_fund.transition import Transition
from ....institutions.rules import Rules
from ...engine.state import RunState
from ..tax_yield import TaxYield
from .history import History

MATURE_COHORTS = 30  # the first whose whole careers fall under the plan; so many even out the sample's noise


def transition_of(run: RunState, history: History, years: slice) -> Transition:
    system = run.system
    books, oasi, receipts = system.books, system.statement(OASI), system.books.ledger.receipts(OASI)
    lives, first = slice(years.start, years.stop + AGES), books.years.index(years.start)
    first_mature = years.start - FIRST_WORKING_AGE - history.birth_years[0]
    return Transition(
        savers_payroll=history.payroll[:, lives],
        claims=history.claims[:, lives],
        inflation=books.returns.inflation[lives],
        mature=slice(first_mature, first_mature + MATURE_COHORTS),
        expected_claims=[history.brought[year].expected_claims for year in books.years[first:]],
        payroll=system.payroll[first:],
        cash_flow=(oasi.income - oasi.cost - receipts["contribution"] - receipts["annuity"])[first:],
        tax_rates=(books.rules.payroll_tax_rate - books.rules.payroll_tax_rate_di)[years],
        tax_yield=partial(TaxYield.of(run, OASI), years=years),
        cash_interest=np.sqrt(1 + books.economy.interest[years]) - 1,
        opening_reserves=float(oasi.opening_reserves[first]),
    )


def solutions(run: RunState, fund: NewFund, history: History) -> tuple[dict[str, float | None], Floats]:
    """The solvers' measures, and OASI's tax rates on the feasible path, or NaN where there is none."""
    rules, years = run.system.books.rules, slice(fund.first_year, run.system.books.years.stop)
    transition = transition_of(run, history, years)
    guaranteed = float(rules.new_fund_guaranteed_return[-1])
    measures: dict[str, float | None] = {
        "equilibrium_contribution_pct": 100 * transition.equilibrium_contribution(guaranteed)
    }
    if fund.oasi.policies or not _as_in_the_paper(rules):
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
    has_losses = rules.new_fund_loan_default_rate.any() or rules.new_fund_failure_rate.any()
    return one_rate and not has_losses and rules.choice("new_fund_annuities") == "pooled"
