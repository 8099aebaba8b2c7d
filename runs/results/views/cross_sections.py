"""Everyone's circumstances in one year, as a survey would find them."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....agents.cohort.benefit_tax import ADULT, AGED
from ....agents.cohort.extras import INCOME, TAXES
from ....agents.cohort.families import family_of, money_income
from ....agents.cohort.members import OLD_AGE
from ....agents.cohort.person_years import PersonYears
from ....agents.cohort.taxes_paid import taxes_in
from ....agents.lives.people import NOBODY
from ....agents.sample.ranks import quintiles
from ....calibration.economy.poverty import THRESHOLD_YEAR
from ....calibration.support.arrays import Flags, Floats, Ints
from ....calibration.support.timeline import AGES
from ....institutions.law.responses import has_literature
from ...engine.simulation import Simulation
from ..groups.labels import BENEFIT_TYPES, POVERTY_STATUSES, QUINTILES
from ..groups.people import (
    TYPE_OF_KIND,
    Groups,
    age_groups,
    among,
    categories,
    lasting_groups,
    marital_status,
    places_among,
)
from .lifetimes import Lifetimes

SOURCES = (
    "benefit",
    "earnings",
    "pensions",
    "withdrawals",
    "investment",
    "business",
    "spent_assets",
    "transfers",
    "ssi",
    "plan_income",
)
YOUNGEST_TAXPAYER = 31  # as in MINT's tables


class Budgets(NamedTuple):
    """The year's constant dollars, by person, on one basis."""

    sources: dict[str, Floats]  # one's own
    couples_income: Floats
    family_income: Floats  # money income, with that of the relatives one lives with
    poverty_line: Floats
    is_taxed: Flags  # on benefits
    is_poor: Flags
    is_poor_by_wages: Flags  # under the thresholds of 2024, had they followed wages


class Beneficiaries(NamedTuple):
    """Everyone who is 60 or over or has a benefit. Those who come or go in the year are in no population."""

    person_id: Ints
    weight: Floats
    age: Ints
    groups: Groups
    populations: dict[str, Flags]
    has_whole_year: Flags  # of benefits
    budgets: dict[str, Budgets]  # by basis


class Taxpayers(NamedTuple):
    """Everyone of 31 or more, with the year's taxes for Social Security in 2026 dollars."""

    taxes: Floats
    weight: Floats
    groups: Groups  # this and `weight` are of those alone who pay any


