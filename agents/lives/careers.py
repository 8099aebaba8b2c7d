"""One cohort and sex, age by age: who works and for how much, who is disabled, who leaves, who dies.

Each person has hidden, lasting tendencies to work and to earn. They only decide the order: how many work, and
what each rank earns, comes from the published distributions.
"""

from typing import Any, NamedTuple

import numpy as np

from ...calibration.arrays import Floats, Ints
from ...calibration.compiled import compiled
from ...calibration.people.work import FIRST_WORKING_AGE, LAST_WORKING_AGE
from ...calibration.timeline import AGES, NEVER
from .conditions import Course
from .people import People
from .sampling import pick, rank

# Assumed shifts of the tendencies, in standard deviations.
IMMIGRANT_PAY = -0.15  # for those who arrive as adults
UNAUTHORIZED_PAY, UNAUTHORIZED_WORK = -0.5, -0.8
ONSET_YEAR_PAY = -0.7
CLAIMED_WORK, CLAIMED_PAY = -1.0, -1.8  # from the year after the planned claim

FIRST_CAREER_AGE = 22
AWARD_DELAY_MONTHS = 18  # from onset, but within the next year
GRADIENT_FADES = (60, 100)  # the ages between which the earnings gradient in mortality falls to nothing
NATIVE_EMIGRATION, SETTLING_YEARS = 0.01, 8  # a new arrival's chance of leaving is 1 on this scale


class Tendencies(NamedTuple):
    """The fitted parameters. Each hidden score has a variance of 1."""

    work_lasting: float  # the share of the work score that lasts for life
    work_persistence: float  # the yearly correlation of the rest
    work_with_pay: float  # the correlation of the two lasting parts
    pay_lasting: float
    pay_passing: float  # the share of the pay score that lasts one year
    pay_persistence: float
    marginal_pay: float  # how much less those earn who only just work, as in a part year
    disability_gradient: float  # the fall in the log chance of disability for each unit of lasting pay
    mortality_gradient: float  # the fall in log mortality from the lowest career earnings to the highest


STATE = np.dtype(
    [
        (name, "f8")
        for name in ("work_lasting", "work_drift", "pay_drift", "work", "career", "frailty", "proneness")
    ]
    + [("credits", "i2", AGES), ("present", "?"), ("disabled", "?"), ("unauthorized", "?")],
    align=True,
)
States = Any  # a record array of STATE, a row for each person


class Scratch(NamedTuple):
    scores: Floats
    ranks: Ints
    buckets: Ints
    carries: Floats  # one for each use of `pick`


@compiled
def live(
    people: People,
    states: States,
    earnings: Floats,
    course: Course,
    curves: Floats,
    edges: Floats,
    shocks: Floats,
    tendencies: Tendencies,
    scratch: Scratch,
    seed: int,
) -> None:
    np.random.seed(seed)
    for age in range(AGES):
        year, present = people[0].birth_year + age, 0
        for row in range(len(people)):
            states[row].present = people[row].arrival < 12 * (year + 1) and people[row].gone == NEVER
            present += states[row].present
        if course[age].disabled > 0:
            _become_disabled(people, states, age, course[age].disabled * present, scratch)
        if FIRST_WORKING_AGE <= age <= LAST_WORKING_AGE and course[age].employment > 0:
            now = shocks[age - FIRST_WORKING_AGE]
            _choose_workers(people, states, age, course[age].employment * present, now, tendencies, scratch)
            _pay(states, earnings, age, course, curves[age], edges, scratch)
        if 25 <= age <= 65 and age % 5 == 0:
            _rank_frailty(people, states, year, tendencies.mortality_gradient, scratch)
        _die(people, states, age, course, present, scratch)
        _recover_or_migrate(people, states, age, course, present, scratch)


@compiled
def _month_in(year: int) -> int:
    return 12 * year + int(12 * np.random.random())


