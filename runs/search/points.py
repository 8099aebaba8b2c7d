"""Which points a sweep visits."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...calibration.files.formats.text import quoted
from ...calibration.support.errors import InputError
from ..results.running.jobs import whole_number
from ..scenarios.definition import located
from ..scenarios.settings import as_mapping, parse_value, split_setting, takes_whole_numbers

MOST_POINTS = 10_000
SIGNIFICANT_DIGITS = 10

Point = dict[str, Any]
Variations = Mapping[str, Any] | Sequence[str]


class Span(NamedTuple):
    """A range for the Latin hypercube to sample."""

    low: float
    high: float


def design(vary: Variations, latin: int | None, seed: int) -> list[Point]:
    """Every combination of the listed values, crossed with a Latin hypercube over the spans."""
    axes = _axes(vary, latin is not None)
    spans = {key: axis for key, axis in axes.items() if isinstance(axis, Span)}
    lists = {key: axis for key, axis in axes.items() if key not in spans}
    if latin is not None and not spans:
        raise InputError("--latin needs a range to sample; add one, as in --vary cola_change=-0.01:0")
    sampled = (
        [{}] if latin is None else _hypercube(spans, whole_number("--latin", latin, 1, MOST_POINTS), seed)
    )
    size = len(sampled) * math.prod(map(len, lists.values()))
    if size > MOST_POINTS:
        raise InputError(
            f"--vary: {size:,} points is over the limit of {MOST_POINTS:,}; use fewer, or --latin"
        )
    grid = [dict(zip(lists, values, strict=True)) for values in itertools.product(*lists.values())]
    return [{key: (listed | drawn)[key] for key in axes} for listed in grid for drawn in sampled]


def _axes(vary: Variations, latin: bool) -> dict[str, Any]:
    if isinstance(vary, Mapping):
        pairs = list(vary.items())
    else:
        pairs = [split_setting(text, "--vary") for text in ([vary] if isinstance(vary, str) else vary)]
    if not pairs:
        raise InputError("there is nothing to vary; add --vary RULE=VALUES, as in payroll_tax_rate=0.13,0.14")
    axes = {}
    for key, values in pairs:
        with located(f"--vary {key}"):
            if key in axes:
                raise InputError("it is given twice; give it once")
            axes[key] = _axis(key, values, latin)
    return axes


def _axis(key: str, values: Any, latin: bool) -> Any:
    whole = key == "seed" or takes_whole_numbers(key)
    if isinstance(values, str) and ":" in values:
        return _range(values, whole, latin and key != "seed")
    if isinstance(values, str):
        values = [parse_value(text) for text in values.split(",")]
    listed = list(as_mapping(dict(enumerate(values if isinstance(values, Iterable) else [values]))).values())  # pyright: ignore[reportArgumentType]
    if not listed or not all(isinstance(value, int | float | str) and value != "" for value in listed):
        raise InputError("list its values, as in 0.13,0.14")
    return list(dict.fromkeys(listed))


def parse_range(text: str) -> list[Any]:
    """The numbers of LOW:HIGH or LOW:HIGH:COUNT."""
    parts = [parse_value(part) for part in text.split(":")]
    numeric = all(isinstance(part, int | float) and abs(part) < 1e300 for part in parts)
    if len(parts) not in (2, 3) or not numeric or parts[0] >= parts[1]:
        raise InputError(f"{quoted(text)} is not a range; write LOW:HIGH with the lower number first")
    return parts


def _range(text: str, whole: bool, sampled: bool) -> Any:
    low, high, *count = parse_range(text)
    if not count and sampled:
        return Span(low, high)
    if not count and not whole:
        raise InputError(f"say how many values, as in {text.strip()}:5, or sample the range with --latin N")
    steps = whole_number("the number of values", count[0] if count else int(high - low) + 1, 2, MOST_POINTS)
    return list(dict.fromkeys(_tidy(value, whole) for value in np.linspace(low, high, steps)))


def _hypercube(spans: Mapping[str, Span], size: int, seed: int) -> list[Point]:
    from scipy.stats.qmc import LatinHypercube

    points: list[Point] = [{} for _ in range(size)]
    shares = LatinHypercube(len(spans), seed=seed).random(size)  # pyright: ignore[reportCallIssue]
    for (key, (low, high)), column in zip(spans.items(), shares.T, strict=True):
        whole = takes_whole_numbers(key)
        reach = 0.5 if whole else 0  # so that rounding gives the two ends a full share
        for point, share in zip(points, column, strict=True):
            point[key] = _tidy(low - reach + share * (high - low + 2 * reach), whole)
    return points


def _tidy(value: float, whole: bool) -> float:
    """Without the last-digit noise that would make 0.14 from a range differ from 0.14 typed."""
    return round(value) if whole else float(f"{round(value, 14):.{SIGNIFICANT_DIGITS}g}") + 0.0
