"""Gives each child a mother, and mostly a father, among the simulated people."""

import numpy as np

from ...calibration.people.assumed import (
    ADULT_AGE,
    DISABLED_CHILDS_PARENTS,
    FATHER_OLDER_YEARS,
    KNOWN_FATHER,
    LATE_WEDDING_MONTHS,
    MOTHER_OF_OTHER_RACE,
    MOTHER_STEP_APART,
    MOTHERS_MET,
    PARENTS_TRIED,
    UNMARRIED_FERTILITY,
    YOUNGEST_FATHER,
    YOUNGEST_MOTHER,
)
from ...calibration.people.population import Population, fertility_by_age
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.timeline import AGES, FIRST_COHORT, NEVER
from .parameters import LifeParameters
from .people import FEMALE, MALE, NOBODY, People, Person
from .sampling import Process, evenly_spread, kernel_seed, stream


def assign_parents(
    people: People, blocks: Ints, population: Population, parameters: LifeParameters, seed: int
) -> None:
    """Link children to parents, and draw whether each would file on a parent's record.

    Many eligible children never file, above all on a disabled parent, who often lives apart.
    """
    rng = stream(seed, Process.PARENTS)
    _assign(
        people,
        blocks,
        np.cumsum(fertility_by_age() * population.present[:, FEMALE], axis=1),
        kernel_seed(rng),
    )
    draws = evenly_spread(rng, len(people), prime=13)
    for sex in (MALE, FEMALE):
        disabled = people.onset[people.parent[:, sex]] != NEVER
        take_up = np.where(disabled, parameters["child_take_up_disabled"], parameters["child_take_up"])
        people.files_on[:, sex] = (draws < take_up) | people.disabled_child


@compiled
def _assign(people: People, blocks: Ints, births_up_to_age: Floats, seed: int) -> None:
    np.random.seed(seed)
    for row in range(len(people)):
        child = people[row]
        births = births_up_to_age[child.birth_year]
        if child.arrival >= child.born + 12 * ADULT_AGE or births[AGES - 1] == 0:
            continue
        age, draw = YOUNGEST_MOTHER, np.random.random() * births[AGES - 1]
        while births[age] < draw:
            age += 1
        cohort = child.birth_year - age - FIRST_COHORT
        child.parent[FEMALE], child.parent[MALE] = _parents(people, blocks, child, cohort)


@compilable
def _parents(people: People, blocks: Ints, child: Person, cohort: int) -> tuple[int, int]:
    """The rows of a mother from this cohort and of a father. Either may be NOBODY."""
    for _ in range(PARENTS_TRIED):
        mother = _likely_mother(people, blocks, 2 * cohort + FEMALE, child)
        if mother == NOBODY:
            continue
        woman = people[mother]
        for place in range(woman.marriages):
            if (
                woman.married[place] <= child.arrival + LATE_WEDDING_MONTHS
                and child.arrival < woman.ended[place]
            ):
                return mother, int(woman.spouse[place])
        if np.random.random() < UNMARRIED_FERTILITY:
            his = min(
                cohort - int(np.rint(np.random.normal(*FATHER_OLDER_YEARS))),
                child.birth_year - YOUNGEST_FATHER - FIRST_COHORT,
            )
            known = np.random.random() < KNOWN_FATHER
            return mother, _someone_present(
                people, blocks, 2 * his + MALE, child.arrival
            ) if known else NOBODY
    return NOBODY, NOBODY


@compilable
def _likely_mother(people: People, blocks: Ints, block: int, child: Person) -> int:
    """She tends to have the child's race and education, and to have come from abroad if the child did."""
    best, best_odds = NOBODY, -1.0
    for _ in range(MOTHERS_MET):
        row = _someone_present(people, blocks, block, child.arrival)
        if row == NOBODY:
            break
        woman = people[row]
        is_unlike = woman.race != child.race or (child.arrival > child.born and woman.arrival == woman.born)
        odds = MOTHER_STEP_APART ** abs(woman.education - child.education)
        odds *= MOTHER_OF_OTHER_RACE if is_unlike else 1.0
        if child.disabled_child:
            father = people[woman.spouse[0]] if woman.marriages else woman
            odds *= min(np.exp(-DISABLED_CHILDS_PARENTS * (float(father.standing) + 2)), 1.0)
        if np.random.random() < odds:
            return row
        if odds > best_odds:
            best, best_odds = row, odds
    return best


@compilable
def _someone_present(people: People, blocks: Ints, block: int, month: int) -> int:
    for _ in range(PARENTS_TRIED if block >= 0 else 0):
        row = blocks[block] + int((blocks[block + 1] - blocks[block]) * np.random.random())
        if people[row].arrival <= month < people[row].gone and not people[row].disabled_child:
            return row
    return NOBODY
