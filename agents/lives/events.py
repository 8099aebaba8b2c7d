"""Disability, recovery, death and migration in one year of a cohort."""

import numpy as np

from ...calibration.people.assumed import (
    AWARD_DELAY_MONTHS,
    DISABLED_CHILD_FRAILTY,
    FIRST_CAREER_AGE,
    GRADIENT_FADES,
    LAST_RESORT,
    SETTLING,
)
from ...calibration.support.arrays import Ints
from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import AGES, LAST_WORKING_AGE
from ...institutions.benefits.insured import FULLY_INSURING_CREDITS
from .cohort_state import (
    ADJUSTMENTS,
    DEATHS,
    LAWFUL_EXITS,
    ONSETS,
    OTHER_EXITS,
    RECOVERIES,
    Block,
    month_in_year,
)
from .sampling import is_due, pick, rank


@compilable
def expire_carries(block: Block, age: int) -> None:
    """Take out of this year's rates the fractions of people whose events are already owed.

    A carry is part of a person who should have died or left, yet is still counted among those at risk. Left
    in, it brings the next event too soon.
    """
    rates, carries, first = block.course[age], block.carries, block.first_carries
    carries[DEATHS] -= rates.death * (carries[DEATHS] - first[DEATHS])
    owed = carries[OTHER_EXITS] - first[OTHER_EXITS] + carries[ADJUSTMENTS] - first[ADJUSTMENTS]
    carries[OTHER_EXITS] -= rates.other_exit * owed
    carries[ADJUSTMENTS] -= rates.adjustment * owed


@compilable
def become_disabled(block: Block, present: Ints, age: int) -> None:
    """Add as many disabled workers as the year's prevalence needs.

    They are drawn from those insured for disability, and more often from low earners.
    """
    # 20 credits in 10 years, or for the young half of the time since 21 (section 223(c)(1)(B)).
    lookback, needed = min(max(age - 22, 2), 9), min(max(2 * (age - 21), 6), 20)
    wanted = block.course[age].disabled * len(present)
    for place, row in enumerate(present):
        state, credits = block.states[row], block.credits[age - 1, row]
        wanted -= state.disabled
        insured = (credits - block.credits[age - 1 - lookback, row] >= needed) & (
            credits >= min(age - 22, FULLY_INSURING_CREDITS)
        )
        block.scores[place] = state.proneness * (insured & (not state.unauthorized))
    if block.coarseness.parts > 1:
        # The shortfall is counted afresh each year. Carrying its fraction over as well would count it twice,
        # and keep half a person too many on each cohort's rolls.
        wanted, block.carries[ONSETS] = np.floor(wanted + block.first_carries[ONSETS]), np.random.random()
    found = pick(block.scores[: len(present)], wanted, block.carries, ONSETS, block.ranks)
    for place in block.ranks[:found]:
        person, state = block.people[int(present[place])], block.states[int(present[place])]
        person.onset = month_in_year(block, age)
        person.award = min(person.onset + AWARD_DELAY_MONTHS, 12 * (person.birth_year + age) + 23)
        state.disabled, state.last_working_age, state.proneness = True, age, 0.0  # one spell a life


@compilable
def rank_frailty(block: Block, present: Ints, age: int, gradient: float) -> None:
    """Set each person's relative mortality from the rank of their average career earnings so far."""
    for place, row in enumerate(present):
        state = block.states[row]
        block.scores[place] = 2 * state.career / (age + 1 - max(FIRST_CAREER_AGE, state.arrival_age)) - 1
    rank(block.scores[: len(present)], block.buckets, block.ranks)
    for place, row in enumerate(present):
        by_earnings = np.exp(gradient * (0.5 - (block.ranks[place] + 0.5) / len(present)))
        block.states[row].frailty = (
            DISABLED_CHILD_FRAILTY if block.people[row].disabled_child else by_earnings
        )


@compilable
def die(block: Block, present: Ints, age: int) -> None:
    """Draw the year's deaths. The disabled die at their own rates, and the others by their frailty."""
    first, last = GRADIENT_FADES
    gradient, rates = min(max((last - age) / (last - first), 0.0), 1.0), block.course[age]
    wanted, disabled, frailty = rates.death * len(present), 0, 0.0
    for place, row in enumerate(present):
        state = block.states[row]
        disabled += state.disabled
        block.scores[place] = (1 + gradient * (state.frailty - 1)) * (not state.disabled)
        frailty += block.scores[place]
    if disabled:
        as_frailty = (
            max(rates.disabled_death, 1e-9)
            * max(frailty, 1.0)
            / max(wanted - disabled * rates.disabled_death, 1e-6)
        )
        for place in range(len(present)):
            block.scores[place] = block.scores[place] if block.scores[place] else as_frailty
    if age == AGES - 1:  # everyone left
        wanted = 1e9
    found = pick(block.scores[: len(present)], wanted, block.carries, DEATHS, block.ranks)
    for place in block.ranks[:found]:
        person = block.people[int(present[place])]
        person.death = person.gone = max(month_in_year(block, age), person.born)
        block.states[int(present[place])].gone = True


@compilable
def recover_or_migrate(block: Block, present: Ints, age: int) -> None:
    """Draw the year's recoveries, departures and grants of permanent residence.

    Those who leave go at the end of the year. Citizens and insured workers stay in SSA's population wherever
    they live, so emigrants are neither.
    """
    rates, next_year = block.course[age], 12 * (block.people[0].birth_year + age + 1)
    for place, row in enumerate(present):
        person, state = block.people[row], block.states[row]
        settled = not (state.gone | state.unauthorized | state.disabled)
        uninsured = block.credits[min(age, LAST_WORKING_AGE), row] < FULLY_INSURING_CREDITS
        block.scores[place] = (LAST_RESORT + state.restlessness * uninsured) * settled
        state.restlessness *= SETTLING
        if settled or state.gone:
            continue
        if state.disabled:
            if person.award < next_year - 12 and is_due(block.carries, RECOVERIES, rates.recovery):
                person.recovery = month_in_year(block, age)
                state.disabled = False
                state.last_working_age = AGES
        elif is_due(block.carries, OTHER_EXITS, rates.other_exit):
            person.gone, state.gone = next_year, True
        elif is_due(block.carries, ADJUSTMENTS, rates.adjustment):
            person.authorized, state.unauthorized = True, False
    leaving = rates.lawful_exit * len(present)
    found = pick(block.scores[: len(present)], leaving, block.carries, LAWFUL_EXITS, block.ranks)
    for place in block.ranks[:found]:
        block.people[int(present[place])].gone, block.states[int(present[place])].gone = next_year, True
