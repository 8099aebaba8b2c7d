"""The measures of `run`, read off a ledger of many paths."""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from ...calibration.arrays import Flags, Floats
from ...calibration.timeline import FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR, YEARS
from ...institutions.finance.ledger import TREASURY
from ...institutions.finance.measures import payable_shares, solvency
from ...institutions.finance.trust_fund import COST_KINDS, DI, INVESTMENT_KINDS, OASI, OPENING_KIND
from ...institutions.funded.annuities import share_of
from ...institutions.funded.assembly import Institutions, has_accounts, has_new_fund
from ...institutions.funded.invested_fund import InvestedFund
from ...institutions.funded.parties import SINKING_FUND
from ...institutions.rules import Rules
from ...institutions.valuation.welfare import refund_per_worker
from ..funded.treasury import cost_and_debt
from .economies import Economies
from .ledger import PathLedger

LAST = LAST_VALUATION_YEAR - FIRST_PROJECTED_YEAR  # the 75th year's place on the ledger


def risky_promises(rules: Rules) -> list[str]:
    """A target fund has no gain of its own: its tax takes up whatever its stocks earn."""
    present = {
        "swap_loss": has_new_fund(rules) and rules.new_fund_swap.any(),
        "guarantee_cost": has_accounts(rules) and rules.account_guarantee.any(),
        "stock_gain": rules.trust_fund_equity_ceiling.any() and not rules.target_fund.any(),
    }
    return [name for name, has in present.items() if has]


@dataclass(frozen=True)
class Outcomes:
    """Each measure has paths on its first axis."""

    yearly: dict[str, Floats]  # by year from 2026
    events: dict[str, Flags]  # whether it happens in that year
    totals: dict[str, Floats]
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


