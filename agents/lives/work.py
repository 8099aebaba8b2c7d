"""Who works in a year, and for how much.

Each person has hidden, lasting tendencies to work and to earn. They only decide the order: how many work, and
what each rank earns, comes from the published distributions.
"""

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import (
    CLAIMED_WORK,
    FIRST_CAREER_AGE,
    MARGINAL_WORK,
    ONSET_YEAR_PAY,
    PAY_SHOCK_SKEW,
    RETIRING_AGE,
    SETTLING_AGES,
    UNAUTHORIZED_PAY,
    UNAUTHORIZED_WORK,
    UNCOVERED_WORK,
    UNCOVERED_YEARS,
)
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compilable
from .cohort_state import WORKERS, Block
from .parameters import Tendencies
from .sampling import rank


def _standardized(values: Floats) -> Floats:
    return (values - values.mean()) / values.std()


# A shock is a random byte that picks one of 256 values: ten times faster than drawing from a distribution.
# Those to pay are skewed, so the top ranks go to much the same people year after year.
WORK_SHOCKS = ndtri((np.arange(256) + 0.5) / 256)
PAY_SHOCKS = -_standardized(np.exp(PAY_SHOCK_SKEW * WORK_SHOCKS))
UNSTEADINESS = 0.25, 2.0  # the least and most multiple of a shock, by rank
UNABLE = -99.0  # a work score below anyone who can work
YEAR_STEP, RANK_STEP = (5**0.5 - 1) / 2, 2**0.5  # irrational, so that their multiples cover (0, 1) evenly


@compilable
def choose_workers(block: Block, present: Ints, age: int, shocks: Ints, fit: Tendencies) -> int:
    """Update everyone's scores, and employ those with the highest work scores.

    Return the number of workers. Their rows are left at the start of `block.ranks`.
    """
    youth = min(max((SETTLING_AGES[1] - age) / (SETTLING_AGES[1] - SETTLING_AGES[0]), 0.0), 1.0) ** 2
    work_persistence = fit.work_persistence - fit.young_work_drift * youth
    pay_persistence = fit.pay_persistence - fit.young_pay_drift * youth
    work_shock, pay_shock = np.sqrt(1 - work_persistence**2), np.sqrt(1 - pay_persistence**2)
    work_drifting, pay_drifting = np.sqrt(1 - fit.work_lasting), np.sqrt(1 - fit.pay_lasting)
    pay_lasting, pay_passing = 1 - fit.young_levelling * youth, np.sqrt(fit.pay_passing)
    staying_out = fit.staying_retired * (age >= RETIRING_AGE)
    able = 0
    for place, row in enumerate(present):
        state = block.states[row]
        claimed = age > state.claim_age
        rank_so_far = state.pay_lasting + pay_drifting * state.pay_drift
        unsteady = min(max(1 + fit.shocks_with_pay * rank_so_far, UNSTEADINESS[0]), UNSTEADINESS[1])
        state.work_drift = work_persistence * state.work_drift + work_shock * WORK_SHOCKS[shocks[row, 0]]
        state.pay_drift = (
            pay_persistence * state.pay_drift + unsteady * pay_shock * PAY_SHOCKS[shocks[row, 1]]
        )
        state.work = (
            state.work_lasting
            + work_drifting * state.work_drift
            - staying_out * state.was_out
            + UNAUTHORIZED_WORK * state.unauthorized
            + CLAIMED_WORK * claimed
            + UNCOVERED_WORK * (0 <= age - state.uncovered_from < UNCOVERED_YEARS)
        )
        state.pay = (
            pay_lasting * state.pay_lasting
            + pay_drifting * state.pay_drift
            + unsteady * pay_passing * PAY_SHOCKS[shocks[row, 2]]
            + UNAUTHORIZED_PAY * state.unauthorized
            - fit.claimed_pay * claimed
            + ONSET_YEAR_PAY * state.disabled
        )
        block.scores[place] = state.work if age <= state.last_working_age else UNABLE
        able += age <= state.last_working_age
    rank(block.scores[: len(present)], block.buckets, block.ranks)

    wanted = block.course[age].employment * len(present) + block.carries[WORKERS]
    block.carries[WORKERS] = wanted % 1
    idle, workers = len(present) - min(int(wanted), able), 0
    for place, row in enumerate(present):
        works = block.ranks[place] >= idle
        block.ranks[workers], block.states[row].was_out = row, not works
        workers += works
    return workers


@compilable
def pay_workers(
    block: Block, workers: Ints, age: int, curve: Floats, edges: Floats, ranks: Ints, fit: Tendencies
) -> None:
    """Give each worker the mean pay of their rank's slice of the distribution, so that totals have no noise.

    A small sample's slices are wide, and the mean of one that spans the taxable maximum would make too much
    of its pay taxable. So there a slice is cut into parts, and its worker earns the mean of each in turn.
    """
    count, rates, last_in = len(workers), block.course[age], np.inf
    for row in workers:
        last_in = min(last_in, block.states[row].work)
    for place, row in enumerate(workers):
        state = block.states[row]
        block.scores[place] = state.pay - fit.marginal_pay * max(MARGINAL_WORK - (state.work - last_in), 0.0)
    rank(block.scores[:count], block.buckets, ranks)

    parts, first_part = block.coarseness
    slices, turn = parts * count, first_part + YEAR_STEP * (block.people[0].birth_year + age)
    edge, below, slope, width = 0, 0.0, 0.0, 1 / max(slices, 1)
    for place in range(slices):
        top = min((place + 1) * width, 1.0)
        while edges[edge] < top:
            edge += 1
            slope = (curve[edge] - curve[edge - 1]) / (edges[edge] - edges[edge - 1])
        up_to = curve[edge] - slope * (edges[edge] - top)
        if parts == 1:
            block.scores[place] = rates.median * (up_to - below) * slices
        elif place % parts == int(parts * ((turn + RANK_STEP * (count - place // parts)) % 1)):
            block.scores[place // parts] = rates.median * (up_to - below) * slices
        below = up_to

    credits_per_wage = 1 / rates.credit
    for place, row in enumerate(workers):
        block.earnings[row, age] = amount = block.scores[ranks[place]]
        block.credits[age, row] += int(min(amount * credits_per_wage, 4.0))
        block.states[row].career += min(amount, rates.maximum) * (age >= FIRST_CAREER_AGE)
