"""Ways to draw that leave less noise than independent draws do."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable

# With one person in this many, cohorts are so large that counting in whole people moves the 75-year balance
# by less than its sampling error. Smaller samples are corrected for it: see `Coarseness`.
FINE_SAMPLE = 2000


class Process(IntEnum):
    CAREERS = 0
    CLAIMING = 1
    READINESS_TO_MARRY = 2
    MARRIAGES = 3
    PARENTS = 4
    PAY_PARTS = 5
    TRAITS = 6
    MEANS = 7


class Coarseness(NamedTuple):
    """How a small cohort keeps the expected results of a large one.

    Each member stands for `parts` members of a fine sample. With more than one, a worker earns the pay of one
    of those (`work.pay_workers`), and `events` takes care not to count a fraction of a person twice.
    """

    parts: int
    first_part: float  # in (0, 1); evenly spread over cohorts, so that each year's total pay is steady


def parts_in(weight: float) -> int:
    """How many members of a fine sample a person of this weight stands for."""
    return max(round(weight / FINE_SAMPLE), 1)


def stream(seed: int, process: Process, birth_year: int = 0, sex: int = 0) -> np.random.Generator:
    """The random numbers of one process in one cohort and sex, independent of all others."""
    return np.random.default_rng([seed, process, birth_year, sex])


def kernel_seed(rng: np.random.Generator) -> int:
    """A seed for the generator that a compiled function uses in its own thread."""
    return int(rng.integers(2**32))


def evenly_spread(rng: np.random.Generator, count: int, prime: int) -> Floats:
    """Uniform draws that cover (0, 1) evenly in any run of neighbours. Each prime gives other ones."""
    return (rng.random() + np.sqrt(prime) * np.arange(count)) % 1


def places(scores: Floats) -> Floats:
    """Each score's rank, as the middle of its share of (0, 1)."""
    ranks = np.empty(len(scores))
    ranks[scores.argsort(kind="stable")] = np.arange(len(scores))  # the default breaks ties by processor
    return (ranks + 0.5) / max(len(scores), 1)


@compilable
def is_due(carries: Floats, use: int, chance: float) -> bool:
    """Whether an event with this chance happens to the next person, by systematic sampling.

    The chances add up in `carries[use]`, and the event falls on whoever brings their sum to 1.
    """
    carries[use] += chance
    due = carries[use] >= 1
    carries[use] -= due
    return due


@compilable
def pick(weights: Floats, count: float, carries: Floats, use: int, chosen: Ints) -> int:
    """Samples about `count` people by their weights, puts their places in `chosen`, and counts them.

    The fraction of a person left over carries into the next year, so totals do not drift.
    """
    total, carry, found = 0.0, carries[use], 0
    for weight in weights:
        total += weight
    scale = max(count, 0.0) / total if total > 0 else 0.0
    for place, weight in enumerate(weights):
        carry += weight * scale
        if carry >= 1 and weight > 0:
            chosen[found] = place
            carry, found = carry - 1, found + 1
    carries[use] = carry % 1
    return found


@compilable
def rank(scores: Floats, buckets: Ints, ranks: Ints) -> None:
    """Rank scores of about unit spread from 0 up, by counting sort. Near ties keep their order."""
    buckets = buckets[: len(scores) + 256]
    for bucket in range(len(buckets)):
        buckets[bucket] = 0
    half, below = (len(buckets) - 1) / 2, 0
    for place, score in enumerate(scores):
        ranks[place] = int(half + half * score / (1.5 + abs(score)))
    for place in range(len(scores)):
        buckets[ranks[place]] += 1
    for bucket in range(len(buckets)):
        below, buckets[bucket] = below + buckets[bucket], below
    for place in range(len(scores)):
        bucket = ranks[place]
        ranks[place] = buckets[bucket]
        buckets[bucket] += 1