class Books:
    """Arrays are [path, year from 2026] unless they are said to go by calendar year."""

    def __init__(
        self, economies: Economies, ledger: PathLedger, opened: Institutions, payroll: Floats
    ) -> None:
        self.rules, self.economy = economies.rules, economies.economy
        self.ledger, self.institutions, self._payroll_by_year = ledger, opened, payroll
        self.years = slice(FIRST_PROJECTED_YEAR, int(self.rules.horizon_year[-1]) + 1)
        self.receipts = ledger.net_receipts(OASI, DI)
        self.cost = -self._sum(*COST_KINDS)
        self.income = self._sum(*(set(self.receipts) - {OPENING_KIND, *COST_KINDS, *INVESTMENT_KINDS}))
        self.fund_reserves = {
            fund: np.cumsum(np.sum(list(ledger.net_receipts(fund).values()), axis=0), axis=1)
            for fund in (OASI, DI)
        }
        self.reserves = self.fund_reserves[OASI] + self.fund_reserves[DI]

    def _sum(self, *kinds: str) -> Floats:
        return np.sum([self.receipts[kind] for kind in sorted(kinds)], axis=0)

    def _by_calendar_year(self, values: Floats) -> Floats:
        series = np.zeros((len(values), YEARS))
        series[:, self.years] = values
        return series

    def _holdings(self, name: str) -> Floats:
        held = np.zeros_like(self.cost)
        for fund in self.institutions.funds.values():
            for year, holdings in fund.years.items() if isinstance(fund, InvestedFund) else ():
                held[:, year - FIRST_PROJECTED_YEAR] += getattr(holdings, name)
        return held

    @cached_property
    def payable_share(self) -> Floats:
        """By calendar year."""
        available, new_fund = self._by_calendar_year(self.reserves), self.institutions.new_fund
        for year, settled in new_fund.years.items() if new_fund else ():
            available[:, year] += settled.credit_line
        net_benefits = self._by_calendar_year(-self._sum("benefits", "overhead", "tax_on_benefits"))
        return payable_shares(available, net_benefits, self.economy, self.years.stop - 1)

    def bonus_share(self) -> Floats:
        """What a target fund adds to OASI's benefits, by calendar year; the last share lasts."""
        oasi = self.ledger.net_receipts(OASI)
        shares = self._by_calendar_year(share_of(-oasi["bonus"], -oasi["benefits"]))
        shares[:, self.years.stop :] = shares[:, self.years.stop - 1, None]
        return shares

    def outcomes(self, workers: Floats) -> Outcomes:
        economy, years, payroll = self.economy, self.years, self._payroll_by_year[:, self.years]
        gdp, cpi, rate = (
            payroll / economy.payroll_to_gdp[years],
            economy.cpi[:, years],
            economy.interest[:, years],
        )
        government, budget = (
            self.ledger.net_receipts(TREASURY, SINKING_FUND, OASI, DI),
            self.ledger.net_receipts(TREASURY),
        )
        outside = self._holdings("outside")
        net_cost, net_debt, _ = cost_and_debt(
            government, budget, outside, economy.new_issue_interest[:, years]
        )
        opening = np.column_stack([self.receipts[OPENING_KIND][:, 0], self.reserves[:, :-1]])
        yearly = {
            "income_rate_pct": 100 * self.income / payroll,
            "cost_rate_pct": 100 * self.cost / payroll,
            "balance_pct": 100 * (self.income - self.cost) / payroll,
            "trust_fund_ratio_pct": 100 * opening / np.where(self.cost > 1, self.cost, 1),
            "payable_pct": 100 * self.payable_share[:, years],
            "cost": self.cost,
            "reserves": self.reserves,
            "net_cost": net_cost,
            "net_cost_pct_gdp": 100 * net_cost / gdp,
            "net_debt_pct_gdp": 100 * net_debt / gdp,
        }
        events = {
            "depleted": self.reserves < 0,
            "ratio_under_1": opening < self.cost,
            **{f"{fund}_depleted": reserves < 0 for fund, reserves in self.fund_reserves.items()},
        }
        cost, reserves = self._by_calendar_year(self.cost), self._by_calendar_year(self.reserves)
        measures = solvency(cost, reserves, self._payroll_by_year, economy)
        refund = refund_per_worker(self.reserves[:, LAST], self.cost[:, LAST], workers[LAST_VALUATION_YEAR])
        totals = {
            "actuarial_balance_pct": measures.actuarial_balance_pct,
            "final_year_balance_pct": yearly["balance_pct"][:, LAST],
            "unfunded_obligation": measures.unfunded_obligation,
            "final_net_debt_pct_gdp": yearly["net_debt_pct_gdp"][:, LAST],
            "final_refund_per_worker": refund / cpi[:, LAST],
            "final_real_wage": economy.awi[:, LAST_VALUATION_YEAR] / cpi[:, LAST],
        }
        discount = 1 / np.cumprod(1 + rate, axis=1)  # these flows fall at year ends
        for name, flow in self._risky_flows(government, budget, outside, rate).items():
            yearly[f"{name}_pct_gdp"] = 100 * flow / gdp
            totals[f"pv_{name}"] = (flow * discount)[:, : LAST + 1].sum(axis=1)
        if self.institutions.new_fund:
            events["sinking_fund_refilled"] = budget["budget_transfer"] < -1
        return Outcomes(yearly, events, {name: np.array(each) for name, each in totals.items()})

    def _risky_flows(
        self, government: dict[str, Floats], budget: dict[str, Floats], outside: Floats, rate: Floats
    ) -> dict[str, Floats]:
        """What the Treasury pays for each promise that the plan has, and what stocks earn above bonds."""
        stocks, new_fund = outside.copy(), self.institutions.new_fund
        for year, settled in new_fund.years.items() if new_fund else ():
            stocks[:, year - FIRST_PROJECTED_YEAR] -= settled.returns.oasi_deposit
        flows = {
            "swap_loss": -government["swap"],
            "guarantee_cost": -budget["guarantee"],
            "stock_gain": self.receipts["investment_return"] - stocks * rate,
        }
        return {name: flows[name] for name in risky_promises(self.rules)}
