"""The plan that puts a share of each Trust Fund in stocks."""

from collections.abc import Iterable, Mapping

import numpy as np

from ....calibration.support.arrays import Floats
from ....institutions.finance.books import Books, Institution
from ....institutions.finance.ledger import OASI, WORKERS
from ....institutions.finance.roots import root_between
from ....institutions.finance.system import System
from ....institutions.plans.equities.policy import StockShare
from ....institutions.rules import Change, Rules
from ....institutions.rules.rule import ALWAYS
from ...engine.plans import Chart, Measure, Outcome, Plan, Promise, Results, StoredRun
from ..holdings import MARKET_SHARE, holdings, holdings_charts, stocks_held
from ..tax_yield import TaxYield

WIDEST_TAX_CHANGE = 0.5
BONDS_ALONE = (Change("trust_fund_equity_ceiling", ALWAYS, 0), Change("trust_fund_bonds", ALWAYS, "ladder"))


class Equities(Plan):
    name = "trust-fund-equities"
    title = "Stocks in the trust funds"
    about = "Markets are taken to earn their expected returns every year."
    measures = {
        "solvency_tax_change_pct": Measure("Tax change that makes the 75-year balance zero, points", "+z.2f"),
        "solvency_tax_change_bonds_only_pct": Measure("  with bonds alone", "+z.2f"),
        **MARKET_SHARE,
    }
    bytes_a_person = 0

    def __init__(self, system: System) -> None:
        super().__init__(system)
        for fund in system.funds.values():
            fund.policies.append(StockShare())

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(rules.trust_fund_equity_ceiling.any() or rules.trust_fund_bonds.any())

    def institutions(self) -> Mapping[str, Institution]:
        return {}

    def results(self, outcome: Outcome) -> Results:
        """The solver needs the funds to have no other way of investing."""
        table, oasi, rules = holdings(self.system, outcome), self.system.funds[OASI], self.books.rules
        if len(oasi.policies) > 1:
            return Results()
        measures = {"peak_stock_market_share_pct": table.stock_market_share_pct.max()}
        if not oasi.deposits:
            raises = TaxYield.of(outcome.simulation, *self.system.funds)
            measures["solvency_tax_change_pct"] = self._solvency_tax_change_pct(rules, raises)
            measures["solvency_tax_change_bonds_only_pct"] = self._solvency_tax_change_pct(
                rules.changed(*BONDS_ALONE), raises
            )
        return Results(measures, {"trust_fund_holdings": table.reset_index()})

    def _solvency_tax_change_pct(self, rules: Rules, raises: TaxYield) -> float | None:
        """The change in OASI's tax rate that zeroes the 75-year balance, invested as `rules` say."""
        run, payroll = self.system, self.books.taxable_payroll
        cash_flows = {name: (each := run.statement(name)).income - each.cost for name in run.funds}
        cost = run.statement().cost

        def balance(change: float) -> float:
            trial = Equities(System(Books(rules, self.books.economy, self.books.returns))).system
            trial.books.taxable_payroll, ledger = payroll, trial.books.ledger
            raised = raises(change * (np.array(ledger.years) >= rules.first_reform_year), self.books.span)
            for place, year in enumerate(range(ledger.years.start, rules.valuation_years.stop)):
                trial.open_year(year)
                ledger.pay(year, WORKERS, OASI, "payroll_tax", raised[place])
                for name, fund in trial.funds.items():
                    ledger.pay(year, WORKERS, name, "cash_flow", cash_flows[name][place])
                    fund.invest(year)
            return trial.solvency(trial.statement()._replace(cost=cost)).actuarial_balance_pct

        change = root_between(balance, -WIDEST_TAX_CHANGE, WIDEST_TAX_CHANGE)
        return None if change is None else 100 * change

    @classmethod
    def charts(cls, run: StoredRun) -> Iterable[Chart]:
        return holdings_charts(run)

    @classmethod
    def promises(cls, rules: Rules) -> Iterable[Promise]:
        """A target fund has no gain of its own: its tax takes up whatever its stocks earn."""
        if rules.trust_fund_equity_ceiling.any() and not rules.target_fund.any():
            yield Promise("stock_gain", "trust_fund_stocks", "Gain from the Trust Funds' stocks")

    def promised(self) -> Mapping[str, Floats]:
        earned = self.books.ledger.receipts(*self.system.funds)["investment_return"]
        on_bonds = stocks_held(self.system, "opening") * self.books.economy.interest[..., self.books.span]
        return {"stock_gain": earned - on_bonds}


PLANS = [Equities]
