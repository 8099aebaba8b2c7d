"""Named parameters, some of them pairs, as one vector."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...calibration.arrays import Floats

SEED = 2024  # of every simulation in a fit, so that a refit gives the same result


def flat(parameters: dict[str, Any], names: Iterable[str]) -> Floats:
    return np.hstack([parameters[name] for name in names])


def with_values(parameters: dict[str, Any], names: Iterable[str], values: Floats) -> dict[str, Any]:
    parts = np.split(values, np.cumsum([np.size(parameters[name]) for name in names])[:-1])
    return parameters | {name: part.squeeze().tolist() for name, part in zip(names, parts, strict=True)}
