"""Earnings that a Detailed Calculator case asks to have worked out, from the wage index and the maximum."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...support.arrays import Floats

Level = Literal["maximum", "high", "average", "low"]

_SHARES_OF_AVERAGE_WAGE = {"high": 1.6, "average": 1.0, "low": 0.45}  # SSA's steady workers
_MARGIN_OVER_MAXIMUM = 1.2  # the calculator's, so that years projected from the maximum stay at it


class Growth(NamedTuple):
    rate: float
    with_wages: bool  # the wage index's growth is added to `rate`

    def factor(self, awi: Floats, year: int) -> float:
        """A year's pay over that of the year before."""
        return self.rate + (float(awi[year] / awi[year - 1]) if self.with_wages else 1)


@dataclass(frozen=True)
class Projection:
    span: range  # every year with earnings
    entered: range  # those with an amount or a level; the rest are projected from the nearest
    levels: Mapping[int, Level]
    backward: Growth
    forward: Growth

    @property
    def years(self) -> list[int]:
        """The years whose amounts the file does not hold."""
        return [year for year in self.span if year in self.levels or year not in self.entered]

    def earnings(self, amounts: Mapping[int, float], awi: Floats, maximum: Floats) -> dict[int, float]:
        """The entered `amounts` with every other year added, each rounded to the cent before the next."""
        pay = dict(amounts)
        for year, level in self.levels.items():
            if level == "maximum":
                pay[year] = _MARGIN_OVER_MAXIMUM * float(maximum[year])
            else:
                pay[year] = _cents(_SHARES_OF_AVERAGE_WAGE[level] * float(awi[year]))
        for year in reversed(range(self.span.start, self.entered.start)):
            pay[year] = _cents(pay[year + 1] / self.backward.factor(awi, year + 1))
        for year in range(self.entered.stop, self.span.stop):
            pay[year] = _cents(pay[year - 1] * self.forward.factor(awi, year))
        pay |= {year: float(maximum[year]) for year, level in self.levels.items() if level == "maximum"}
        return dict(sorted(pay.items()))


def _cents(dollars: float) -> float:
    return int(100 * dollars + 0.5) / 100
