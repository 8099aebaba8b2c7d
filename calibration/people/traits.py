"""Education, race and nativity: their names, and their shares in each cohort."""

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted
from .surface import linear_basis

# Each is in the order of its codes. Only "hispanic" includes Hispanics, and "other" includes Asians.
EDUCATIONS = ("less_than_high_school", "high_school", "some_college", "bachelor", "graduate")
RACES = ("white", "black", "hispanic", "other")
NATIVITIES = ("us", "abroad")
MARITAL_STATUSES = "married", "divorced", "widowed", "never_married"
TRAITS = {"education": EDUCATIONS, "race": RACES, "nativity": NATIVITIES}
SURVEY_YEAR = 2024


def trait_shares(birth_year: int, sex: int) -> Floats:
    """Indexed [nativity, race, education], and adding up to 1 within each nativity."""
    shares = fitted("traits")
    races, educations = (
        np.tensordot(linear_basis([birth_year], shares[f"{name}_cohorts"])[0], shares[name], axes=1)[sex]
        for name in ("race", "education")
    )
    joint = races[..., None] * educations
    return joint / joint.sum(axis=(1, 2), keepdims=True)
