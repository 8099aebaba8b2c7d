"""Where a costly function that mostly moves one way reaches zero, in as few tries as can be."""

from collections.abc import Callable
from itertools import pairwise

from scipy.optimize import brentq

from ...calibration.support.errors import InputError

MOST_STEPS = 12  # in the search for a value on each side
MOST_REFINEMENTS = 30
SIGNIFICANT_DIGITS = 7


class Search:
    """Remembers every try. `gap` raises InputError for a value that the other rules forbid."""

    def __init__(self, gap: Callable[[float], float], tolerance: float, whole: bool) -> None:
        self._gap, self._tolerance, self._whole = gap, tolerance, whole
        self.tried: dict[float, float] = {}

    def gap(self, value: float) -> float:
        """Zero within the tolerance, which is what stops Brent's method."""
        value = self._tidy(value)
        if value not in self.tried:
            self.tried[value] = self._gap(value)
        return 0.0 if abs(self.tried[value]) <= self._tolerance else self.tried[value]

    def _tidy(self, value: float) -> float:
        return round(value) if self._whole else float(f"{value:.{SIGNIFICANT_DIGITS}g}")

    def best(self) -> float:
        """The closer of the two tries on either side of zero, or failing those the closest of all."""
        crossing = self._crossing()
        return min(crossing or self.tried, key=lambda value: abs(self.tried[value]))

    def _crossing(self) -> tuple[float, float] | None:
        values = sorted(self.tried)
        if met := [value for value in self.tried if self.gap(value) == 0]:
            return met[0], met[0]
        pairs = pairwise(values)
        return next(((low, high) for low, high in pairs if self.tried[low] * self.tried[high] < 0), None)

    def solve(self, start: float, step: float, low: float, high: float) -> bool:
        """Whether some value from `low` to `high` meets the target or passes it."""
        self.gap(start)
        self._reach_other_side(self._tidy(start), step, low, high)
        if (crossing := self._crossing()) is None:
            return False
        left, right = crossing
        if left != right:
            closeness = 0.4 if self._whole else (right - left) * 1e-5
            brentq(self.gap, left, right, xtol=closeness, maxiter=MOST_REFINEMENTS, disp=False)
        return True

    def _reach_other_side(self, start: float, step: float, low: float, high: float) -> None:
        """Walk up, then down, each time a little past where a straight line puts the answer."""
        for direction, end in (1, high), (-1, low):
            here, stride = start, step
            for _ in range(MOST_STEPS):
                there = self._tidy(min(max(here + direction * stride, low), high))
                if self._crossing() or here in (there, end):
                    break
                try:
                    self.gap(there)
                except InputError:
                    stride = abs(there - here) / 2
                    continue
                gained = abs(self.tried[here]) - abs(self.tried[there])
                if gained < -self._tolerance:
                    break
                moved = abs(there - here)
                ahead = 1.05 * moved * abs(self.tried[there]) / gained if gained > 0 else 4 * moved
                here, stride = there, max(ahead, moved / 2, float(self._whole))
