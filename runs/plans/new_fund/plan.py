"""The plan with a New Fund."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ....agents.cohort.extras import INCOME, TAXES
from ....agents.cohort.members import Members
from ....agents.plans.new_fund import CohortYear, Experience, NewFundAccounts
from ....agents.plans.savers import savers_among
from ....calibration.support.arrays import Flags, Floats
from ....calibration.support.timeline import YEARS
from ....institutions.finance.annuities import share_of
from ....institutions.finance.books import Institution
from ....institutions.finance.ledger import OASI, TREASURY
from ....institutions.finance.system import System
from ....institutions.plans.new_fund.fund import NEW_FUND, SINKING_FUND, NewFund
from ....institutions.plans.new_fund.swap import Swap
from ....institutions.rules import Rules
from ...engine.plans import Chart, Measure, Outcome, Plan, Promise, Results, StoredRun
from ..incomes import Membership, income_charts, income_tables, incomes_by_quintile
from .history import History
from .results import new_fund_results

_STEPS = {
    "new_fund_balance": "New Fund balance",
    "new_fund_annuity": "New Fund annuity",
    "loan_interest_saved": "Interest saved on loans",
    "loans_defaulted": "Loans written off",
    "lost_by_provider": "Lost by a provider",
}
_CHARTS = {
    "Who pays the pensions": {
        "scheduled_cost_pct": "Scheduled cost",
        "annuities_pct": "New Fund annuities",
        "contributions_pct": "Contributions",
        "subsidy_pct": "Government subsidy",
    },
    "Assets": {"assets_pct": "New Fund", "oasi_reserves_pct": "OASI", "combined_assets_pct": "Together"},
}


class NewFundPlan(Plan):
    name = "new-fund"
    title = "The New Fund"
    about = (
        "Accounts earn a guaranteed return, and their annuities take over OASI's benefits. "
        "Retirement income is that of the first whole year."
    )
    measures = {
        "equilibrium_contribution_pct": Measure("New Fund's equilibrium contribution, % of earnings", ".2f"),
        "oasi_debt_exceeds_fund_from": Measure("OASI owes more than the New Fund holds from", ".0f", "never"),
        "final_new_fund_assets_pct": Measure("New Fund's assets at the horizon, % of payroll", ",.0f"),
        "final_new_fund_liabilities_pct": Measure("  and its liabilities", ",.0f"),
        "final_oasi_reserves_pct": Measure("OASI's reserves at the horizon, % of payroll", "z,.0f"),
        "tax_rise_needed_pct": Measure("Tax rise needed to complete the transition, points", ".2f"),
        "lowest_return_without_rise_pct": Measure(
            "Lowest real return that needs no rise, %", ".2f", "above 20"
        ),
        "feasible_first_cut_year": Measure("After any rise, tax cuts can start in", ".0f", "no year"),
        "feasible_final_tax_rate_pct": Measure("  and end at an OASI rate of, %", ".2f"),
    }
    events = {"sinking_fund_refilled": "Budget refills the sinking fund"}
    compared = {"account_outcomes": incomes_by_quintile}
    repricing = f"{__package__}.repricing:NewFundRepricing"
    outlasts_ledger = True  # its solvers follow the last cohorts' annuities to the end

    def __init__(self, system: System) -> None:
        super().__init__(system)
        self.fund = NewFund(system.funds[OASI])
        self.swap, self.history = Swap(self.fund), History(self.fund.pools.birth_years)
        system.treasury.government.add(SINKING_FUND)

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(rules.new_fund_contribution.any() or rules.new_fund_subsidy.any())

    def institutions(self) -> Mapping[str, Institution]:
        return {NEW_FUND: self.fund, "swap": self.swap}

    def deal(self, members: Members) -> None:
        year, pools = members.year, self.fund.pools
        if year < self.fund.first_year:
            return
        if year == self.fund.first_year:
            self._enrol(members)
        members = self.membership.of_age(members)
        savers = savers_among(members, members.everyone.may_be_insured)
        expected = self._expected_claims(members) if self.accounts.is_pooled else None
        brought: CohortYear = self.accounts.step(
            savers, self.books.rules.new_fund_contribution[year], expected
        )
        members.record_accounts(self.accounts.contributions, self.accounts.balances.dollars)
        members.add(TAXES, -self.accounts.defaulted)  # a contribution that the borrower has had back

        claims = members.old_age_benefit * (year > self.fund.first_year)
        cohort_claims = savers.by_cohort(claims)
        if self.accounts.is_pooled:  # one share of every benefit in the cohort
            paid = np.zeros(YEARS)
            paid[pools.birth_years] = pools.annuities
            annuity = claims * share_of(paid, cohort_claims)[savers.birth_year]
        else:
            annuity = self.accounts.individual_annuities(savers)
            kept = np.maximum(annuity - claims, 0)
            members.add(INCOME, kept)
            pools.kept = savers.by_cohort(kept)[pools.birth_years]
        cpi = self.books.economy.cpi[year]
        self.membership.note_first_year(savers, self.accounts.careers, cpi, new_fund_annuity=annuity)
        self.history.record(year, pools, brought, cohort_claims[pools.birth_years])

    def _enrol(self, members: Members) -> None:
        self.membership = Membership(members, int(self.fund.pools.birth_years[0]))
        tables = self.membership.life_tables
        self.accounts = NewFundAccounts(self.books, self.fund.pools, members.everyone.birth_year, tables)
        self._experience = Experience(self.books, tables)
        borrowers = self.accounts.borrowers
        members.notes.update(
            new_fund_balance=self.accounts.annuitized,
            loan_interest_saved=borrowers.interest_saved,
            loans_defaulted=borrowers.defaulted,
            lost_by_provider=borrowers.lost,
        )

    def _expected_claims(self, members: Members) -> Floats:
        """No annuity is paid in the Fund's first year."""
        expected = self._experience.expected_claims(members.year, members.old_age_totals)
        return expected * (members.year > self.fund.first_year)

    def results(self, outcome: Outcome) -> Results:
        if not self.fund.years:
            return Results()
        results = new_fund_results(self.system, self.fund, self.history, outcome.simulation)
        return Results(results.measures, {**results.tables, **income_tables(outcome)})

    def explain(self, person_id: int) -> Iterable[tuple[str, str, str]]:
        return self.membership.steps(person_id, _STEPS) if self.fund.years else ()

    @classmethod
    def verdict(cls, measures: Mapping[str, float]) -> str:
        if not math.isnan(measures["oasi_debt_exceeds_fund_from"]):
            return "On these terms the New Fund does not work: OASI's debt outgrows all that the Fund holds."
        if measures["final_oasi_reserves_pct"] < 0:
            return "On these terms the transition is not complete: OASI is still in debt at the horizon."
        if measures["final_new_fund_assets_pct"] < measures["final_new_fund_liabilities_pct"] - 0.5:
            return (
                "On these terms OASI is free of debt, but the New Fund holds less than it owes its members."
            )
        return "On these terms the New Fund works: OASI reaches the horizon free of debt."

    @classmethod
    def charts(cls, run: StoredRun) -> Iterable[Chart]:
        if len(transition := run.table("new_fund_transition").set_index("year")):
            for title, labels in _CHARTS.items():
                yield Chart(
                    title, "% of taxable payroll", transition.loc[:, list(labels)].rename(columns=labels)
                )
            yield from income_charts(run)

    @classmethod
    def promises(cls, rules: Rules) -> Iterable[Promise]:
        if rules.new_fund_swap.any():
            yield Promise("swap_loss", "swap", "Treasury's cost of the swap")

    def promised(self) -> Mapping[str, Floats]:
        return {"swap_loss": -self.books.ledger.receipts(SINKING_FUND)["swap"]}

    def happenings(self) -> Mapping[str, Flags]:
        return {"sinking_fund_refilled": self.books.ledger.receipts(TREASURY)["budget_transfer"] < -1}


PLANS = [NewFundPlan]
