"""One year's people, as a plan sees them."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import NEVER, YEARS
from ...institutions.benefits.record import Records
from ...institutions.finance.ledger import BENEFICIARIES, OASI, WORKERS, Ledger, Route
from ...institutions.law.table import Law, LawYear
from .extras import INCOME, TAXES, Extras
from .rolls import Rolls
from .totals import benefits_by_fund, in_year

OLD_AGE = 60  # benefits from this age on count as a cohort's own; earlier ones are children's and parents'


class Members:
    """Everyone who is in the country for some of the year, oldest first. Arrays go by member, in dollars."""

    def __init__(self, year: int, rolls: Rolls, extras: Extras, ledger: Ledger) -> None:
        self.year, self.rolls, self.extras, self._ledger = year, rolls, extras, ledger
        self.population = len(rolls.records)  # everyone who ever lives; a `person_id` is below it
        self.plan = ""  # the one that is dealing with them

    @cached_property
    def person_id(self) -> Ints:
        cohorts = self.rolls.living(self.year)
        rows = slice(cohorts[0, 1], cohorts[-1, 2]) if len(cohorts) else slice(0, 0)
        return rows.start + np.flatnonzero(is_present(self.rolls, rows, self.year))

    @cached_property
    def birth_year(self) -> Ints:
        cohorts = self.rolls.living(self.year)
        return np.repeat(cohorts[:, 0], np.diff(np.searchsorted(self.person_id, cohorts[:, 1:])).ravel())

    @cached_property
    def age(self) -> Ints:
        """On the year's birthday."""
        return self.year - self.birth_year

    @cached_property
    def weight(self) -> Floats:
        """How many people each stands for."""
        return self.rolls.sample.weight[self.person_id]

    @cached_property
    def earnings(self) -> Floats:
        return self.rolls.world.wages[self.person_id]

    @cached_property
    def taxable_earnings(self) -> Floats:
        return taxable_part(self.rolls.law[self.year], self.earnings)

    @cached_property
    def benefit(self) -> Floats:
        """As scheduled, on any record."""
        return self.rolls.world.benefit[self.person_id]

    @cached_property
    def old_age_benefit(self) -> Floats:
        """What OASI is scheduled to pay from `OLD_AGE` on."""
        return (self.benefit - self.rolls.world.from_di[self.person_id]) * (self.age >= OLD_AGE)

    def born_from(self, first_year: int, last_year: int = YEARS) -> "Members":
        """Those of these members who were born from `first_year` to `last_year`."""
        some = Members(self.year, self.rolls, self.extras, self._ledger)
        chosen = slice(*np.searchsorted(self.birth_year, [first_year, last_year + 1]))
        some.plan = self.plan
        some.person_id = self.person_id[chosen]
        some.birth_year = self.birth_year[chosen]
        return some

    def old_age_totals(self, year: int) -> Floats:
        """`old_age_benefit` in this year or any before, by birth year."""
        totals = benefits_by_fund(in_year(self.rolls.payments.dollars, year))[OASI]
        return totals * (year - np.arange(YEARS) >= OLD_AGE)

    def transfer(self, payer: str, payee: str, kind: str, dollars: ArrayLike) -> float:
        """Move each member's `dollars` on the ledger, and return the country's total.

        What "workers" pay counts among a member's lifetime taxes, and what "beneficiaries" get as income.
        """
        dollars = np.broadcast_to(np.asarray(dollars, float), self.weight.shape)
        if not np.isfinite(dollars).all():
            raise InputError(f"the plan {self.plan} transfers an amount that is not a number in {self.year}")
        total = float(self.weight @ dollars)
        self._ledger.pay(self.year, payer, payee, kind, total)
        self.extras.transfers[self.plan][Route(payer, payee, kind)][self.year] += total
        self.add(TAXES, dollars * ((payer == WORKERS) - (payee == WORKERS)))
        self.add(INCOME, dollars * ((payee == BENEFICIARIES) - (payer == BENEFICIARIES)))
        return total

    def add(self, flow: str, dollars: Floats) -> None:
        """Add to members' INCOME or TAXES what an institution enters on the ledger itself."""
        if self.rolls.keeps_history and len(places := np.flatnonzero(dollars)):
            self.extras.added[flow][self.person_id[places], self.age[places]] += dollars[places]


def is_present(rolls: Rolls, rows: slice, year: int) -> Flags:
    return (rolls.sample.arrival[rows] < 12 * (year + 1)) & (rolls.sample.gone[rows] >= 12 * year)


def taxable_part(law: LawYear | Law, earnings: Floats) -> Floats:
    """What the full tax rate applies to, in one year or in a row of years."""
    capped = np.minimum(earnings, law.taxable_maximum)
    return capped + law.maximum_removed * (earnings - capped)


def retirement_months(records: Records, rows: Ints | slice) -> Ints:
    """One who draws no retired worker's benefit retires on filing, or if disabled at the full age."""
    never_disabled, start = records.disability_start[rows] == NEVER, records.retirement_start[rows]
    otherwise = np.where(never_disabled, records.claim[rows], records.full_retirement[rows])
    return np.where(start != NEVER, start, otherwise).astype(int)
