"""The plan with personal accounts."""

from collections.abc import Iterable, Mapping

import numpy as np

from ....agents.cohort.extras import INCOME, TAXES
from ....agents.cohort.members import Members
from ....agents.plans.accounts import PersonalAccounts
from ....agents.plans.savers import savers_among
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR
from ....institutions.finance.annuities import accumulated
from ....institutions.finance.books import Institution
from ....institutions.finance.ledger import OASI, TREASURY
from ....institutions.finance.system import System
from ....institutions.plans.accounts.provider import PERSONAL_ACCOUNTS, AccountProvider, AccountTotals
from ....institutions.rules import Rules, current_law
from ...engine.plans import Chart, Measure, Outcome, Plan, Promise, Results, StoredRun
from ..figures import lasting_from, shares_of_gdp, yearly
from ..incomes import (
    Membership,
    income_charts,
    income_tables,
    incomes_by_quintile,
)

FAMILY_RULES = "account_divorce_split", "account_survivor_share", "account_heirs"
_STEPS = {
    "balance": "Account balance",
    "annuity": "Account annuity",
    "benefit_offset": "Benefit offset",
    "guarantee": "Guarantee",
}


class Accounts(Plan):
    name = "personal-accounts"
    title = "Personal accounts"
    about = (
        "Retirement income is that of the first whole year, against the wage-indexed benefit. "
        "Markets are taken to earn their expected returns every year."
    )
    measures = {
        "oasi_cash_flow_positive_from": Measure(
            "OASI's cash flow is positive from", ".0f", "not by the horizon"
        ),
        "oasi_largest_deficit_pct": Measure("OASI's largest yearly deficit, % of payroll", ".2f"),
        "oasi_unfunded_obligation": Measure("OASI's unfunded obligation, $ trillion", ".1f", unit=1e12),
        "peak_transition_debt_pct_gdp": Measure("Peak transition debt, % of GDP", ".0f"),
    }
    compared = {"account_outcomes": incomes_by_quintile}
    repricing = f"{__package__}.repricing:AccountsRepricing"
    is_personal = True
    bytes_a_person = 2200  # with a second set of rolls, for benefits before price indexing

    def __init__(self, system: System) -> None:
        super().__init__(system)
        if self.books.rules.account_rate[:FIRST_PROJECTED_YEAR].any():
            raise InputError(
                f"account_rate starts in {np.argmax(self.books.rules.account_rate > 0)}, before the ledger "
                f"opens; start it in {FIRST_PROJECTED_YEAR} or later"
            )
        self.provider = AccountProvider(self.books)
        self.by_cohort: dict[int, AccountTotals] = {}  # by year of the ledger, from the first cohort on

    @classmethod
    def applies(cls, rules: Rules) -> bool:
        return bool(rules.account_rate.any())

    def institutions(self) -> Mapping[str, Institution]:
        return {PERSONAL_ACCOUNTS: self.provider}

    def deal(self, members: Members) -> None:
        rules, year = self.books.rules, members.year
        if not self.by_cohort:
            self._enrol(members)
        with_family = any(rules.differs(name, current_law()) for name in FAMILY_RULES)
        members = members if with_family else self.membership.of_age(members)
        savers = savers_among(members, self.takes_part, with_family)
        if rules.choice("account_disabled") == "at onset":
            savers = savers._replace(retirement=np.minimum(savers.retirement, members.disabled_from))
        scheduled = self.wage_indexed_benefit(members) if rules.account_guarantee[-1] else members.benefit
        done = self.accounts.step(savers, scheduled, members.benefit)

        members.add(INCOME, done.annuity - done.offset + done.guarantee + done.paid_once)
        members.add(TAXES, done.added_on)
        self._offsets = savers.person_id, done.offset
        members.record_accounts(done.paid_in, self.accounts.actual.dollars)
        payments = {"annuity": done.annuity, "benefit_offset": done.offset, "guarantee": done.guarantee}
        self.membership.note_first_year(
            savers, self.accounts.careers, self.books.economy.cpi[year], **payments
        )
        if year in self.books.years:
            self.by_cohort[year] = AccountTotals(
                *(each[FIRST_COHORT : self.books.years.stop] for each in done.totals)
            )
            for series, by_cohort in zip(self.provider.totals, done.totals, strict=True):
                series[year] = by_cohort.sum()

    def offsets(self, person_id: Ints) -> Floats:
        return np.bincount(*self._offsets, minlength=person_id.max() + 1)[person_id].astype(float)

    def _enrol(self, members: Members) -> None:
        self.membership = Membership(members, int(self.books.rules.account_first_cohort[-1]))
        self.accounts = PersonalAccounts(self.books, members.everyone.birth_year, self.membership.life_tables)
        self.takes_part = self.accounts.portfolios.joining(
            self.books.rules, self.books.returns, members.everyone
        )
        members.notes.update(balance=self.accounts.annuitized, bequest=self.accounts.bequest)

    def results(self, outcome: Outcome) -> Results:
        finances = self.finances()
        return Results(finances.measures, {**finances.tables, **income_tables(outcome)})

    def finances(self) -> Results:
        """Transition debt is what the accounts alone have made the government borrow, net of offsets."""
        system, span = self.system, self.books.span
        totals = AccountTotals(*(each[span] for each in self.provider.totals))
        rate = self.books.economy.new_issue_interest[span]
        outlay = (
            totals.carved_out + totals.guarantees + totals.underwriting - totals.offsets - totals.recovered
        )
        debt = accumulated(0, outlay * np.sqrt(1 + rate), rate)
        table = yearly(system, **totals._asdict(), assets=self.books.ledger.balances(PERSONAL_ACCOUNTS))
        table = table.assign(transition_debt=debt, transition_debt_pct_gdp=100 * debt / system.gdp)
        oasi = system.statement(OASI)
        balance = yearly(system, pct=100 * (oasi.income - oasi.cost) / system.payroll).pct
        measures = {
            "oasi_cash_flow_positive_from": lasting_from(balance >= 0),
            "oasi_largest_deficit_pct": max(-balance.min(), 0),
            "oasi_unfunded_obligation": system.solvency(oasi).unfunded_obligation,
            "peak_transition_debt_pct_gdp": table.transition_debt_pct_gdp.max(),
        }
        return Results(measures, {"account_years": table.reset_index()})

    def explain(self, person_id: int) -> Iterable[tuple[str, str, str]]:
        return self.membership.steps(person_id, _STEPS)

    @classmethod
    def charts(cls, run: StoredRun) -> Iterable[Chart]:
        labels = {"assets": "Accounts and annuity reserves", "transition_debt": "Transition debt"}
        yield Chart("Assets and debt", "% of GDP", shares_of_gdp(run, "account_years", labels))
        yield from income_charts(run)

    @classmethod
    def promises(cls, rules: Rules) -> Iterable[Promise]:
        if rules.account_guarantee.any():
            yield Promise("guarantee_cost", "account_guarantee", "Treasury's cost of the account guarantee")

    def promised(self) -> Mapping[str, Floats]:
        return {"guarantee_cost": -self.books.ledger.receipts(TREASURY)["guarantee"]}


PLANS = [Accounts]
