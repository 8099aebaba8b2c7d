"""What is tracked while one cohort and sex is simulated, age by age."""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compilable
from .conditions import Course
from .people import People


class Tendencies(NamedTuple):
    """The fitted parameters. Each hidden score has a variance of 1."""

    work_lasting: float  # the share of the work score that lasts for life
    work_persistence: float  # the yearly correlation of the rest
    work_with_pay: float  # the correlation of the two lasting parts
    uncovered_share: float  # who spend a career in jobs outside Social Security, mostly in government
    pay_lasting: float
    pay_passing: float  # the share of the pay score that lasts one year
    pay_persistence: float
    marginal_pay: float  # how much less those earn who only just work, as in a part year
    disability_gradient: float  # the fall in the log chance of disability for each unit of lasting pay
    mortality_gradient: float  # the fall in log mortality from the lowest career earnings to the highest


STATE = np.dtype(
    [(name, "f4") for name in ("work_lasting", "work_drift", "pay_lasting", "pay_drift", "work", "pay")]
    + [(name, "f4") for name in ("career", "frailty", "proneness", "restlessness")]
    + [(name, "i2") for name in ("arrival_age", "claim_age", "last_working_age", "uncovered_from")]
    + [(name, "?") for name in ("gone", "disabled", "unauthorized")],
    align=True,
)

# The uses of systematic sampling, each of which carries its own fraction of a person from year to year.
ONSETS, WORKERS, DEATHS, RECOVERIES, LAWFUL_EXITS, OTHER_EXITS, ADJUSTMENTS = CARRIES = range(7)


class Block(NamedTuple):
    people: People
    states: Any  # a record array of STATE
    earnings: Floats
    credits: Ints  # [age, person], earned up to that age
    course: Course
    carries: Floats
    # Scratch. `scores` and `ranks` are by place in the list of those present.
    rows: Ints
    scores: Floats
    ranks: Ints
    buckets: Ints


@compilable
def month_in_year(block: Block, age: int) -> int:
    return 12 * (block.people[0].birth_year + age) + int(12 * np.random.random())
