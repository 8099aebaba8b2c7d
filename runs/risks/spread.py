"""From one value for each path to percentiles and probabilities. Paths are the first axis."""

import numpy as np

from ...calibration.support.arrays import Flags, Floats

PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
TAIL_SHARE = 0.05


def percentiles(values: Floats) -> dict[str, Floats]:
    """An infinite value, as for a depletion that never comes, leaves the percentiles it reaches unknown."""
    with np.errstate(invalid="ignore"):
        ordered = np.array(values, order="F")
        ordered.sort(axis=0)  # far quicker than the selection that `percentile` would make unaided
        found = np.percentile(ordered, PERCENTILES, axis=0, overwrite_input=True)
    return {"mean": values.mean(axis=0, dtype=float)} | {
        f"p{p}": row for p, row in zip(PERCENTILES, found, strict=True)
    }


def spread(values: Floats) -> dict[str, Floats]:
    """Percentiles, the mean's standard error, and the means of the lowest and highest twentieths."""
    ordered, tail = np.sort(values, axis=0), max(1, round(TAIL_SHARE * len(values)))
    return percentiles(ordered) | {
        "standard_error": standard_error(values),
        "low_tail_mean": ordered[:tail].mean(axis=0),
        "high_tail_mean": ordered[-tail:].mean(axis=0),
    }


def chance(happens: Flags | Floats) -> dict[str, Floats]:
    """Of an event, or of a share of people on each path: people on one path are not independent draws."""
    return {"probability": happens.mean(axis=0, dtype=float), "standard_error": standard_error(happens)}


def standard_error(values: Flags | Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return values.std(axis=0, ddof=1, dtype=float) / np.sqrt(len(values))


def ever(happens: Flags) -> Flags:
    """Whether it has happened by each year."""
    return np.logical_or.accumulate(happens, axis=1)
