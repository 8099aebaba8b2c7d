"""The Mesa agents: birth cohorts, and the set of those that are alive."""

import weakref
from collections.abc import Callable, Iterable
from typing import Protocol, cast

import mesa
import numpy as np
import pandas as pd
from mesa.agent import AgentSet

from ...calibration.people.attachments import SEXES
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR, YEARS
from ...institutions.benefits.kinds import KIND_NAMES
from ...institutions.finance.annuities import share_of
from ...institutions.finance.ledger import BENEFICIARIES, WORKERS
from ...institutions.finance.system import System
from ...institutions.law.payroll_tax import payroll_tax
from .extras import INCOME, TAXES, Extras
from .incomes import Incomes
from .members import Members, is_present, taxable_part
from .rolls import Rolls
from .totals import benefits_in, tax_by_fund, total_in
from .world import closing_pia


class DealsWithMembers(Protocol):
    @property
    def name(self) -> str: ...

    def deal(self, members: Members) -> None: ...


class _Registrar:
    """Stands in for the model while a cohort is made. Mesa 3.3 keeps for good whatever an agent is given."""

    def __init__(self, model: mesa.Model) -> None:
        self._model = weakref.ref(model)

    def register_agent(self, agent: mesa.Agent) -> None:
        agent.model = cast(mesa.Model, self._model())
        agent.model.register_agent(agent)


class Cohort(mesa.Agent):
    """Everyone born in one year. `rows` is its slice of the common arrays that hold their state."""

    def __init__(self, registrar: _Registrar, birth_year: int, living: "Living") -> None:
        super().__init__(cast(mesa.Model, registrar))
        self.birth_year, self._living = birth_year, living
        self.rows = living.rolls.lives.cohort(birth_year)
        self.last_year = int(living.rolls.sample.gone[self.rows].max(initial=0)) // 12  # of its last member

    def members(self) -> pd.DataFrame:
        """A row for each member who was in the country in the last year stepped, with that year's dollars."""
        rolls, extras, year = self._living.rolls, self._living.extras, self._living.year
        ids = self.rows.start + np.flatnonzero(is_present(rolls, self.rows, year))
        age = year - self.birth_year if len(ids) else 0
        earnings, scheduled = rolls.world.wages[ids], rolls.world.benefit[ids]
        payable = scheduled - extras.unpaid(scheduled, ids, age, year)
        tax_change = extras.tax_rate_changes[year] * taxable_part(rolls.law[year], earnings)
        income, taxes = (
            extras.added[flow][ids, age].astype(float) if flow in extras.added else 0.0
            for flow in (INCOME, TAXES)
        )
        columns = {
            "person_id": ids,
            "weight": rolls.sample.weight[ids],
            "sex": pd.Categorical.from_codes(rolls.lives.people.sex[ids], pd.Index(SEXES)),
            "age": age,
            "earnings": earnings,
            "payroll_tax": np.array([payroll_tax(rolls.law[year], each) for each in earnings]) + tax_change,
            "pia": np.array([closing_pia(rolls.world, row, year) or np.nan for row in ids]),
            "benefit_type": pd.Categorical.from_codes(rolls.world.kind[ids] - 1, pd.Index(KIND_NAMES[1:])),
            "benefit": payable if self._living.system.payable.is_enforced else scheduled,
            "benefit_scheduled": scheduled,
            "benefit_payable": payable,
            "benefit_tax": self._living.incomes.tax_borne(ids, year),
            "plan_contributions": (taxes - tax_change).round(2),
            "plan_income": income,
        }
        return pd.DataFrame(columns)


