"""Draws the lives of one person in N."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import (
    DISABLED_CHILD_COHORTS,
    DISABLED_CHILD_EXIT_AGE,
    DISABLED_CHILD_EXITS,
    OTHERS_ELIGIBLE,
)
from ...calibration.people.population import Population
from ...calibration.support.arrays import Floats
from ...calibration.support.threads import Progress, for_each
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_WORKING_AGE, LAST_WORKING_AGE
from ...institutions.rules import Rules
from .careers import live
from .children import assign_parents
from .claiming import draw_filing, planned_claim_ages
from .conditions import Conditions, conditions_under
from .marriage import marry
from .means import draw_means, fitted_levels
from .memory import check_memory
from .panel import with_panel
from .parameters import LifeParameters, fitted_parameters, tendencies_of
from .people import FEMALE, MALE, Lives, People, new_people
from .sampling import Coarseness, Process, evenly_spread, parts_in, places, stream
from .traits import Links, draw_traits, fitted_links

_WORKING_AGES = slice(FIRST_WORKING_AGE, LAST_WORKING_AGE + 1)  # others, never written, take no memory


def draw_lives(
    rules: Rules, sample: int, seed: int, progress: Progress | None = None, extra_bytes_per_life: int = 0
) -> Lives:
    """Draw one person in `sample` of everyone born up to the horizon, with their families.

    A sample is refused if it would not fit in memory, with `extra_bytes_per_life` for the run's plans.
    """
    conditions, parameters = conditions_under(rules), fitted_parameters()
    birth_years = range(FIRST_COHORT, int(rules.horizon_year[-1]) + 1)
    lives = draw_individuals(
        conditions, birth_years, sample, seed, parameters, progress, extra_bytes_per_life
    )
    form_families(lives, conditions, seed, parameters, fitted_links())
    if rules.attached.panel:
        lives = with_panel(lives, rules.attached.panel)
    return replace(lives, drawn_means=draw_means(lives, fitted_levels(), seed))


def form_families(
    lives: Lives, conditions: Conditions, seed: int, parameters: LifeParameters, links: Links
) -> None:
    """Give people their traits, marry them to each other and give the children parents, in place."""
    people = lives.people
    cohort_and_sex = 2 * (people.birth_year - FIRST_COHORT) + people.sex
    blocks = np.searchsorted(cohort_and_sex, np.arange(2 * len(lives.birth_years) + 1))

    def give_traits(block: int) -> None:
        rows, rng = slice(*blocks[block : block + 2]), stream(seed, Process.TRAITS, block // 2, block % 2)
        draw_traits(people[rows], lives.earnings[rows], links, rng)

    for_each(give_traits, range(len(blocks) - 1))
    marry(lives, blocks, parameters, links, seed)
    assign_parents(people, blocks, conditions.population, parameters, seed)


def draw_individuals(
    conditions: Conditions,
    birth_years: Sequence[int],
    sample: int,
    seed: int,
    parameters: LifeParameters,
    progress: Progress | None = None,
    extra_bytes_per_life: int = 0,
) -> Lives:
    """Draw the lives of these cohorts, without spouses or children."""
    blocks = [(year, sex) for year in birth_years for sex in (MALE, FEMALE)]
    entrants = [_entrants(conditions.population, *block) for block in blocks]
    ends = np.cumsum([max(round(each.sum() / sample), 1) for each in entrants])
    check_memory(int(ends[-1]), sample, extra_bytes_per_life)
    people, earnings = new_people(int(ends[-1])), np.zeros((ends[-1], AGES), np.float32, order="F")
    first_parts = evenly_spread(stream(seed, Process.PAY_PARTS), len(blocks), prime=31)

    def draw(block: int) -> None:
        (birth_year, sex), rows = blocks[block], slice(ends[block - 1] if block else 0, ends[block])
        members, rng = people[rows], stream(seed, Process.CAREERS, birth_year, sex)
        members.birth_year[:], members.sex[:] = birth_year, sex
        disabled = np.interp(birth_year, DISABLED_CHILD_COHORTS, parameters["disabled_child_share"])
        _enter(members, entrants[block], float(disabled), rng)
        claiming = stream(seed, Process.CLAIMING, birth_year, sex)
        members.claim_age_months = planned_claim_ages(members, parameters["claiming_with_pay"], claiming)
        careers = np.zeros((len(members), AGES), np.float32)
        coarseness = Coarseness(parts_in(members.weight[0]), float(first_parts[block]))
        live(members, careers, conditions, tendencies_of(parameters, sex), coarseness, rng)
        earnings[rows, _WORKING_AGES] = careers[:, _WORKING_AGES]
        draw_filing(members, careers, parameters, claiming)
        status = evenly_spread(rng, len(members), prime=23)
        members.authorized |= status < np.interp(birth_year, *OTHERS_ELIGIBLE)

    for_each(draw, range(len(blocks)), "Drawing lives", progress)
    return Lives(people, earnings)


def _entrants(population: Population, birth_year: int, sex: int) -> Floats:
    """Those who ever join a cohort: lawful entrants by age, and then the others by age."""
    cells = birth_year + np.arange(AGES), sex, np.arange(AGES)
    return np.concatenate([population.lawful_entrants[cells], population.other_entrants[cells]])


def _enter(members: People, entrants: Floats, disabled_child_share: float, rng: np.random.Generator) -> None:
    """Give the members of a cohort and sex their weight, birth, arrival and earning power.

    They are put in order of earning power, so that every systematic draw is spread evenly over it.
    """
    count, birth_year = len(members), members.birth_year[0]
    members.weight = entrants.sum() / count
    members.standing = ndtri((np.arange(count) + 0.5) / count)
    place = places(evenly_spread(rng, count, prime=5)) + (rng.random() - 0.5) / count
    other, age = np.divmod(np.searchsorted(np.cumsum(entrants), place * entrants.sum()), AGES)
    members.born = 12 * birth_year + rng.integers(12, size=count)
    members.arrival = np.maximum(12 * (birth_year + age), members.born)
    members.authorized = other == 0
    members.disabled_child = (evenly_spread(rng, count, prime=7) < disabled_child_share) & (age + other == 0)
    children = np.flatnonzero(members.disabled_child)
    exit_age = np.minimum(
        DISABLED_CHILD_EXIT_AGE + rng.exponential(1 / DISABLED_CHILD_EXITS, len(children)), AGES
    )
    members.recovery[children] = members.born[children] + (12 * exit_age).astype(int)
