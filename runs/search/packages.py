"""Finds the best packages in few runs: a surrogate proposes them, and the model judges them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Floats
from .surrogate import Choice, Surrogate

Judge = Callable[[Sequence[Choice]], Sequence[Floats | None]]  # None for a package that cannot be run

BATCH = 6
MOST_ENUMERATED = 5  # candidates, with no ranges, of which every package is run
TRIES_A_SET = 4  # of candidates, to settle the ranges
STEPS_BETWEEN_AIMS = 3
MARGIN = 1e-3  # of a row's scale, by which the ranges aim inside a constraint
_ROUNDING = 1e-9


class Problem(NamedTuple):
    aim: int  # a place in the outcome, counted from its end
    cap: float = np.inf  # on the other aim


class Search:
    def __init__(
        self, judge: Judge, candidates: int, ranges: int, aims: int, rivals: Sequence[tuple[int, int]] = ()
    ) -> None:
        self.judge = judge
        self.candidates = candidates
        self.ranges = ranges
        self.aims = aims
        self.rivals = rivals
        self.outcomes: dict[Choice, Floats] = {}
        self.tried: list[Choice] = []
        self.errors: list[Floats] = []  # of the surrogate's forecasts
        self.ran_out = False

    def run(self, runs: int) -> None:
        """`runs` is the most to be made beyond those of each variable alone."""
        size = self.candidates + self.ranges
        self._try([tuple(row) for row in np.eye(size + 1, size, -1).tolist()])
        self.errors = [0 * self.surrogate.start]
        last = len(self.tried) + runs
        problems = [Problem(-1)] if self.aims == 1 else [Problem(-2), Problem(-1)]
        left = len(problems) + STEPS_BETWEEN_AIMS * (self.aims - 1)
        while problems:
            self._solve(problems.pop(0), len(self.tried) + (last - len(self.tried)) // left)
            left -= 1
            if left == STEPS_BETWEEN_AIMS and (
                seconds := [self.outcomes[each][-1] for each in self.frontier()]
            ):
                caps = np.linspace(min(seconds), max(seconds), STEPS_BETWEEN_AIMS + 2)[1:-1]
                problems = [Problem(-2, cap) for cap in caps]

    def _try(self, choices: list[Choice]) -> None:
        for choice, outcome in zip(choices, self.judge(choices), strict=True):
            if outcome is not None:
                if self.errors:
                    self.errors.append(outcome - self.surrogate.outcome(choice))
                self.outcomes[choice] = outcome
        self.tried += choices
        self.surrogate = Surrogate(self.outcomes, self.candidates, self.rivals)

    def _solve(self, problem: Problem, last: int) -> None:
        is_enumerated = self.candidates <= MOST_ENUMERATED and not self.ranges
        while batch := list(self._proposals(problem, is_enumerated)):
            if not is_enumerated and not (batch := batch[: max(last - len(self.tried), 0)]):
                self.ran_out = True
                return
            self._try(batch)

    def _proposals(self, problem: Problem, is_enumerated: bool) -> Iterator[Choice]:
        """First the ranges of sets already run are corrected. Then come new sets that may beat the best."""
        signs = np.where(
            np.arange(len(self.surrogate.start)) < len(self.surrogate.start) - self.aims, 1.0, -1.0
        )
        floors = np.where(signs > 0, 0.0, -np.inf)
        floors[-1] = -problem.cap
        margin = MARGIN * self.surrogate.scale * bool(self.ranges)

        def shortfall(outcome: Floats) -> float:
            return max(((floors - signs * outcome) / self.surrogate.scale).max() - _ROUNDING, 0.0)

        def rank(outcome: Floats) -> tuple[float, float]:
            return round(shortfall(outcome), 4), outcome[problem.aim]

        best = min(map(rank, self.outcomes.values()))
        to_beat = best[0], best[1] - 2 * margin[problem.aim] - _ROUNDING
        corrections = []
        for taken, last in self._unsettled().items():
            error = self.outcomes[last] - self.surrogate.outcome(last)
            choice = self.surrogate.best(problem.aim, floors + margin, signs, error, fixed=taken)
            if choice is not None and choice not in self.tried:
                corrections.append((rank(self.surrogate.outcome(choice) + error), choice))
        batch = [choice for hoped, choice in sorted(corrections)[: BATCH // 2] if hoped < to_beat]
        yield from batch
        barred = {each[: self.candidates] for each in self.tried}
        # A set is passed over only if it would not win even by the surrogate's usual error.
        for hope in 0 * signs, signs * np.sqrt(np.mean(np.square(self.errors[-2 * BATCH :]), axis=0)):
            while len(batch) < BATCH:
                choice = self.surrogate.best(problem.aim, floors + margin, signs, hope, barred=barred)
                if choice is None:
                    return
                is_blind = len(self.errors) == 1
                if not (is_enumerated or is_blind or rank(self.surrogate.outcome(choice) + hope) < to_beat):
                    break
                barred.add(choice[: self.candidates])
                batch.append(choice)
                yield choice

    def _unsettled(self) -> dict[Choice, Choice]:
        """Each set of candidates whose ranges may be tried again, and its latest package."""
        sets = [each[: self.candidates] for each in self.tried]
        tries = TRIES_A_SET * (1 + (STEPS_BETWEEN_AIMS + 1) * (self.aims - 1))
        latest = {each[: self.candidates]: each for each in self.outcomes if self.ranges}
        return {taken: each for taken, each in latest.items() if sets.count(taken) <= tries}

    def shortfalls(self, choice: Choice) -> Floats:
        """Of each row of the constraints, as a share of the most that one variable moves it."""
        return np.maximum(-self.outcomes[choice] / self.surrogate.scale - _ROUNDING, 0)[: -self.aims]

    def feasible(self) -> list[Choice]:
        """Best first, by the first aim and then by the fewest parts."""
        met = [each for each in self.outcomes if not self.shortfalls(each).any()]
        return sorted(met, key=lambda each: (*self.outcomes[each][-self.aims :].round(9), sum(each)))

    def frontier(self) -> list[Choice]:
        """The feasible packages that no other beats on both aims."""
        found: list[Choice] = []
        for each in self.feasible():
            if not found or self.outcomes[each][-1] < self.outcomes[found[-1]][-1]:
                found.append(each)
        return found

    def nearest(self) -> Choice:
        return min(self.outcomes, key=lambda each: self.shortfalls(each).max(initial=0))
