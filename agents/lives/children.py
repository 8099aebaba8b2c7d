"""Gives each child a mother, and mostly a father, among the simulated people."""

from typing import Any

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compilable, compiled
from ...calibration.people.population import Population, fertility_by_age
from ...calibration.timeline import AGES, FIRST_COHORT, NEVER
from .people import FEMALE, MALE, NOBODY, People, Person
from .sampling import Process, evenly_spread, kernel_seed, stream

# Assumed: an unmarried woman's chance of a birth over a married one's, and how often the father is then
# known.
UNMARRIED_FERTILITY, KNOWN_FATHER = 0.45, 0.8
FATHER_OLDER_YEARS = 2.5, 5.0  # mean and standard deviation
TRIES = 12


def assign_parents(
    people: People, blocks: Ints, population: Population, parameters: dict[str, Any], seed: int
) -> None:
    """Many eligible children never file, above all on a disabled parent, who often lives apart."""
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
        if child.arrival >= child.born + 12 * 18 or births[AGES - 1] == 0:
            continue
        age, draw = 14, np.random.random() * births[AGES - 1]
        while births[age] < draw:
            age += 1
        mother, father = _parents(people, blocks, child, child.birth_year - age - FIRST_COHORT)
        for sex, parent in ((MALE, father), (FEMALE, mother)):
            if parent != NOBODY:
                child.parent[sex], child.older_sibling[sex] = parent, people[parent].youngest_child
                people[parent].youngest_child = row


@compilable
def _parents(people: People, blocks: Ints, child: Person, cohort: int) -> tuple[int, int]:
    for _ in range(TRIES):
        mother = _someone_present(people, blocks, 2 * cohort + FEMALE, child.arrival)
        if mother == NOBODY:
            continue
        woman = people[mother]
        for place in range(woman.marriages):
            if woman.married[place] <= child.arrival + 11 and child.arrival < woman.ended[place]:
                return mother, int(woman.spouse[place])
        if np.random.random() < UNMARRIED_FERTILITY:
            his = min(
                cohort - int(np.rint(np.random.normal(*FATHER_OLDER_YEARS))),
                child.birth_year - 16 - FIRST_COHORT,
            )
            known = np.random.random() < KNOWN_FATHER
            return mother, _someone_present(
                people, blocks, 2 * his + MALE, child.arrival
            ) if known else NOBODY
    return NOBODY, NOBODY


@compilable
def _someone_present(people: People, blocks: Ints, block: int, month: int) -> int:
    for _ in range(TRIES if block >= 0 else 0):
        row = blocks[block] + int((blocks[block + 1] - blocks[block]) * np.random.random())
        if people[row].arrival <= month < people[row].gone and not people[row].disabled_child:
            return row
    return NOBODY
