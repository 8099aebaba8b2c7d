"""What each person was paid at each age. The tables of people need it, and the finances do not."""

import numpy as np

from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.pages import keep_sparse
from ...calibration.support.timeline import AGES
from .world import World, payees_of, take_cohorts

RARE_AGE = 104  # few live past it


def new_history(count: int) -> tuple[Floats, Ints]:
    """Scheduled dollars, and the kind of the year's last payment, by age and person."""
    history = np.zeros((AGES, count), np.float32), np.zeros((AGES, count), np.int8)
    for by_age in history:
        keep_sparse(by_age[RARE_AGE:])
    return history


@compiled
def add_to_history(world: World, cohorts: Ints, year: int, paid: Floats, kinds: Ints) -> None:
    for birth_year, first, _ in take_cohorts(world, cohorts):
        age = year - birth_year
        for payee in payees_of(world, birth_year, first):
            row = world.payees[payee]
            paid[age, row], kinds[age, row] = world.benefit[row], world.kind[row]


@compiled
def recall(cohorts: Ints, year: int, paid: Floats, kinds: Ints, benefit: Floats, kind: Ints) -> None:
    """Fill `benefit` and `kind`, by person, as they stood in an earlier year."""
    for birth_year, first, end in cohorts:
        for row in range(first, end):
            benefit[row], kind[row] = paid[year - birth_year, row], kinds[year - birth_year, row]
