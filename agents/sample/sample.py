"""The columns of a sample that every run reads."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Annotated, TypeVar

import numpy as np

from ...calibration.people.assumed import UNCOVERED_YEARS
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.structs import Table, dtype_of, new_table
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_WORKING_AGE, LAST_WORKING_AGE
from ..lives import Lives
from ..lives.people import NOBODY, People

OLDEST_CHILD_AGE = 26  # the top of the range of the rule `child_age_limit`

Result = TypeVar("Result")


class Vitals:
    """What every year reads of a person, packed close."""

    weight: float
    birth_year: Annotated[int, "i2"]
    born: Annotated[int, "i2"]
    arrival: Annotated[int, "i2"]
    gone: Annotated[int, "i2"]
    sex: Annotated[int, "i1"]
    uncovered_until: Annotated[int, "i1"]  # the age at which a career outside Social Security ends, or 0


class Child:
    """One child of one parent."""

    row: int
    other_parent: int  # or NOBODY
    draws_until: Annotated[int, "i2"]  # the month by which any benefit on the record is over, under any law


class Sample:
    """Arrays go by person. `cohorts` has a birth year, a first row and an end for each that has members."""

    def __init__(self, lives: Lives) -> None:
        people, means = lives.people, lives.means
        self.weight, self.birth_year, self.arrival, self.gone, self.disabled_child = (
            np.array(people[name]) for name in ("weight", "birth_year", "arrival", "gone", "disabled_child")
        )
        self.vitals: Table[Vitals] = new_table(dtype_of(Vitals), len(people))
        for name in "weight", "birth_year", "born", "arrival", "gone", "sex":
            self.vitals[name] = people[name]
        self.vitals["uncovered_until"] = (people.uncovered_from + UNCOVERED_YEARS) * (
            people.uncovered_from < AGES
        )
        # At their peak, as a multiple of the wage index; infinite for one who would not apply for SSI.
        self.ssi_savings = np.where(means.takes_ssi, means.accounts + means.assets, np.float32(np.inf))
        self.marriage_starts: Ints = np.append(0, np.cumsum(people.marriages, dtype=np.int64))
        self.children, self.first_child = _children_by_parent(people)
        # The first and the last. Only a user's panel has earnings outside the usual ones.
        unusual = (*range(FIRST_WORKING_AGE), *range(LAST_WORKING_AGE + 1, AGES))
        ages = [
            FIRST_WORKING_AGE,
            LAST_WORKING_AGE,
            *(age for age in unusual if lives.earnings[:, age].any()),
        ]
        self.working_ages: Ints = np.array([min(ages), max(ages)])
        spans = np.column_stack([lives.birth_years, lives.starts[:-1], lives.starts[1:]]).astype(np.int64)
        self.cohorts: Ints = spans[spans[:, 1] < spans[:, 2]]

    @cached_property
    def alive(self) -> Floats:
        """The country's people on 1 July, by cohort and age."""
        cohort, ages = self.birth_year - FIRST_COHORT, AGES + 1
        changes = np.zeros((cohort[-1] + 1) * ages)
        for months, sign in (self.arrival, 1), (self.gone, -1):
            age = np.minimum((months + 6) // 12 - self.birth_year, AGES)
            changes += sign * np.bincount(cohort * ages + age, self.weight, len(changes))
        alive = np.cumsum(changes.reshape(-1, ages), axis=1)[:, :AGES]
        return np.where(alive > self.weight.min() / 2, alive, 0)  # the last death leaves a rounding error


def _children_by_parent(people: People) -> tuple[Table[Child], Ints]:
    """The youngest first; and the place of each person's first child, followed by the number of children."""
    parents = np.array(people.parent)
    end = np.where(people.disabled_child, people.recovery, people.born + 12 * OLDEST_CHILD_AGE)
    draws_until = np.minimum(people.gone, end)[:, None] * people.files_on
    links = np.flatnonzero(parents != NOBODY)[::-1]  # each is twice a child's row, plus the parent's sex
    links = links[np.argsort(parents.ravel()[links], kind="stable")]
    children = new_table(dtype_of(Child), len(links))
    children.row, children.other_parent = links // 2, parents.ravel()[links ^ 1]
    children.draws_until = draws_until.ravel()[links]
    counts = np.bincount(parents.ravel()[links], minlength=len(people))
    return children, np.append(0, np.cumsum(counts)).astype(np.int32)


def once_a_sample(work: Callable[[Lives], Result]) -> Callable[[Lives], Result]:
    """Keeps a function's result with its lives, on disk too. The result must not refer to them."""

    @wraps(work)
    def kept(lives: Lives) -> Result:
        if work.__name__ not in lives.worked_out:
            lives.worked_out[work.__name__] = work(lives)
        return lives.worked_out[work.__name__]

    return kept


@once_a_sample
def sample_of(lives: Lives) -> Sample:
    return Sample(lives)