@compiled
def _become_disabled(people: People, states: States, age: int, wanted: float, scratch: Scratch) -> None:
    """New cases come from those with the recent work that the Act asks for, and more often from low earners."""
    lookback, needed = min(max(age - 22, 2), 9), min(max(2 * (age - 21), 6), 20)
    for row in range(len(people)):
        state = states[row]
        wanted -= state.present and state.disabled
        credits = state.credits[age - 1]
        insured = credits - state.credits[age - 1 - lookback] >= needed and credits >= min(age - 22, 40)
        exposed = state.present and insured and not state.unauthorized and people[row].onset == NEVER
        scratch.scores[row] = state.proneness * exposed
    scratch.carries[0] = pick(scratch.scores, wanted, scratch.carries[0])
    for row in range(len(people)):
        if scratch.scores[row]:
            person, year = people[row], people[row].birth_year + age
            person.onset = _month_in(year)
            person.award = min(person.onset + AWARD_DELAY_MONTHS, 12 * year + 23)
            states[row].disabled = True


@compiled
def _choose_workers(
    people: People, states: States, age: int, wanted: float, shocks: Floats, fit: Tendencies, scratch: Scratch
) -> None:
    """Leaves each worker's pay score in the scratch, and NaN for everyone else."""
    year = people[0].birth_year + age
    work_shock, pay_shock = np.sqrt(1 - fit.work_persistence**2), np.sqrt(1 - fit.pay_persistence**2)
    for row in range(len(people)):
        person, state = people[row], states[row]
        state.work_drift = fit.work_persistence * state.work_drift + work_shock * shocks[0, row]
        state.pay_drift = fit.pay_persistence * state.pay_drift + pay_shock * shocks[1, row]
        state.work = (
            np.sqrt(fit.work_lasting) * state.work_lasting
            + np.sqrt(1 - fit.work_lasting) * state.work_drift
            + UNAUTHORIZED_WORK * state.unauthorized
            + CLAIMED_WORK * (person.born + person.claim_age_months < 12 * year)
        )
        able = (
            state.present and not person.disabled_child and not (state.disabled and person.onset < 12 * year)
        )
        scratch.scores[row] = state.work if able else np.nan
    idle = rank(scratch.scores, scratch.buckets, scratch.ranks) - int(wanted + scratch.carries[1])
    scratch.carries[1] = (wanted + scratch.carries[1]) % 1

    threshold = np.inf
    for row in range(len(people)):
        if scratch.ranks[row] >= max(idle, 0):
            threshold = min(threshold, states[row].work)
    for row in range(len(people)):
        person, state = people[row], states[row]
        pay = (
            np.sqrt(fit.pay_lasting) * person.standing
            + np.sqrt(1 - fit.pay_lasting - fit.pay_passing) * state.pay_drift
            + np.sqrt(fit.pay_passing) * shocks[2, row]
            - fit.marginal_pay * max(1 - (state.work - threshold), 0.0)
            + IMMIGRANT_PAY * (person.arrival > person.born + 12 * 18)
            + UNAUTHORIZED_PAY * state.unauthorized
            + ONSET_YEAR_PAY * state.disabled
            + CLAIMED_PAY * (person.born + person.claim_age_months < 12 * year)
        )
        scratch.scores[row] = pay if scratch.ranks[row] >= max(idle, 0) else np.nan


@compiled
def _pay(
    states: States, earnings: Floats, age: int, course: Course, curve: Floats, edges: Floats, scratch: Scratch
) -> None:
    """Each rank earns the mean of its slice of the distribution, so that even the top adds up without noise."""
    workers = rank(scratch.scores, scratch.buckets, scratch.ranks)
    edge, below = 1, 0.0
    for place in range(workers):
        top = (place + 1) / workers
        while edges[edge] < top:
            edge += 1
        beyond = (edges[edge] - top) / (edges[edge] - edges[edge - 1])
        up_to = curve[edge] - beyond * (curve[edge] - curve[edge - 1])
        scratch.scores[place], below = course[age].median * (up_to - below) * workers, up_to
    for row in range(len(states)):
        state = states[row]
        amount = scratch.scores[scratch.ranks[row]] if scratch.ranks[row] >= 0 else 0.0
        earnings[row, age] = amount
        state.credits[age] = state.credits[age - 1] + int(min(amount / course[age].credit, 4.0))
        state.career += min(amount, course[age].maximum) * (age >= FIRST_CAREER_AGE)


