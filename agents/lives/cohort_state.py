"""What is tracked while one cohort and sex is simulated, age by age."""

from typing import Annotated, Generic, NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.structs import Column, Flag, Real, Table, Whole, dtype_of
from .conditions import Course
from .people import People
from .sampling import Coarseness


class StateFields(Generic[Real, Whole, Flag]):
    """One person's hidden scores and status at the age being simulated."""

    work_lasting: Annotated[Real, "f4"]  # the part of the work score that lasts for life
    work_drift: Annotated[Real, "f4"]  # the part that wanders from year to year
    pay_lasting: Annotated[Real, "f4"]
    pay_drift: Annotated[Real, "f4"]
    work: Annotated[Real, "f4"]  # this year's whole scores
    pay: Annotated[Real, "f4"]
    career: Annotated[Real, "f4"]  # taxable earnings so far, as multiples of the wage index
    frailty: Annotated[Real, "f4"]  # relative chance of dying
    proneness: Annotated[Real, "f4"]  # relative chance of becoming disabled
    restlessness: Annotated[Real, "f4"]  # relative chance of emigrating
    arrival_age: Annotated[Whole, "i2"]
    claim_age: Annotated[Whole, "i2"]
    last_working_age: Annotated[Whole, "i2"]
    uncovered_from: Annotated[Whole, "i2"]  # the age at which a career outside Social Security starts
    gone: Flag  # dead or emigrated
    disabled: Flag
    was_out: Flag  # of work, last year
    unauthorized: Flag  # temporary or unlawfully present


State = StateFields[float, int, bool]
STATE = dtype_of(StateFields)


class States(StateFields[Column, Column, Column], Table[State]):
    """The states of all the members of one cohort and sex."""


# The uses of systematic sampling, each of which carries its own fraction of a person from year to year.
ONSETS, WORKERS, DEATHS, RECOVERIES, LAWFUL_EXITS, OTHER_EXITS, ADJUSTMENTS = CARRIES = range(7)


class Block(NamedTuple):
    """One cohort and sex, with all the arrays that compiled code needs to simulate it."""

    people: People
    states: States
    earnings: Floats
    credits: Ints  # [age, person], earned up to that age
    course: Course
    carries: Floats  # the fraction of a person left over from last year, for each of CARRIES
    first_carries: Floats  # as they were drawn at the start
    coarseness: Coarseness
    # Scratch. `scores` and `ranks` are by place in the list of those present.
    rows: Ints
    scores: Floats
    ranks: Ints
    buckets: Ints


@compilable
def month_in_year(block: Block, age: int) -> int:
    """A random month of the year in which the cohort reaches this age."""
    return 12 * (block.people[0].birth_year + age) + int(12 * np.random.random())
