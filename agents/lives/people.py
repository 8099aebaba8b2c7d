"""What is known of each simulated person."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.timeline import FIRST_COHORT, NEVER

MALE, FEMALE = 0, 1
NOBODY = -1
MOST_MARRIAGES = 4

# Dates are months (12 * year + month - 1), or NEVER. Other people are given by their row.
PERSON = np.dtype(
    [
        ("weight", "f8"),  # how many people this one stands for
        ("birth_year", "i4"),
        ("born", "i4"),
        ("arrival", "i4"),  # birth, or January of the year of immigration
        ("death", "i4"),  # NEVER for an emigrant, who is followed no further
        ("gone", "i4"),  # death or emigration
        ("onset", "i4"),  # of disability, on the 1st
        ("award", "i4"),  # when the disability claim is allowed, with back pay
        ("recovery", "i4"),  # for a disabled child, any end of benefits but death; it may be after that
        ("claim_age_months", "i4"),  # the plan under current law
        ("standing", "f4"),  # lasting earning power, as a normal score
        ("sex", "i1"),
        ("authorized", "?"),  # may be insured, unlike most who never become permanent residents
        ("payable", "?"),  # may draw benefits, if only on a relative's record
        ("disabled_child", "?"),  # disabled before 22: never works or marries
        ("files_own_as_widow", "?"),  # even when the survivor benefit is the larger
        ("files_as_divorced", "?"),  # would claim on a former spouse's record
        ("marriages", "i1"),
        ("spouse", "i4", MOST_MARRIAGES),
        ("married", "i4", MOST_MARRIAGES),
        ("ended", "i4", MOST_MARRIAGES),
        ("divorced", "i1", MOST_MARRIAGES),
        ("spouses_marriage", "i1", MOST_MARRIAGES),  # the same marriage's place in the spouse's record
        ("parent", "i4", 2),  # by the parent's sex
        ("files_on", "i1", 2),  # whether a child's benefit on that parent's record would be claimed
        ("youngest_child", "i4"),
        ("older_sibling", "i4", 2),  # the next child of each parent
    ],
    align=True,
)
People = Any  # a record array of PERSON
Person = Any  # one of its records


def new_people(count: int) -> People:
    """People with no events and no relatives."""
    blank = np.zeros(1, PERSON)
    for name in ("death", "gone", "onset", "award", "recovery", "married", "ended"):
        blank[name] = NEVER
    for name in ("spouse", "parent", "youngest_child", "older_sibling"):
        blank[name] = NOBODY
    for name in ("weight", "authorized", "payable", "files_on", "files_as_divorced"):
        blank[name] = 1
    return np.repeat(blank.view(np.uint8)[None], count, axis=0).view(PERSON)[:, 0].view(np.recarray)


@dataclass(frozen=True, eq=False)
class Lives:
    people: People  # sorted by birth year, then sex
    earnings: Floats  # [person, year - birth year], covered and uncapped, as multiples of the wage index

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
