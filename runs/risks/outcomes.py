"""The measures of `run`, read off the books of many paths."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from ...calibration.support.arrays import Flags, Floats
from ...institutions.finance.annuities import share_of
from ...institutions.finance.ledger import DI, OASI
from ...institutions.finance.statements import statement
from ...institutions.finance.system import System
from ...institutions.valuation.welfare import refund_per_worker
from ..engine.plans import Plan


@dataclass(frozen=True)
class Outcomes:
    """Each measure has paths on its first axis."""

    yearly: dict[str, Floats]  # by year from 2026
    events: dict[str, Flags]  # whether it happens in that year
    totals: dict[str, Floats]  # of the 75 years
    in_period: dict[str, Floats]  # others, that are not stored as totals; 1 for an event that happens in them
    groups: dict[str, Floats] = field(default_factory=dict)  # by cohort and quintile

    @classmethod
    def joined(cls, parts: list["Outcomes"]) -> "Outcomes":
        """Empties the parts as it goes, so that nothing is held twice."""
        kinds = [[getattr(part, each.name) for part in parts] for each in fields(cls)]
        return cls(
            *(
                {name: np.concatenate([part.pop(name) for part in kind]) for name in list(kind[0])}
                for kind in kinds
            )
        )


def outcomes_of(system: System, plans: Sequence[Plan], workers: Floats) -> Outcomes:
    """`workers` is their number as [path, year of the ledger]."""
    economy, span, treasury = system.books.economy, system.books.span, system.treasury
    funds, payroll, gdp = system.statement(), system.payroll, system.gdp
    last_year = system.books.rules.valuation_years[-1]
    last = system.books.years.index(last_year)
    income, opening = funds.income, funds.opening_reserves
    yearly = {
        "income_rate_pct": 100 * income / payroll,
        "cost_rate_pct": 100 * funds.cost / payroll,
        "balance_pct": 100 * (income - funds.cost) / payroll,
        "trust_fund_ratio_pct": 100 * opening / np.where(funds.cost > 1, funds.cost, 1),
        "payable_pct": 100
        * (1 + share_of(statement(system.payable.cuts, *system.funds).benefits, funds.benefits)),
        "cost": funds.cost,
        "reserves": funds.reserves,
        "net_cost": treasury.net_cost,
        "net_cost_pct_gdp": 100 * treasury.net_cost / gdp,
        "net_debt_pct_gdp": 100 * treasury.net_debts / gdp,
    }
    is_merged = system.books.rules.funds_merged[span]
    events = {
        "depleted": funds.reserves < 0,
        "ratio_under_1": opening < funds.cost,
        "oasi_depleted": system.books.ledger.balances(OASI) < 0,
        "di_depleted": np.where(is_merged, funds.reserves, system.books.ledger.balances(DI)) < 0,
    }
    measures, cpi = system.solvency(funds), economy.cpi[:, last_year]
    refund = refund_per_worker(funds.reserves[:, last], funds.cost[:, last], workers[:, last])
    totals = {
        "actuarial_balance_pct": measures.actuarial_balance_pct,
        "final_year_balance_pct": yearly["balance_pct"][:, last],
        "unfunded_obligation": measures.unfunded_obligation,
        "final_net_debt_pct_gdp": yearly["net_debt_pct_gdp"][:, last],
        "final_refund_per_worker": refund / cpi,
        "final_real_wage": economy.awi[:, last_year] / cpi,
    }
    discount = 1 / np.cumprod(1 + economy.interest[:, span], axis=1)  # promised flows fall at year ends
    for plan in plans:
        events |= plan.happenings()
        for promise in plan.promises(system.books.rules):
            flow = plan.promised()[promise.flow]
            yearly[f"{promise.flow}_pct_gdp"] = 100 * flow / gdp
            totals[f"pv_{promise.flow}"] = (flow * discount)[:, : last + 1].sum(axis=1)
    in_period = {name: happens[:, : last + 1].astype(float).max(axis=1) for name, happens in events.items()}
    first_empty = system.books.years.start + events["depleted"].argmax(axis=1)
    in_period["depletion_year"] = np.where(in_period["depleted"], first_empty, np.inf)
    in_period["final_cost_rate_pct"] = np.array(yearly["cost_rate_pct"][:, last])
    return Outcomes(yearly, events, {name: np.array(each) for name, each in totals.items()}, in_period)
