"""Draws the lives of one person in N."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...calibration.arrays import Floats
from ...calibration.people.population import Population
from ...calibration.tables import fitted
from ...calibration.timeline import AGES, FIRST_COHORT
from ...institutions.rules import Rules
from ..threads import Progress, for_each
from .careers import live
from .children import assign_parents
from .claiming import planned_claim_ages
from .cohort_state import Tendencies
from .conditions import Conditions, conditions_under
from .marriage import marry
from .memory import check_memory
from .panel import with_panel
from .people import FEMALE, MALE, Lives, People, new_people
from .sampling import Process, evenly_spread, places, stream

# Assumed: the share of those who never become permanent residents that may still draw benefits, and by birth
# year that may be insured. A number issued after 2003 insures only with work authorization (section 214(c)),
# which a worker's dependants do not need.
OTHERS_PAYABLE = 0.3
OTHERS_INSURABLE = (1938, 2024), (OTHERS_PAYABLE, 0.1)

DISABLED_CHILD_COHORTS = 1960, 1990  # between them the share disabled from childhood rises
# A year's share of the million disabled adult children. Marriage, recovery or a larger benefit ended 12,800
# children's benefits in 2014 (Annual Statistical Supplement 2015, table 6.F2).
DISABLED_CHILD_EXITS = 0.012


def draw_lives(rules: Rules, sample: int, seed: int, progress: Progress | None = None) -> Lives:
    conditions, parameters = conditions_under(rules), fitted("lives")
    birth_years = range(FIRST_COHORT, int(rules.horizon_year[-1]) + 1)
    lives = draw_individuals(conditions, birth_years, sample, seed, parameters, progress)
    form_families(lives, conditions, seed, parameters)
    return with_panel(lives, rules.attached.panel) if rules.attached.panel else lives


def form_families(lives: Lives, conditions: Conditions, seed: int, parameters: dict[str, Any]) -> None:
    people = lives.people
    cohort_and_sex = 2 * (people.birth_year - FIRST_COHORT) + people.sex
    blocks = np.searchsorted(cohort_and_sex, np.arange(2 * len(lives.birth_years) + 1))
    marry(lives, blocks, parameters["spouse_likeness"], seed)
    assign_parents(people, blocks, conditions.population, parameters, seed)


def draw_individuals(
    conditions: Conditions,
    birth_years: Sequence[int],
    sample: int,
    seed: int,
    parameters: dict[str, Any],
    progress: Progress | None = None,
) -> Lives:
    """Lives without their families."""
    blocks = [(year, sex) for year in birth_years for sex in (MALE, FEMALE)]
    entrants = [_entrants(conditions.population, *block) for block in blocks]
    ends = np.cumsum([max(round(each.sum() / sample), 1) for each in entrants])
    check_memory(int(ends[-1]), sample)
    people, earnings = new_people(int(ends[-1])), np.zeros((ends[-1], AGES), np.float32)

    def draw(block: int) -> None:
        (birth_year, sex), rows = blocks[block], slice(ends[block - 1] if block else 0, ends[block])
        members, rng = people[rows], stream(seed, Process.CAREERS, birth_year, sex)
        members.birth_year, members.sex = birth_year, sex
        disabled = np.interp(birth_year, DISABLED_CHILD_COHORTS, parameters["disabled_child_share"])
        _enter(members, entrants[block], float(disabled), rng)
        tendencies = Tendencies(
            *(float(np.broadcast_to(parameters[name], 2)[sex]) for name in Tendencies._fields)
        )
        claiming = stream(seed, Process.CLAIMING, birth_year, sex)
        members.claim_age_months = planned_claim_ages(members, parameters["claiming_with_pay"], claiming)
        own_filing = 1 if sex == MALE else parameters["widow_own_filing"]  # few men draw only as widowers
        members.files_own_as_widow = evenly_spread(claiming, len(members), prime=17) < own_filing
        members.files_as_divorced = (
            evenly_spread(claiming, len(members), prime=19) < parameters["divorced_take_up"]
        )
        live(members, earnings[rows], conditions, tendencies, rng)
        status = evenly_spread(rng, len(members), prime=23)
        members.authorized |= status < np.interp(birth_year, *OTHERS_INSURABLE)
        members.payable = members.authorized | (status < OTHERS_PAYABLE)

    for_each(draw, range(len(blocks)), "Drawing lives", progress)
    return Lives(people, earnings)


def _entrants(population: Population, birth_year: int, sex: int) -> Floats:
    """Those who ever join a cohort: lawful entrants by age, and then the others by age."""
    cells = birth_year + np.arange(AGES), sex, np.arange(AGES)
    return np.concatenate([population.lawful_entrants[cells], population.other_entrants[cells]])


def _enter(members: People, entrants: Floats, disabled_child_share: float, rng: np.random.Generator) -> None:
    """Members stand in order of earning power, so that every systematic draw is spread over it."""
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
    exit_age = np.minimum(20 + rng.exponential(1 / DISABLED_CHILD_EXITS, len(children)), AGES)
    members.recovery[children] = members.born[children] + (12 * exit_age).astype(int)
