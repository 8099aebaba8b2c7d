"""One year's people, as a plan sees them. docs/plugins.md lists what it may read."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...calibration.people.attachments import SEXES
from ...calibration.people.traits import MARITAL_STATUSES
from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import FIRST_COHORT, NEVER, YEARS
from ...institutions.benefits.kinds import KIND_NAMES
from ...institutions.benefits.record import Records
from ...institutions.finance.books import Books
from ...institutions.finance.ledger import BENEFICIARIES, OASI, WORKERS, Route
from ...institutions.law.table import Law, LawYear
from ..lives.people import NOBODY, marital_codes
from ..sample.everyone import Everyone, everyone_in, paid_from
from ..sample.kin import kin_of
from .extras import BALANCE, CONTRIBUTION, INCOME, TAXES, Extras
from .families import family_of, money_income
from .person_years import PersonYears, capital_incomes, closing_pias, person_years_in
from .rolls import Rolls
from .totals import benefits_by_fund, in_year

OLD_AGE = 60  # benefits from this age on count as a cohort's own; earlier ones are children's and parents'


class Heirs(NamedTuple):
    """A row for each heir of those who die in the year: the spouse, or else the living children."""

    deceased: Ints  # this and the next are places among the members
    heir: Ints
    share: Floats  # of the estate
    is_spouse: Flags


class Members:
    """Everyone who is in the country for some of the year, oldest first. Arrays go by member, in dollars."""

    def __init__(self, year: int, rolls: Rolls, extras: Extras, books: Books) -> None:
        self.year, self.rolls, self._extras, self._books = year, rolls, extras, books
        self.population = len(rolls.records)  # everyone who ever lives; a `person_id` is below it
        self.plan, self._cohorts = "", rolls.living(year)  # `plan` is the one that is dealing with them

    @property
    def everyone(self) -> Everyone:
        return everyone_in(self.rolls.lives)

    @property
    def notes(self) -> dict[str, Floats]:
        """Figures by `person_id` that a plan keeps for its results. Each starts at zero."""
        return self._extras.notes

    @cached_property
    def person_id(self) -> Ints:
        cohorts = self._cohorts
        rows = slice(cohorts[0, 1], cohorts[-1, 2]) if len(cohorts) else slice(0, 0)
        return rows.start + np.flatnonzero(is_present(self.rolls, rows, self.year))

    @cached_property
    def birth_year(self) -> Ints:
        cohorts = self._cohorts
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
    def sex(self) -> pd.Categorical:
        return _named(self.rolls.sample.vitals["sex"][self.person_id], SEXES)

    @cached_property
    def marital_status(self) -> pd.Categorical:
        """In December, or at death."""
        codes = marital_codes(self.rolls.lives.people, 12 * self.year + 11, self.person_id)
        return _named(codes, MARITAL_STATUSES)

    @cached_property
    def spouse(self) -> Ints:
        """The place of the spouse at the year's end, or of one parted by a death in it. Otherwise -1."""
        return self.places_of(kin_of(self.rolls.lives).spouses(self.year)[self.person_id])

    @cached_property
    def divorces(self) -> Ints:
        """The place of the one whom each divorces this year. Otherwise -1."""
        return self.places_of(kin_of(self.rolls.lives).divorcing(self.year)[self.person_id])

    @cached_property
    def dies(self) -> Flags:
        """Or emigrates. The year is that of the last payment, which is for the month before."""
        return self.everyone.leaves[self.person_id] <= self.year + 1

    @cached_property
    def heirs(self) -> Heirs:
        deceased = np.flatnonzero(self.dies)
        spouse = self.spouse[deceased]
        has_spouse = (spouse != NOBODY) & ~self.dies[spouse]
        parents, children = kin_of(self.rolls.lives).children_of(self.person_id[deceased[~has_spouse]])
        parents, children = self.places_of(parents), self.places_of(children)
        lives_on = (children != NOBODY) & ~self.dies[children]
        deceased, heir = (
            np.append(of_spouses[has_spouse], of_children[lives_on])
            for of_spouses, of_children in ((deceased, parents), (spouse, children))
        )
        share = 1 / np.bincount(deceased)[deceased]
        return Heirs(deceased, heir, share, np.arange(len(heir)) < has_spouse.sum())

    @cached_property
    def earnings(self) -> Floats:
        return self.rolls.world.wages[self.person_id]

    @cached_property
    def taxable_earnings(self) -> Floats:
        return taxable_part(self.rolls.law[self.year], self.earnings)

    @cached_property
    def pia(self) -> Floats:
        """Monthly, at the year's end; 0 until a record has one."""
        return closing_pias(self.rolls.world, self.person_id, self.year)

    @cached_property
    def benefit(self) -> Floats:
        """As scheduled, on any record."""
        return self.rolls.world.benefit[self.person_id]

    @cached_property
    def benefit_type(self) -> pd.Categorical:
        return _named(self.rolls.world.kind[self.person_id], KIND_NAMES)

    @cached_property
    def old_age_benefit(self) -> Floats:
        """What OASI is scheduled to pay from `OLD_AGE` on."""
        return (self.benefit - self.rolls.world.from_di[self.person_id]) * (self.age >= OLD_AGE)

    @cached_property
    def claim_age(self) -> Floats:
        """For a retired worker's benefit; NaN until it is claimed."""
        records = self.rolls.records
        start = records.retirement_start[self.person_id]
        return np.where(start == NEVER, np.nan, (start - records.born[self.person_id]) / 12)

    @cached_property
    def retires(self) -> Floats:
        """When the first payment for old age is due, as in 2040.5. Until it is decided, far in the future."""
        months, old = (
            np.full(len(self.person_id), NEVER),
            np.searchsorted(self.birth_year, self.year - OLD_AGE),
        )
        months[:old] = retirement_months(self.rolls.records, self.person_id[:old])
        return paid_from(months)

    @cached_property
    def disabled_from(self) -> Floats:
        """The same for a disabled worker's benefit."""
        return paid_from(self.rolls.records.disability_start[self.person_id].astype(int))

    @cached_property
    def income(self) -> Floats:
        """One's own money income, before tax and before what plans pay."""
        return money_income(self._incomes)

    @cached_property
    def family_income(self) -> Floats:
        """The same, with a spouse's and that of any relatives in the home."""
        spouse = self._incomes.spouse
        theirs = money_income(person_years_in(self.rolls.world, spouse[spouse != NOBODY], self.year))
        relatives = family_of(self.rolls.lives, self.person_id, spouse, self.year).relatives_income
        family = self.income + relatives * self._books.economy.awi[self.year]
        family[spouse != NOBODY] += theirs
        return family

    @cached_property
    def capital_income(self) -> pd.DataFrame:
        """A row for each member who has any, indexed by place: see `CapitalIncome`."""
        return capital_incomes(self.rolls.world, self.person_id, self.year)

    @cached_property
    def _incomes(self) -> PersonYears:
        return person_years_in(self.rolls.world, self.person_id, self.year)

    def places_of(self, person_id: Ints) -> Ints:
        """Among these members, or -1."""
        return self._places[person_id]

    @cached_property
    def _places(self) -> Ints:
        places = np.full(self.population + 1, NOBODY, np.int32)  # the last is that of NOBODY
        places[self.person_id] = np.arange(len(self.person_id))
        return places

    def born_from(self, first_year: int, last_year: int = YEARS) -> "Members":
        """Those of these members who were born from `first_year` to `last_year`."""
        some = Members(self.year, self.rolls, self._extras, self._books)
        born = self._cohorts[:, 0]
        some.plan, some._cohorts = self.plan, self._cohorts[(first_year <= born) & (born <= last_year)]
        return some

    def old_age_totals(self, year: int) -> Floats:
        """The country's `old_age_benefit` in this year or any before, by birth year."""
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
        self._books.ledger.pay(self.year, payer, payee, kind, total)
        self._extras.transfers[self.plan][Route(payer, payee, kind)][self.year] += total
        if sign := (payee == OASI) - (payer == OASI):
            by_age = np.bincount(self.age, sign * self.weight * dollars)
            ages = np.flatnonzero(by_age)
            self._extras.to_oasi[self.year - ages - FIRST_COHORT, ages] += by_age[ages]
        self.add(TAXES, dollars * ((payer == WORKERS) - (payee == WORKERS)))
        self.add(INCOME, dollars * ((payee == BENEFICIARIES) - (payer == BENEFICIARIES)))
        return total

    def add(self, flow: str, dollars: Floats) -> None:
        """Add to members' "income" or "taxes" what an institution enters on the ledger itself."""
        if self.rolls.keeps_history and len(places := np.flatnonzero(dollars != 0)):
            cells = self.age[places] * self.population + self.person_id[places]
            self._extras.added[flow].T.reshape(-1)[cells] += dollars[places]

    def record_accounts(self, contributions: Floats, balances: Floats) -> None:
        """For `person_years` and `explain`: the year's contributions, and the balances by `person_id`."""
        if self._extras.keeps_accounts:
            for name, dollars in (CONTRIBUTION, contributions), (BALANCE, balances[self.person_id]):
                self._extras.accounts[name][self.person_id, self.age] += dollars


def _named(codes: Ints, names: list[str] | tuple[str, ...]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))


def is_present(rolls: Rolls, rows: slice | Ints, year: int) -> Flags:
    return (rolls.sample.arrival[rows] < 12 * (year + 1)) & (rolls.sample.gone[rows] >= 12 * year)


def taxable_part(law: LawYear | Law, earnings: Floats) -> Floats:
    """What the full tax rate applies to, in one year or in a row of years."""
    capped = np.minimum(earnings, law.taxable_maximum)
    return capped + law.maximum_removed * (earnings - capped)


def retirement_months(records: Records, rows: Ints) -> Ints:
    """One who draws no retired worker's benefit retires on filing, or if disabled at the full age."""
    months = records.retirement_start[rows].astype(int)
    others = rows[months == NEVER]
    never_disabled = records.disability_start[others] == NEVER
    months[months == NEVER] = np.where(never_disabled, records.claim[others], records.full_retirement[others])
    return months
