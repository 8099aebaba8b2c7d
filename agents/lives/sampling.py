"""Ways to draw that leave less noise than independent draws do."""

from enum import IntEnum

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compiled


class Process(IntEnum):
    CAREERS = 0
    CLAIMING = 1
    READINESS_TO_MARRY = 2
    MARRIAGES = 3
    PARENTS = 4


def stream(seed: int, process: Process, birth_year: int = 0, sex: int = 0) -> np.random.Generator:
    return np.random.default_rng([seed, process, birth_year, sex])


def kernel_seed(rng: np.random.Generator) -> int:
    """For a compiled function to seed its thread's own generator with."""
    return int(rng.integers(2**32))


def evenly_spread(rng: np.random.Generator, count: int, prime: int) -> Floats:
    """Uniform draws that cover (0, 1) evenly in any run of neighbours. Each prime gives an unrelated sequence."""
    return (rng.random() + np.sqrt(prime) * np.arange(count)) % 1


def places(scores: Floats) -> Floats:
    """Each score's rank, as the middle of its share of (0, 1)."""
    ranks = np.empty(len(scores))
    ranks[scores.argsort()] = np.arange(len(scores))
    return (ranks + 0.5) / max(len(scores), 1)


@compiled
def pick(weights: Floats, count: float, carry: float) -> float:
    """Systematic sampling: turn `weights` into ones for about `count` people, and zeros for the rest.

    The fraction of a person left over is returned, to carry into the next year, so totals do not drift.
    """
    total = 0.0
    for weight in weights:
        total += weight
    scale = max(count, 0.0) / total if total > 0 else 0.0
    for person in range(len(weights)):
        carry += weights[person] * scale
        chosen = carry >= 1 and weights[person] > 0
        weights[person] = chosen
        carry -= chosen
    return carry % 1


@compiled
def rank(scores: Floats, buckets: Ints, ranks: Ints) -> int:
    """Rank scores of about unit spread from 0 up, by counting sort; NaN gets -1. Returns how many were ranked."""
    for bucket in range(len(buckets)):
        buckets[bucket] = 0
    half = (len(buckets) - 1) / 2
    for person, score in enumerate(scores):
        ranks[person] = -1
        if not np.isnan(score):
            ranks[person] = int(half + half * score / (1.5 + abs(score)))
            buckets[ranks[person]] += 1
    ranked = 0
    for bucket in range(len(buckets)):
        ranked, buckets[bucket] = ranked + buckets[bucket], ranked
    for person, bucket in enumerate(ranks):
        if bucket >= 0:
            ranks[person] = buckets[bucket]
            buckets[bucket] += 1
    return ranked
