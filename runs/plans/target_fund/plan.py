"""The plan that runs OASI as a target fund."""

from collections.abc import Iterable, Mapping

import numpy as np

from ....institutions.finance.books import Institution
from ....institutions.finance.ledger import OASI
from ....institutions.finance.system import System
from ....institutions.plans.target_fund.policy import AimAtTarget
from ....institutions.plans.target_fund.target import target_policy
from ....institutions.rules import Rules
from ...engine.plans import Chart, Measure, Outcome, Plan, Results, StoredRun
from ..figures import lasting_from
from ..holdings import MARKET_SHARE, holdings, holdings_charts
from ..tax_yield import TaxYield


class TargetFundPlan(Plan):
    name = "target-fund"
    title = "The target fund"
    about = "Markets are taken to earn their expected returns every year."
    measures = {
        "peak_oasi_tax_rate_pct": Measure("OASI's highest tax rate, %", ".2f"),
        "final_oasi_tax_rate_pct": Measure("OASI's tax rate at the horizon, %", ".2f"),
        "final_funded_pct": Measure("Fund at the horizon, % of its target", ".0f"),
        "target_reached_from": Measure("The fund stays at its target from", ".0f", "not by the horizon"),
        **MARKET_SHARE,
    }

    def __init__(self, system: System) -> None:
        super().__init__(system)
        system.funds[OASI].policies.append(AimAtTarget())

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(rules.target_fund.any())

    def institutions(self) -> Mapping[str, Institution]:
        return {}

    def results(self, outcome: Outcome) -> Results:
        books, oasi, table = self.books, self.system.statement(OASI), holdings(self.system, outcome)
        raised = TaxYield.of(outcome.simulation, *self.system.funds)
        changes = raised.changes_raising(books.collected[books.span], books.span)
        in_law = books.rules.payroll_tax_rate - books.rules.payroll_tax_rate_di
        table["oasi_tax_rate_pct"] = 100 * (in_law[books.span] + changes)
        outgo = oasi.cost - oasi.tax_on_benefits - oasi.other_income - books.distributed[books.span]
        table["target"] = np.where(
            books.rules.target_fund[books.span], target_policy(books.rules).target(outgo / 12), np.nan
        )
        table["funded_pct"] = 100 * oasi.reserves / table.target.where(table.target > 0)
        measures = {
            "peak_stock_market_share_pct": table.stock_market_share_pct.max(),
            "peak_oasi_tax_rate_pct": table.oasi_tax_rate_pct.max(),
            "final_oasi_tax_rate_pct": table.oasi_tax_rate_pct.iloc[-1],
            "final_funded_pct": table.funded_pct.iloc[-1],
            "target_reached_from": lasting_from(table.funded_pct >= 100),
        }
        return Results(measures, {"trust_fund_holdings": table.reset_index()})

    @classmethod
    def charts(cls, run: StoredRun) -> Iterable[Chart]:
        return holdings_charts(run)


PLANS = [TargetFundPlan]
