"""A quick stand-in for the model, fitted to the packages that have been run, and its best package.

A choice has 0 or 1 for each candidate, then 0 to 1 along each range. An outcome has the slack of each
constraint's every row, which must not be negative, and then the aims, which are to be made least.
"""

import ctypes
import os
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from ...calibration.support.arrays import Floats

Choice = tuple[float, ...]

_RIDGE = 1e-3  # leaves a little of what pairs cannot explain unexplained
_PENALTY = 1e3  # on a broken constraint, against the aim


def _quiet_milp(*arguments: Any, **options: Any) -> Any:
    """HiGHS prints a stray line now and then, which would spoil a command's CSV or JSON."""
    saved = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        return milp(*arguments, **options)
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


class Surrogate:
    """Each variable's effect alone, and an interaction for each pair that has been run together."""

    def __init__(
        self, outcomes: Mapping[Choice, Floats], candidates: int, rivals: Sequence[tuple[int, int]]
    ) -> None:
        """`outcomes` must hold the choice of all zeros, and each with a single one."""
        self.candidates, self.rivals = candidates, rivals
        choices, found = np.array(list(outcomes)), np.array(list(outcomes.values()))
        self.size = size = choices.shape[1]
        self.start = outcomes[(0.0,) * size]
        alone = np.array([outcomes[tuple(unit)] for unit in np.eye(size)]) - self.start
        self.scale = np.maximum(np.abs(alone).max(axis=0), 1e-9)
        together = choices.T @ choices > 0
        self.pairs = [
            pair for pair in combinations(range(size), 2) if pair[0] < candidates and together[pair]
        ]
        # Large provisions interact most, so they take most of what the sum of the parts leaves unexplained.
        sizes = np.abs(alone / self.scale).mean(axis=1)
        prior = np.array([sizes[first] * sizes[second] + 1e-9 for first, second in self.pairs])
        products = self._products(choices)
        kernel = products * prior @ products.T
        ridge = _RIDGE * np.diag(kernel.diagonal()) + 1e-12 * np.eye(len(kernel))
        weights = np.linalg.solve(kernel + ridge, found - self.start - choices @ alone)
        self.slopes = np.vstack([alone, (products * prior).T @ weights])

    def _products(self, choices: Floats) -> Floats:
        first, second = np.reshape(self.pairs, (-1, 2)).astype(int).T
        return choices[:, first] * choices[:, second]

    def outcome(self, choice: Choice) -> Floats:
        return self.start + np.append(choice, self._products(np.array([choice]))) @ self.slopes

    def best(
        self,
        aim: int,
        floors: Floats,
        signs: Floats,
        shift: Floats,
        *,
        barred: Collection[Choice] = (),
        fixed: Choice | None = None,
    ) -> Choice | None:
        """The choice of least `aim` whose outcome, plus `shift` and times `signs`, reaches `floors`.

        Failing that, the nearest. `barred` and `fixed` are sets of candidates. None if all are barred.
        """
        count, rows = len(self.slopes), np.flatnonzero(np.isfinite(floors))
        slopes = self.slopes / self.scale
        needed = ((floors - signs * (self.start + shift)) / self.scale)[rows]
        # The last variable is by how much the worst row falls short.
        met = LinearConstraint(np.column_stack([(signs * slopes).T[rows], np.ones(len(rows))]), needed)  # pyright: ignore[reportArgumentType]
        low, high = np.zeros(count + 1), np.append(np.ones(count), np.inf)
        if fixed is not None:
            low[: self.candidates] = high[: self.candidates] = fixed
        found = _quiet_milp(
            np.append(slopes[:, aim], _PENALTY),
            constraints=[met, self._logic(barred)],
            integrality=np.arange(count + 1) < self.candidates,
            bounds=Bounds(low, high),  # pyright: ignore[reportArgumentType]
            options={"node_limit": 2_000},
        )
        if found.x is None:
            return None
        taken, shares = np.split(found.x[: self.size].clip(0, 1), [self.candidates])
        return tuple((np.append(taken.round(), shares.round(5)) + 0.0).tolist())

    def _logic(self, barred: Collection[Choice]) -> LinearConstraint:
        """Each pair's variable is the product of its two; no rivals go together; no barred set is taken."""
        unit, limits = np.eye(len(self.slopes) + 1), []
        for product, (first, second) in zip(unit[self.size :], self.pairs, strict=False):
            limits += [(product - unit[first], 0), (product - unit[second], 0)]
            limits.append((unit[first] + unit[second] - product, 1))
        limits += [(unit[first] + unit[second], 1) for first, second in self.rivals]
        limits += [((2 * np.array(taken) - 1) @ unit[: self.candidates], sum(taken) - 1) for taken in barred]
        rows, most = zip(*limits, (0 * unit[0], 0), strict=True)
        return LinearConstraint(np.array(rows), ub=np.array(most))  # pyright: ignore[reportArgumentType]
