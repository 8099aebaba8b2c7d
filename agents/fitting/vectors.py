"""Named parameters, some of them pairs, as one vector."""

from collections.abc import Iterable, Mapping
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from ...calibration.support.arrays import Floats
from ..lives.parameters import LifeParameters

SEED = 2024  # of every simulation in a fit, so that a refit gives the same result
Targets = Mapping[str, ArrayLike]  # the figure that each parameter is fitted to, by the name of the parameter


def flat(parameters: LifeParameters | Targets, names: Iterable[str]) -> Floats:
    """The values of these names, end to end."""
    return np.hstack([parameters[name] for name in names])


def with_values(parameters: LifeParameters, names: Iterable[str], values: Floats) -> LifeParameters:
    """The parameters, with these names set from a vector laid out as by `flat`."""
    parts = np.split(values, np.cumsum([np.size(parameters[name]) for name in names])[:-1])
    changed = {name: part.squeeze().tolist() for name, part in zip(names, parts, strict=True)}
    return cast(LifeParameters, {**parameters, **changed})
