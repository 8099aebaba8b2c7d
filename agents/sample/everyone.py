"""What a plan may know of everyone who ever lives."""

from typing import NamedTuple

import numpy as np

from ...calibration.support.arrays import Flags, Floats, Ints
from ..lives import Lives
from .sample import once_a_sample


class Everyone(NamedTuple):
    """By `person_id`."""

    birth_year: Ints
    weight: Floats
    leaves: Floats  # by death or emigration: the time of the last payment, as in 2040.5
    may_be_insured: Flags
    earning_power: Floats  # the lasting part of it, as a normal score


def paid_from(months: Ints) -> Floats:
    """A month's benefit is paid in the next."""
    return (months + 1) / 12


@once_a_sample
def everyone_in(lives: Lives) -> Everyone:
    people = lives.people
    return Everyone(
        people.birth_year.astype(np.int64),
        np.array(people.weight),
        paid_from(people.gone),
        np.array(people.authorized),
        np.array(people.standing),
    )
