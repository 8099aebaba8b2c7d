"""What is known of each simulated person."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Generic

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.structs import Column, Flag, Real, Table, Whole, dtype_of, new_table
from ...calibration.support.timeline import AGES, FIRST_COHORT, NEVER

MALE, FEMALE = 0, 1
NOBODY = -1
MOST_MARRIAGES = 4
MARRIED, DIVORCED, WIDOWED, NEVER_MARRIED = range(4)  # as in MARITAL_STATUSES


class PersonFields(Generic[Real, Whole, Flag]):
    """What is drawn of one life. Dates are months (12 * year + month - 1) or NEVER, and people are rows."""

    weight: Real  # how many people this one stands for
    birth_year: Whole
    born: Whole
    arrival: Whole  # birth, or January of the year of immigration
    death: Whole  # NEVER for an emigrant, who is followed no further
    gone: Whole  # death or emigration
    onset: Whole  # of disability, on the 1st
    award: Whole  # when the disability claim is allowed, with back pay
    recovery: Whole  # for a disabled child, any end of benefits but death; it may be after that
    claim_age_months: Whole  # the plan under current law
    standing: Annotated[Real, "f4"]  # lasting earning power, as a normal score
    sex: Annotated[Whole, "i1"]
    race: Annotated[Whole, "i1"]  # this and the next are places in the lists of `calibration.people.traits`
    education: Annotated[Whole, "i1"]
    # The age at which a career outside Social Security starts, or AGES.
    uncovered_from: Annotated[Whole, "i1"]
    authorized: Flag  # may draw benefits, unlike most who never become permanent residents
    disabled_child: Flag  # disabled before 22: never works or marries
    files_own_as_widow: Flag  # even when the survivor benefit is the larger
    files_as_spouse: Flag  # would claim on a spouse's record, which takes an application of its own
    files_as_divorced: Flag  # would claim on a former spouse's record
    marriages: Annotated[Whole, "i1"]
    spouse: Annotated[Ints, "i4", MOST_MARRIAGES]
    married: Annotated[Ints, "i4", MOST_MARRIAGES]
    ended: Annotated[Ints, "i4", MOST_MARRIAGES]
    divorced: Annotated[Ints, "i1", MOST_MARRIAGES]
    spouses_marriage: Annotated[Ints, "i1", MOST_MARRIAGES]  # its place in the spouse's record
    parent: Annotated[Ints, "i4", 2]  # by the parent's sex
    files_on: Annotated[Ints, "i1", 2]  # whether a child's benefit on that record would be claimed


Person = PersonFields[float, int, bool]
PERSON = dtype_of(PersonFields)


class People(PersonFields[Column, Column, Column], Table[Person]):
    """Many people: `people[row].born` is one person's, and `people.born` everyone's."""


def new_people(count: int) -> People:
    """People with no events and no relatives."""
    never = dict.fromkeys(("death", "gone", "onset", "award", "recovery", "married", "ended"), NEVER)
    nobody = dict.fromkeys(("spouse", "parent"), NOBODY)
    ones = dict.fromkeys(("weight", "authorized", "files_on", "files_as_spouse", "files_as_divorced"), 1)
    return new_table(PERSON, count, **never, **nobody, **ones, uncovered_from=AGES)


def marital_codes(people: People, month: Ints | int, rows: Ints | slice = slice(None)) -> Ints:
    """Each one's status in the given month, or in the last month of a life that ended sooner."""
    month, rows = (
        np.minimum(month, people.gone[rows] - 1),
        np.arange(len(people))[rows] if isinstance(rows, slice) else rows,
    )
    weddings = sum(dates <= month for dates in people.married[rows].T)
    last = rows, weddings - 1
    over = np.where(people.divorced[last], DIVORCED, WIDOWED)
    codes = np.select([weddings == 0, people.ended[last] > month], [NEVER_MARRIED, MARRIED], over)
    return codes.astype(np.int8)


class MeansFields(Generic[Real, Whole, Flag]):
    """What one person has besides covered pay and benefits: at retirement, as multiples of the wage index."""

    pension: Annotated[Real, "f4"]  # a year, from a defined-benefit plan
    accounts: Annotated[Real, "f4"]  # held for retirement
    assets: Annotated[Real, "f4"]  # other financial ones
    investment: Annotated[Real, "f4"]  # a year: interest, dividends, rent and gains
    business: Annotated[Real, "f4"]  # a year at its peak, from partnerships and S corporations
    transfers: Annotated[Real, "f4"]  # a year: veterans' benefits and other untaxed cash, but not SSI
    top_share: Annotated[Real, "f4"]  # the share of the cohort with more capital income
    relatives_income: Annotated[Real, "f4"]  # a year, of those in the household besides a spouse
    retirement_age: Annotated[Whole, "i1"]
    relatives_when_single: Annotated[Whole, "i1"]
    relatives_when_married: Annotated[Whole, "i1"]
    takes_ssi: Flag  # may have it, and would apply


MEANS = dtype_of(MeansFields)


class Means(MeansFields[Column, Column, Column], Table[MeansFields[float, int, bool]]):
    """Everyone's: `means[row].pension` is one person's, and `means.pension` the column."""


@dataclass(frozen=True, eq=False)
class Lives:
    """Everyone's life as it was drawn. Earnings are in Fortran order, so that one age's lie together."""

    people: People  # sorted by birth year, then sex
    earnings: Floats  # [person, year - birth year], covered and uncapped, as multiples of the wage index
    drawn_means: Means | None = None

    @cached_property
    def means(self) -> Means:
        """Nothing for anyone, where none were drawn."""
        if self.drawn_means is None:
            return new_table(MEANS, len(self.people), retirement_age=65)
        return self.drawn_means

    @cached_property
    def worked_out(self) -> dict[str, Any]:
        """What follows from these lives under any law, by the name of the function that found it."""
        return {}

    @cached_property
    def starts(self) -> Ints:
        """The first row of each cohort from FIRST_COHORT on, and then the number of people."""
        years = self.people.birth_year
        return np.searchsorted(years, np.arange(FIRST_COHORT, years[-1] + 2))

    @property
    def birth_years(self) -> range:
        return range(FIRST_COHORT, FIRST_COHORT + len(self.starts) - 1)

    def cohort(self, birth_year: int) -> slice:
        place = birth_year - FIRST_COHORT
        return slice(int(self.starts[place]), int(self.starts[place + 1]))
