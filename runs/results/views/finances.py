"""The funds' yearly accounts and 75-year measures, and the Treasury's side."""

from functools import reduce
from operator import add

import numpy as np
import pandas as pd

from ....agents.cohort.totals import benefits_by_fund, by_year, tax_by_fund
from ....calibration.support.arrays import Floats
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR, FIRST_REPORTED_YEAR
from ....institutions.finance.annuities import share_of
from ....institutions.finance.ledger import DI, OASI, OUTSIDE, TREASURY, Entry
from ....institutions.finance.statements import statement
from ....institutions.finance.treasury import FINANCING_TAX, TRANSFER_KINDS
from ...engine.simulation import Simulation

COMBINED = "oasdi"
SHORTER_PERIODS = 25, 50
FUNDS = {OASI: (OASI,), DI: (DI,), COMBINED: (OASI, DI)}


class Finances:
    def __init__(self, simulation: Simulation) -> None:
        self.simulation, self.system = simulation, simulation.system
        self.years = pd.Index(self.system.books.years, name="year")

    def annual(self) -> pd.DataFrame:
        past, tables = self._backcast(), []
        payroll = by_year(self.simulation.benefits.totals.taxable_payroll)
        for fund, parts in FUNDS.items():
            table = pd.concat([reduce(add, (past[part] for part in parts)), self._on_ledger(fund)])
            table.insert(0, "taxable_payroll", payroll[table.index])
            table.insert(1, "gdp", (payroll / self.simulation.economy.payroll_to_gdp)[table.index])
            income = table.payroll_tax + table.tax_on_benefits + table.other_income
            table["income_rate_pct"] = 100 * income / table.taxable_payroll
            table["cost_rate_pct"] = 100 * table.cost / table.taxable_payroll
            table["balance_pct"] = table.income_rate_pct - table.cost_rate_pct
            table["cost_rate_pct_payable"] = 100 * table.cost_payable / table.taxable_payroll
            tables.append(table.reset_index().assign(fund=fund))
        return pd.concat(tables, ignore_index=True)

    def _on_ledger(self, fund: str) -> pd.DataFrame:
        scheduled, payable = self.system.statement(*FUNDS[fund]), self.system.payable
        cuts = statement(payable.cuts if fund == COMBINED else payable.by_fund.entries, *FUNDS[fund])
        if fund == DI:  # once it has passed to OASI, what is left is rounding, or OASI's to account for
            is_own = self.system.books.rules.funds_merged[self.system.books.span] == 0
            scheduled, cuts = (each._replace(reserves=each.reserves * is_own) for each in (scheduled, cuts))
        table, reserves = pd.DataFrame(scheduled._asdict(), self.years), scheduled.reserves + cuts.reserves
        return table.assign(
            trust_fund_ratio_pct=100 * scheduled.opening_reserves / table.cost.where(table.cost != 0),
            benefits_payable=scheduled.benefits + cuts.benefits,
            cost_payable=scheduled.cost + cuts.cost,
            reserves_payable=np.where(np.abs(reserves) < 1e-9 * scheduled.cost, 0, reserves),
        )

    def _backcast(self) -> dict[str, pd.DataFrame]:
        """Each fund's years before the ledger opens."""
        rolls = self.simulation.benefits
        years = pd.RangeIndex(FIRST_REPORTED_YEAR, FIRST_PROJECTED_YEAR, name="year")
        taxes = tax_by_fund(self.system.books.rules, by_year(rolls.totals.payroll_tax))
        benefits, tables = benefits_by_fund(by_year(rolls.payments.dollars)), {}
        for name, fund in self.system.funds.items():
            paid = benefits[name][years]
            columns = {
                "payroll_tax": taxes[name][years],
                "tax_on_benefits": paid * fund.benefit_tax_rate[years],
                "other_income": 0.0,
                "benefits": paid,
                "overhead": paid * fund.overhead_rate[years],
            }
            tables[name] = pd.DataFrame(columns, years).assign(cost=paid + columns["overhead"])
        return tables

    def summary(self) -> pd.DataFrame:
        rows = [{"fund": fund, **self._measures(fund)} for fund in FUNDS]
        return pd.DataFrame(rows).astype({"depletion_year": "Int64", "payable_at_depletion_pct": float})

    def _measures(self, fund: str) -> dict[str, float | None]:
        """The year in which benefits are first cut is part paid in full, so the figure is of the next."""
        books, years = self.system.statement(*FUNDS[fund]), self._on_ledger(fund)
        last = self.system.books.rules.valuation_years[-1]
        payable = (100 * (years.benefits_payable / years.benefits)).fillna(100.0).loc[:last]
        cut, depleted = payable.index[payable < 100], self._depletion_year(fund, last)
        at_depletion = payable[min(cut[0] + 1, last)] if len(cut) else 100.0
        balances = 100 * (books.income - books.cost) / self.system.payroll
        return self.system.solvency(books)._asdict() | {
            **{
                f"balance_{span}_year_pct": self.system.solvency(books, span).actuarial_balance_pct
                for span in SHORTER_PERIODS
            },
            "final_year_balance_pct": balances[self.years.get_loc(last)],
            "depletion_year": depleted,
            "payable_at_depletion_pct": at_depletion if len(cut) or depleted else None,
            "payable_final_year_pct": payable[last],
        }

    def _depletion_year(self, fund: str, last: int) -> int | None:
        """The first to end with reserves below zero. Once merged, DI runs out with the one fund."""
        reserves = self.system.statement(*FUNDS[fund]).reserves
        if fund == DI:
            is_merged = self.system.books.rules.funds_merged[self.system.books.span]
            reserves = np.where(is_merged, self.system.statement().reserves, reserves)
        return min(self.years[(reserves < 0) & (self.years <= last)], default=None)

    def ledger(self) -> pd.DataFrame:
        ledger, payable = self.system.books.ledger, self.system.payable
        entries = (ledger + payable.cuts if payable.is_enforced else ledger).entries()
        return pd.DataFrame(entries, columns=list(Entry._fields))

    def treasury(self) -> pd.DataFrame:
        """Debt is what has been borrowed for Social Security since the ledger opened, at new-issue rates."""
        ledger, treasury, payable = self.system.books.ledger, self.system.treasury, self.system.payable
        budget, debt = ledger.receipts(TREASURY), treasury.net_debts + treasury.market_assets
        totals = pd.DataFrame(
            {"net_cost": treasury.net_cost, "debt": debt, "net_debt": treasury.net_debts}, self.years
        )
        gdp = pd.Series(self.system.gdp, self.years)
        flows = {
            "general_revenue": 0 - budget["general_revenue"] - budget["subsidy"],
            "guarantees": 0 - budget["guarantee"] - budget["underwriting"],
            "swap_payments": 0 - ledger.receipts(*treasury.government)["swap"],
            "corporate_tax_credit": 0 - budget["corporate_tax_credit"],
            "investment_income": treasury.investment_income,
            "market_assets": treasury.market_assets,
        }
        incomes, span = self.simulation.incomes, self.system.books.span
        beside: dict[str, Floats] = {
            "ssi": (incomes.ssi_payable if payable.is_enforced else incomes.ssi)[span],
            "ssi_payable": incomes.ssi_payable[span],
            "medicare_tax_on_benefits": incomes.medicare_tax[span]
            * (payable.shares[OASI][span] if payable.is_enforced else 1),
        }
        cuts = statement(payable.cuts, *FUNDS[COMBINED])
        beside["benefit_cuts"] = 0 - cuts.benefits * payable.is_enforced
        beside["benefit_tax_cuts"] = 0 - cuts.tax_on_benefits * payable.is_enforced
        # Transfers, and income from outside the model, that no person pays for.
        outside = sum(ledger.receipts(OUTSIDE).values(), ledger.zeros())
        unfinanced = (0 - outside - sum(budget[kind] for kind in (*TRANSFER_KINDS, FINANCING_TAX))).round(0)
        workers = by_year(self.simulation.benefits.totals.workers)[span] * self.simulation.economy.cpi[span]
        beside |= {FINANCING_TAX: budget[FINANCING_TAX], "unfinanced": unfinanced}
        beside["unfinanced_per_worker"] = share_of(unfinanced, workers)
        shares = 100 * totals.div(gdp.where(gdp > 0), axis=0).add_suffix("_pct_gdp")
        return pd.DataFrame(flows, self.years).join([totals, shares]).assign(**beside).reset_index()