class Survey:
    """A finished run, by groups of people."""

    def __init__(self, simulation: Simulation, keeps_years: bool = True) -> None:
        """Years that are kept to be asked for again take a sixth of a run's memory."""
        self.simulation, self._people, self._keeps_years = simulation, simulation.lives.people, keeps_years
        self.lifetimes, self._birth_year = Lifetimes(simulation), simulation.benefits.sample.birth_year
        self.lasting = lasting_groups(simulation.lives)
        self._years: dict[int, Beneficiaries] = {}

    def beneficiaries(self, year: int) -> Beneficiaries:
        found = self._years.get(year) or self._beneficiaries(year)
        if self._keeps_years:
            self._years[year] = found
        return found

    def benefits(self, rows: Ints, year: int) -> tuple[Floats, Floats]:
        """With what plans add, in 2026 dollars: as scheduled, and as payable."""
        run, age = self.simulation, year - self._birth_year[rows]
        paid = run.benefits.history.in_year(year).dollars[rows]
        received, unpaid = paid + self._added(INCOME, rows, age), run.extras.unpaid(paid, rows, age, year)
        return received / run.economy.cpi[year], (received - unpaid) / run.economy.cpi[year]

    def is_here(self, rows: Ints, year: int) -> Flags:
        """For the whole year."""
        sample = self.simulation.benefits.sample
        return (sample.arrival[rows] <= 12 * year) & (sample.gone[rows] >= 12 * year + 12)

    def is_surveyed(self, rows: Ints, year: int) -> Flags:
        """Whether each has a benefit, or is 60 or over."""
        is_old = self.is_here(rows, year) & (year - self._birth_year[rows] >= OLD_AGE)
        return is_old | (self.benefits(rows, year)[0] > 0)

    def born(self, first_year: int, last_year: int) -> Ints:
        lives = self.simulation.lives
        first, end = (bisect_left(lives.birth_years, year) for year in (first_year, last_year + 1))
        return np.arange(lives.starts[first], lives.starts[end])

    def taxes(self, year: int) -> Floats:
        """Of everyone from YOUNGEST_TAXPAYER up: the payroll tax and what plans add, in 2026 dollars."""
        run, rows = self.simulation, self.born(year - AGES + 1, year - YOUNGEST_TAXPAYER)
        added = self._added(TAXES, rows, year - self._birth_year[rows])
        return (taxes_in(run.benefits, rows, year) + added) / run.economy.cpi[year]

    def taxpayers(self, year: int) -> Taxpayers:
        taxes, everyone = self.taxes(year), self.born(year - AGES + 1, year - YOUNGEST_TAXPAYER)
        rows = everyone[taxes > 0]
        income, weight = self.budgets(rows, year, False).couples_income, self._people.weight[rows]
        groups = {
            **self._groups(rows, year),
            "income_quintile": categories(quintiles(income, weight) - 1, QUINTILES),
        }
        return Taxpayers(taxes, weight, groups)

    def _beneficiaries(self, year: int) -> Beneficiaries:
        run, rows = self.simulation, self.born(year - AGES + 1, year)
        rows = rows[self.is_surveyed(rows, year)]
        age, is_here = year - self._birth_year[rows], self.is_here(rows, year)
        weight, budgets = run.benefits.sample.weight[rows], self.budgets(rows, year, False)
        is_cut, is_paid = min(run.incomes.payable_shares(year)) < 1, budgets.sources["benefit"] > 0
        populations = {
            "65+": is_here & (age >= AGED),
            "beneficiaries 60+": is_here & (age >= OLD_AGE) & is_paid,
        }
        is_adult, ranked = is_here & (age >= ADULT), populations["beneficiaries 60+"]
        edges = np.quantile(budgets.couples_income[ranked], [0.2, 0.4, 0.6, 0.8]) if ranked.any() else []
        groups = {
            **self._groups(rows, year),
            "benefit_type": categories(
                TYPE_OF_KIND[run.benefits.history.in_year(year).kind[rows]], BENEFIT_TYPES
            ),
            "poverty_status": categories(np.where(is_adult, budgets.is_poor, -1), POVERTY_STATUSES),
            "income_quintile": categories(
                np.where(is_adult, np.searchsorted(edges, budgets.couples_income), -1), QUINTILES
            ),
        }
        whole_year = is_paid & (run.benefits.history.in_year(year - 1).dollars[rows] > 0)
        by_basis = {"scheduled": budgets, "payable": self.budgets(rows, year, True) if is_cut else budgets}
        return Beneficiaries(rows, weight, age, groups, populations, whole_year, by_basis)

    def _groups(self, rows: Ints, year: int) -> Groups:
        return {
            **among(self.lasting, rows),
            **age_groups(self._birth_year[rows], year),
            "marital_status": marital_status(self._people, 12 * year + 11, rows),
        }

    def budgets(self, rows: Ints, year: int, payable: bool) -> Budgets:
        """Poverty is the Census Bureau's: the family's money income before tax, against its threshold."""
        run, economy = self.simulation, self.simulation.economy
        own = run.incomes.person_years(rows, year, payable)
        has_spouse = own.spouse != NOBODY
        spouses = own.spouse[has_spouse].astype(np.int64)
        sources = self._sources(own, rows, year)
        place, is_listed = places_among(spouses, rows)
        others = spouses[~is_listed]
        of_others = self._sources(run.incomes.person_years(others, year, payable), others, year)

        def with_spouses(measure: Callable[[dict[str, Floats]], Floats]) -> Floats:
            dollars = measure(sources)
            theirs = dollars[place]
            theirs[~is_listed] = measure(of_others)
            dollars[has_spouse] += theirs
            return dollars

        couples, money = with_spouses(_total_income), with_spouses(_money_income)
        relatives, threshold = family_of(run.lives, rows, own.spouse, year)
        family, line = (
            money + relatives * (economy.awi / economy.cpi)[year],
            threshold / economy.cpi[THRESHOLD_YEAR],
        )
        real_wages = economy.awi / economy.cpi
        by_wages = line * real_wages[year] / real_wages[THRESHOLD_YEAR]
        return Budgets(sources, couples, family, line, own.benefit_tax > 0, family < line, family < by_wages)

    def _sources(self, years: PersonYears, rows: Ints, year: int) -> dict[str, Floats]:
        age = np.minimum(year - self._birth_year[rows], AGES - 1)
        dollars = {name: years[name] for name in SOURCES[:-1]} | {SOURCES[-1]: self._added(INCOME, rows, age)}
        rules = self.simulation.rules
        if (
            has_literature(rules) and INCOME in self.simulation.extras.added
        ):  # savers put less aside themselves
            displaced = (
                rules.response_saving_offset[year]
                * self.lifetimes.contributed_share[rows]
                * dollars["plan_income"]
            )
            dollars["withdrawals"] = np.maximum(dollars["withdrawals"] - np.maximum(displaced, 0), 0)
        return {name: each / self.simulation.economy.cpi[year] for name, each in dollars.items()}

    def _added(self, flow: str, rows: Ints, age: Ints) -> Floats:
        added = self.simulation.extras.added
        return added[flow][rows, age].astype(float) if flow in added else np.zeros(len(rows))


def _total_income(sources: dict[str, Floats]) -> Floats:
    return np.sum(list(sources.values()), axis=0)


def _money_income(sources: dict[str, Floats]) -> Floats:
    return money_income(sources) + sources["plan_income"]
