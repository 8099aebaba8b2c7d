"""The Mesa agents: birth cohorts, and the set of those that are alive."""

from collections.abc import Callable, Iterable, Sequence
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
from ...institutions.rules import Change
from .extras import INCOME, TAXES, Extras
from .incomes import Incomes, Keeper
from .members import Members, is_present, taxable_part
from .rolls import Rolls
from .totals import benefits_by_fund, in_year, tax_by_fund


class DealsWithMembers(Protocol):
    @property
    def name(self) -> str: ...

    def deal(self, members: Members) -> None: ...


class Cohort(mesa.Agent):
    """Everyone born in one year. `rows` is its slice of the common arrays that hold their state."""

    def __init__(self, model: mesa.Model, birth_year: int, living: "Living") -> None:
        super().__init__(model)
        self.birth_year, self._living = birth_year, living
        self.rows = living.rolls.lives.cohort(birth_year)
        self.last_year = int(living.rolls.payroll.gone[self.rows].max(initial=0)) // 12  # of its last member

    def members(self) -> pd.DataFrame:
        """A row for each member who was in the country in the last year stepped, with that year's dollars."""
        rolls, extras, year = self._living.rolls, self._living.extras, self._living.year
        ids = self.rows.start + np.flatnonzero(is_present(rolls, self.rows, year))
        age = year - self.birth_year if len(ids) else 0
        earnings, scheduled = rolls.payroll.earnings[ids], rolls.drawn.benefit[ids]
        payable = scheduled - extras.unpaid(rolls.paid, ids, age, year)
        tax_change = extras.tax_rate_changes[year] * taxable_part(rolls.law[year], earnings)
        income, taxes = (
            extras.added[flow][ids, age].astype(float) if flow in extras.added else 0.0
            for flow in (INCOME, TAXES)
        )
        columns = {
            "person_id": ids,
            "weight": rolls.payroll.weight[ids],
            "sex": pd.Categorical.from_codes(rolls.lives.people.sex[ids], pd.Index(SEXES)),
            "age": age,
            "earnings": earnings,
            "payroll_tax": rolls.payroll.payroll_tax[ids] + tax_change,
            "pia": np.where(rolls.world.highest_pia[ids] > 0, rolls.world.highest_pia[ids], np.nan),
            "benefit_type": pd.Categorical.from_codes(rolls.kind[ids, age] - 1, pd.Index(KIND_NAMES[1:])),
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

    def __init__(
        self,
        model: mesa.Model,
        rolls: Rolls,
        system: System,
        rolls_with: Callable[[Sequence[Change]], Rolls],
        kept: Keeper,
    ) -> None:
        """`rolls` stand at 1 January 2026, as do those that `rolls_with` gives for a changed law."""
        super().__init__([], model.random)
        self.rolls, self.system, self._rolls_with = rolls, system, rolls_with
        self.extras = Extras(rolls.lives, system.payable)
        self.incomes = Incomes(rolls, system, kept)
        self.cohorts = {year: Cohort(model, year, self) for year in rolls.lives.birth_years}
        self.last_year = max(cohort.last_year for cohort in self.cohorts.values())
        self.year = FIRST_PROJECTED_YEAR - 1  # the last one begun
        for birth_year, cohort in self.cohorts.items():
            if birth_year <= self.year <= cohort.last_year:
                self.add(cohort)
        self._shadow_years: dict[Sequence[Change], int] = {}  # the next that each shadow is to step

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
        self.rolls.earn(year, self._slices)
        books, work = self.system.books, self.rolls.work
        if year in books.years:
            books.taxable_payroll[year] = in_year(work.taxable_payroll, year).sum()
            for fund, tax in tax_by_fund(books.rules, in_year(work.payroll_tax, year).sum(), year).items():
                books.ledger.pay(year, WORKERS, fund, "payroll_tax", tax)

    def claim(self, year: int) -> None:
        """Retire, become disabled or widowed, have records recomputed, and meet the earnings test."""
        self.rolls.review(year)
        self.rolls.charge_earnings(year, self._slices)

    def draw(self, year: int) -> None:
        """Draw benefits as scheduled, and owe income tax on them."""
        self.rolls.pay(year, self._slices)
        self.incomes.levy(year)
        books = self.system.books
        if year in books.years:
            for fund, paid in benefits_by_fund(
                in_year(self.rolls.payments.dollars, year).sum(axis=0)
            ).items():
                books.ledger.pay(year, fund, BENEFICIARIES, "benefits", paid)
        if self.extras.from_di is not None:
            for birth_year, first, end in self._slices:
                cells = slice(first, end), year - birth_year
                is_paid = self.rolls.paid[cells] > 0  # the dead keep their last year's figures
                self.extras.from_di[cells] = self.rolls.drawn.from_di[first:end] * is_paid

    def deal(self, year: int, plans: Iterable[DealsWithMembers]) -> None:
        """Contribute to each plan, and draw from it."""
        members = self._members(year)
        for plan in plans:
            members.plan = plan.name
            plan.deal(members)

    def bear(self, year: int) -> None:
        """Pay any tax, and get any bonus or SSI, that follows from the settlement. The last rates last."""
        books, extras, members = self.system.books, self.extras, self._members(year)
        self.incomes.settle(year)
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

    def _set_rate(self, rates: Floats, totals: Floats, base: Callable[[], Floats], members: Members) -> bool:
        year = members.year
        if year >= self.system.books.years.stop:
            rates[year] = rates[year - 1]
        elif totals[year]:
            rates[year] = share_of(totals[year], members.weight @ base())
        return bool(rates[year])

    def _members(self, year: int) -> Members:
        return Members(year, self.rolls, self.extras, self.system.books.ledger, self._shadow)

    def _shadow(self, changes: Sequence[Change]) -> Rolls:
        """The same people under a changed law, brought up to this year."""
        shadows = self.extras.shadows
        if changes not in shadows:
            shadows[changes] = self._rolls_with(changes)
        for year in range(self._shadow_years.get(changes, FIRST_PROJECTED_YEAR), self.year + 1):
            shadows[changes].step(year)
        self._shadow_years[changes] = self.year + 1
        return shadows[changes]
