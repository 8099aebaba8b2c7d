"""The funds' yearly accounts and 75-year measures."""

from collections import defaultdict

import numpy as np
import pandas as pd

from ...agents.cohort import flows_by_fund
from ...calibration.arrays import Floats
from ...calibration.timeline import FIRST_PROJECTED_YEAR, LAST_VALUATION_YEAR, YEARS
from ...institutions.finance.ledger import Entry
from ...institutions.finance.measures import accumulated, depletion_year, payable_shares, solvency
from ...institutions.finance.trust_fund import COST_KINDS, INVESTMENT_KINDS, OPENING_KIND, OPENING_RESERVES
from ..model import SocialSecurity
from ..simulation import Simulation
from .cohorts import by_year, reported_years

COMBINED = "oasdi"
LEDGER_ONLY = ["interest", "reserves", "trust_fund_ratio_pct", "benefits_payable", "cost_payable"]

Accounts = dict[str, Floats]  # by calendar year


class Finances:
    def __init__(self, simulation: Simulation) -> None:
        self.simulation, self.economy = simulation, simulation.economy
        self.payroll = by_year(simulation.benefits.work.taxable_payroll)
        self.accounts = self._accounts_by_fund()
        funds = list(self.accounts.values())
        self.accounts[COMBINED] = both = {
            name: np.sum([fund[name] for fund in funds], axis=0) for name in funds[0]
        }
        # What OASI may borrow from a New Fund pays benefits as its own reserves do.
        available = both["reserves"].copy()
        for year, settled in simulation.model.new_fund.years.items() if simulation.model.new_fund else ():
            available[year] += settled.credit_line
        self.payable_share = payable_shares(
            available, both["net_benefits"], self.economy, simulation.model.horizon
        )

    def _accounts_by_fund(self) -> dict[str, Accounts]:
        simulation, model = self.simulation, self.simulation.model
        receipts = {name: defaultdict(lambda: np.zeros(YEARS)) for name in model.funds}
        for entry in model.ledger.entries():
            for party, sign in ((entry.payee, 1), (entry.payer, -1)):
                if party in receipts:
                    receipts[party][entry.kind][entry.year] += sign * entry.amount

        flows = [
            flows_by_fund(simulation.rules, simulation.benefits, year)
            for year in simulation.lives.birth_years
        ]
        accounts, past = {}, slice(FIRST_PROJECTED_YEAR)
        for name, fund in model.funds.items():
            kinds = receipts[name]
            reserves = np.cumsum(np.sum(list(kinds.values()), axis=0))
            reserves[FIRST_PROJECTED_YEAR - 1] = OPENING_RESERVES[name]
            # The years before the ledger opens are a backcast, with the tax on benefits at its rate of 2026.
            tax, paid = by_year(np.array([each[name] for each in flows]).transpose(0, 2, 1))[past].T
            kinds["payroll_tax"][past], kinds["benefits"][past] = tax, -paid
            kinds["tax_on_benefits"][past] = paid * fund.benefit_tax_rate[FIRST_PROJECTED_YEAR]
            kinds["overhead"][past] = -paid * fund.overhead_rate[past]
            not_other = {"payroll_tax", "tax_on_benefits", OPENING_KIND, *COST_KINDS, *INVESTMENT_KINDS}
            accounts[name] = {
                "payroll_tax": kinds["payroll_tax"],
                "tax_on_benefits": kinds["tax_on_benefits"],
                "other_income": sum(
                    (kinds[kind] for kind in sorted(set(kinds) - not_other)), np.zeros(YEARS)
                ),
                "benefits": -kinds["benefits"],
                "overhead": -kinds["overhead"],
                "cost": -np.sum([kinds[kind] for kind in COST_KINDS], axis=0),
                "interest": np.sum([kinds[kind] for kind in INVESTMENT_KINDS], axis=0),
                "reserves": reserves,
                "net_benefits": -kinds["benefits"] - kinds["overhead"] - kinds["tax_on_benefits"],
            }
        return accounts

    def _annual(self, fund: str) -> pd.DataFrame:
        accounts, unpaid = self.accounts[fund], 1 - self.payable_share
        table = pd.DataFrame(
            {"taxable_payroll": self.payroll, "gdp": self.payroll / self.economy.payroll_to_gdp, **accounts}
        )
        table["income_rate_pct"] = 100 * non_interest_income(accounts) / table.taxable_payroll
        table["cost_rate_pct"] = 100 * table.cost / table.taxable_payroll
        table["balance_pct"] = table.income_rate_pct - table.cost_rate_pct
        table["trust_fund_ratio_pct"] = 100 * table.reserves.shift() / table.cost.where(table.cost != 0)
        table["benefits_payable"] = table.benefits * self.payable_share
        table["cost_payable"] = table.cost - unpaid * (table.benefits + table.overhead)
        table.loc[: FIRST_PROJECTED_YEAR - 1, LEDGER_ONLY] = np.nan
        table["cost_rate_pct_payable"] = 100 * table.cost_payable / table.taxable_payroll
        reserves = table.reserves + accumulated(unpaid * accounts["net_benefits"], self.economy)
        table["reserves_payable"] = reserves.mask(reserves.abs() < 1e-9 * table.cost, 0)
        table = (
            table.drop(columns="net_benefits").rename_axis("year").loc[list(reported_years(self.simulation))]
        )
        return table.rename_axis("year").reset_index().assign(fund=fund)

    def annual(self) -> pd.DataFrame:
        return pd.concat([self._annual(fund) for fund in self.accounts], ignore_index=True)

    def summary(self) -> pd.DataFrame:
        rows = [{"fund": fund, **self._measures(accounts)} for fund, accounts in self.accounts.items()]
        return pd.DataFrame(rows).astype({"depletion_year": "Int64", "payable_at_depletion_pct": float})

    def _measures(self, accounts: Accounts) -> dict[str, float | None]:
        last, depleted = LAST_VALUATION_YEAR, depletion_year(accounts["reserves"])
        balance = non_interest_income(accounts) - accounts["cost"]

        def payable_from_income_pct(year: int) -> float:
            return 100 * min(max(1 + balance[year] / max(accounts["net_benefits"][year], 1), 0), 1)

        return solvency(accounts["cost"], accounts["reserves"], self.payroll, self.economy)._asdict() | {
            "final_year_balance_pct": 100 * balance[last] / self.payroll[last],
            "depletion_year": depleted,
            "payable_at_depletion_pct": depleted and payable_from_income_pct(depleted),
            "payable_final_year_pct": payable_from_income_pct(last)
            if accounts["reserves"][last] < 0
            else 100.0,
        }

    def ledger(self) -> pd.DataFrame:
        run, model = self.simulation, self.simulation.model
        if run.rules.choice("benefits_paid") == "payable":
            model = SocialSecurity(
                run.rules, run.economy, run.law, run.lives, run.benefits, self.payable_share
            ).run_to_horizon()
        return pd.DataFrame(model.ledger.entries(), columns=list(Entry._fields))


def non_interest_income(accounts: Accounts) -> Floats:
    return accounts["payroll_tax"] + accounts["tax_on_benefits"] + accounts["other_income"]
