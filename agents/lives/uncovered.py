"""Careers in state and local jobs that Social Security does not cover."""

import numpy as np

from ...calibration.people.assumed import (
    PENSION_FALL,
    PUBLIC_PENSION,
    UNCOVERED_PAY,
    UNCOVERED_PAY_SPREAD,
    UNCOVERED_YEARS,
)
from ...calibration.support.arrays import Floats
from ...calibration.support.compiled import compilable
from .people import People, Person


@compilable
def uncovered_pay(person: Person, age: int, covered: float) -> float:
    """As a multiple of the wage index. Covered earnings in the same year take the place of as much of it."""
    if not 0 <= age - person.uncovered_from < UNCOVERED_YEARS:
        return 0.0
    january = 12 * (person.birth_year + age)
    if not person.arrival <= january < person.gone or person.onset < january < person.recovery:
        return 0.0
    return max(UNCOVERED_PAY * np.exp(UNCOVERED_PAY_SPREAD * float(person.standing)) - covered, 0.0)


@compilable
def public_pension(person: Person, year: int) -> float:
    """Yearly, as a multiple of the wage index, once a whole career is over."""
    years_since = year - person.birth_year - person.uncovered_from - UNCOVERED_YEARS
    if years_since < 0:
        return 0.0
    career = UNCOVERED_YEARS * UNCOVERED_PAY * np.exp(UNCOVERED_PAY_SPREAD * float(person.standing))
    return PUBLIC_PENSION * career * (1 - PENSION_FALL) ** years_since


def uncovered_career(people: People) -> Floats:
    """All the years' pay of such a career, as multiples of the wage index."""
    start = 12 * (people.birth_year + people.uncovered_from)
    end = np.minimum(np.minimum(people.gone, people.onset), start + 12 * UNCOVERED_YEARS)
    years = np.maximum(end - np.maximum(start, people.arrival), 0) / 12
    return years * UNCOVERED_PAY * np.exp(UNCOVERED_PAY_SPREAD * people.standing.astype(float))