class Living(AgentSet):
    """The cohorts that have members. Each phase is one compiled call over all of their slices."""

    def __init__(self, model: mesa.Model, rolls: Rolls, system: System) -> None:
        """`rolls` stand at 1 January 2026."""
        super().__init__([], model.random)
        self.rolls, self.system = rolls, system
        self.extras, self.incomes = Extras(rolls.lives, system.payable), Incomes(rolls, system)
        registrar = _Registrar(model)
        self.cohorts = {year: Cohort(registrar, year, self) for year in rolls.lives.birth_years}
        self.last_year = max(cohort.last_year for cohort in self.cohorts.values())
        self.year = FIRST_PROJECTED_YEAR - 1  # the last one begun
        for birth_year, cohort in self.cohorts.items():
            if birth_year <= self.year <= cohort.last_year:
                self.add(cohort)

    def work(self, year: int) -> None:
        """Let the newborn in and the dead out; then earn, and pay the payroll tax."""
        self.year = year
        if year in self.cohorts:
            self.add(self.cohorts[year])
        cohorts = cast(list[Cohort], list(self))
        for cohort in cohorts:
            if cohort.last_year < year:
                self.remove(cohort)
        slices = [
            (each.birth_year, each.rows.start, each.rows.stop) for each in cohorts if each.last_year >= year
        ]
        self._slices: Ints = np.array(slices, np.int64).reshape(-1, 3)
        self.rolls.work(year, self._slices)
        books, totals = self.system.books, self.rolls.totals
        if year in books.years:
            books.taxable_payroll[year] = total_in(totals.taxable_payroll, year)
            for fund, tax in tax_by_fund(books.rules, total_in(totals.payroll_tax, year), year).items():
                books.ledger.pay(year, WORKERS, fund, "payroll_tax", tax)

    def claim(self, year: int) -> None:
        """Retire, become disabled or widowed, have records recomputed and entitlements decided."""
        self.rolls.claim(year, self._slices)

    def draw(self, year: int) -> None:
        """Draw benefits as scheduled, after the earnings test, and owe income tax on them."""
        self.rolls.draw(year, self._slices)
        by_fund = benefits_in(self.rolls.payments, year)
        self.incomes.levy(year, self._slices, by_fund)
        for fund, paid in by_fund.items():
            self.system.books.ledger.pay(year, fund, BENEFICIARIES, "benefits", paid)
        if self.extras.from_di is not None and self.rolls.keeps_history:
            for birth_year, first, end in self._slices:
                self.extras.from_di[first:end, year - birth_year] = self.rolls.world.from_di[first:end]

    def deal(self, year: int, plans: Iterable[DealsWithMembers]) -> None:
        """Contribute to each plan, and draw from it."""
        members = self._members(year)
        for plan in plans:
            members.plan = plan.name
            plan.deal(members)

    def bear(self, year: int) -> None:
        """Pay any tax, and get any bonus or SSI, that follows from the settlement. The last rates last."""
        books, extras, members = self.system.books, self.extras, self._members(year)
        self.incomes.settle(year, self._slices)
        if self._set_rate(
            extras.tax_rate_changes, books.collected, lambda: members.taxable_earnings, members
        ):
            dollars = extras.tax_rate_changes[year] * members.taxable_earnings
            members.add(TAXES, dollars)
            born = np.unique(members.birth_year)
            by_cohort = np.bincount(members.birth_year, members.weight * dollars, YEARS)
            extras.tax_changes[born - FIRST_COHORT, year - born] = by_cohort[born]
        if self._set_rate(extras.bonus_rates, books.distributed, lambda: members.old_age_benefit, members):
            members.add(INCOME, extras.bonus_rates[year] * members.old_age_benefit)
        if self._set_rate(
            extras.financing_rates, books.levied, lambda: self._financing_base(members), members
        ):
            members.add(TAXES, extras.financing_rates[year] * self._financing_base(members))

    def _financing_base(self, members: Members) -> Floats:
        is_on_income = self.system.books.rules.choice("transfers_financed_by") == "income tax"
        return members.income if is_on_income else members.earnings

    def _set_rate(self, rates: Floats, totals: Floats, base: Callable[[], Floats], members: Members) -> bool:
        year = members.year
        if year >= self.system.books.years.stop:
            rates[year] = rates[year - 1]
        elif totals[year]:
            rates[year] = share_of(totals[year], members.weight @ base())
        return bool(rates[year])

    def _members(self, year: int) -> Members:
        return Members(year, self.rolls, self.extras, self.system.books)
