"""What personal accounts do to the system's finances."""

import numpy as np

from ...calibration.timeline import YEARS
from ...institutions.finance.measures import solvency
from ...institutions.finance.trust_fund import OASI
from ...institutions.funded.annuities import accumulated
from ...institutions.funded.parties import PERSONAL_ACCOUNTS
from ..outcomes.finances import Finances, non_interest_income
from .books import PlanResults, gdp, lasting_from, ledger_years, net_receipts, percent_of, yearly_table


def results(finances: Finances) -> PlanResults | None:
    """Transition debt is what the accounts alone have made the government borrow, net of their offsets."""
    model, years, oasi = finances.simulation.model, ledger_years(finances), finances.accounts[OASI]
    if model.account_holders is None:
        return None
    totals, rate = model.account_holders.totals, finances.economy.new_issue_interest
    outlay = totals.carved_out + totals.guarantees + totals.underwriting - totals.offsets - totals.recovered
    debt = np.zeros(YEARS)
    debt[years] = accumulated(0, (outlay * np.sqrt(1 + rate))[years], rate[years])
    table = yearly_table(
        years,
        **totals._asdict(),
        assets=np.cumsum(
            np.sum([np.zeros(YEARS), *net_receipts(model.ledger, PERSONAL_ACCOUNTS).values()], axis=0)
        ),
        transition_debt=debt,
        transition_debt_pct_gdp=percent_of(debt, gdp(finances)),
    )
    cash_flow = non_interest_income(oasi) - oasi["cost"]
    outlook = solvency(oasi["cost"], oasi["reserves"], finances.payroll, finances.economy)
    measures = {
        "oasi_cash_flow_positive_from": lasting_from(years, cash_flow >= 0),
        "oasi_largest_deficit_pct": max(-percent_of(cash_flow, finances.payroll)[years].min(), 0),
        "oasi_unfunded_obligation": outlook.unfunded_obligation,
        "peak_transition_debt_pct_gdp": table.transition_debt_pct_gdp.max(),
    }
    return PlanResults("personal-accounts", measures, {"account_years": table})