@compiled
def _rank_frailty(people: People, states: States, year: int, gradient: float, scratch: Scratch) -> None:
    for row in range(len(people)):
        person = people[row]
        years = year + 1 - max(person.birth_year + FIRST_CAREER_AGE, person.arrival // 12)
        scratch.scores[row] = 2 * states[row].career / years - 1 if states[row].present else np.nan
    ranked = rank(scratch.scores, scratch.buckets, scratch.ranks)
    for row in range(len(people)):
        if scratch.ranks[row] >= 0:
            states[row].frailty = np.exp(gradient * (0.5 - (scratch.ranks[row] + 0.5) / ranked))


@compiled
def _die(people: People, states: States, age: int, course: Course, present: int, scratch: Scratch) -> None:
    """The disabled die at their own rates, and the others make up the cohort's total in proportion to frailty."""
    first, last = GRADIENT_FADES
    gradient = min(max((last - age) / (last - first), 0.0), 1.0)
    wanted, disabled, frailty = course[age].death * present, 0, 0.0
    for row in range(len(people)):
        state = states[row]
        disabled += state.present and state.disabled
        scratch.scores[row] = (1 + gradient * (state.frailty - 1)) * (state.present and not state.disabled)
        frailty += scratch.scores[row]
    if wanted > disabled * course[age].disabled_death and frailty > 0:
        on_that_scale = (
            course[age].disabled_death * frailty / (wanted - disabled * course[age].disabled_death)
        )
    else:
        on_that_scale = 1e6
    for row in range(len(people)):
        if states[row].present and states[row].disabled:
            scratch.scores[row] = on_that_scale
    scratch.carries[2] = pick(scratch.scores, wanted, scratch.carries[2])
    for row in range(len(people)):
        person = people[row]
        if states[row].present and (scratch.scores[row] or age == AGES - 1):
            person.death = person.gone = max(_month_in(person.birth_year + age), person.born)
            states[row].present = False


@compiled
def _recover_or_migrate(
    people: People, states: States, age: int, course: Course, present: int, scratch: Scratch
) -> None:
    year, rates = people[0].birth_year + age, course[age]
    if rates.lawful_exit + rates.other_exit + rates.adjustment + rates.recovery == 0:
        return
    for row in range(len(people)):
        person, state = people[row], states[row]
        scratch.scores[row] = 0.0
        if not state.present:
            continue
        if state.unauthorized:
            scratch.carries[3] += rates.other_exit
            scratch.carries[4] += rates.adjustment
            if scratch.carries[3] >= 1:
                scratch.carries[3] -= 1
                person.gone = 12 * (year + 1)
            elif scratch.carries[4] >= 1:
                scratch.carries[4] -= 1
                person.authorized, state.unauthorized = True, False
        elif state.disabled:
            scratch.carries[5] += rates.recovery
            if scratch.carries[5] >= 1 and person.award < 12 * year:
                scratch.carries[5] -= 1
                person.recovery, state.disabled = _month_in(year), False
        elif person.arrival == person.born:
            scratch.scores[row] = NATIVE_EMIGRATION
        else:
            scratch.scores[row] = NATIVE_EMIGRATION + np.exp((person.arrival // 12 - year) / SETTLING_YEARS)
    scratch.carries[6] = pick(scratch.scores, rates.lawful_exit * present, scratch.carries[6])
    for row in range(len(people)):
        if scratch.scores[row]:
            people[row].gone = 12 * (year + 1)
