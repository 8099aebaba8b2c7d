"""A smooth function of year, sex and age, kept as its values at a few knots."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..support.arrays import Floats
from ..support.timeline import AGES, YEARS


def linear_basis(points: Any, knots: Sequence[float]) -> Floats:
    """The weight of each knot at each point, for straight lines between knots and level ones outside."""
    return np.column_stack([np.interp(points, knots, unit) for unit in np.eye(len(knots))])


def surface(parameters: dict[str, Any]) -> Floats:
    """Indexed [year, sex, age]. The parameters hold `years`, `ages`, and `values` in that order."""
    by_age = np.array(parameters["values"]) @ linear_basis(np.arange(AGES), parameters["ages"]).T
    return np.tensordot(linear_basis(np.arange(YEARS), parameters["years"]), by_age, axes=1)


def fit_surface(
    values: Floats, years: Any, ages: Any, year_knots: Sequence[float], age_knots: Sequence[float]
) -> dict[str, Any]:
    """Least squares, on values indexed [year, sex, age] for the given years and ages."""
    by_year = np.tensordot(np.linalg.pinv(linear_basis(years, year_knots)), values, axes=1)
    at_knots = by_year @ np.linalg.pinv(linear_basis(ages, age_knots)).T
    return {"years": year_knots, "ages": age_knots, "values": at_knots}
