"""One cohort and sex, from birth or arrival to death or departure."""

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import (
    ADULT_AGE,
    FRAILTY_AGES,
    IMMIGRANT_PAY,
    STEADY_LOW_PAY,
    STEADY_LOW_WORK,
    UNCOVERED_ENTRY,
    UNCOVERED_SHARE,
)
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.compiled import compiled
from ...calibration.support.structs import new_table
from ...calibration.support.timeline import AGES, FIRST_WORKING_AGE, LAST_WORKING_AGE
from .cohort_state import CARRIES, STATE, Block, States
from .conditions import Conditions
from .events import become_disabled, die, expire_carries, rank_frailty, recover_or_migrate
from .parameters import Tendencies
from .people import People
from .sampling import Coarseness, evenly_spread, kernel_seed
from .work import choose_workers, pay_workers


def live(
    members: People,
    earnings: Floats,
    conditions: Conditions,
    fit: Tendencies,
    coarseness: Coarseness,
    rng: np.random.Generator,
) -> None:
    """Fill in the earnings, disability, death and departure of the members of one cohort and sex."""
    count, birth_year, sex = len(members), int(members.birth_year[0]), int(members.sex[0])
    standing = members.standing.astype(float)  # in single precision, `exp` differs between processors
    arrival_age = members.arrival // 12 - birth_year
    own_part = np.sqrt(1 - fit.work_with_pay**2) * ndtri(evenly_spread(rng, count, prime=2))
    states: States = new_table(STATE, count)
    states.work_lasting = np.sqrt(fit.work_lasting) * (fit.work_with_pay * standing + own_part)
    states.pay_lasting = np.sqrt(fit.pay_lasting) * standing + IMMIGRANT_PAY * (arrival_age >= ADULT_AGE)
    states.work_drift, states.pay_drift = rng.standard_normal((2, count))
    states.proneness, states.frailty = np.exp(-fit.disability_gradient * standing), np.ones(count)
    states.arrival_age, states.restlessness = arrival_age, arrival_age > 0
    states.claim_age = (members.born + members.claim_age_months) // 12 - birth_year
    states.last_working_age = np.where(members.disabled_child, 0, AGES)
    states.unauthorized = ~members.authorized
    uncovered = evenly_spread(rng, count, prime=29)
    states.uncovered_from = np.interp(uncovered, (0, UNCOVERED_SHARE), UNCOVERED_ENTRY, right=AGES)
    members.uncovered_from = np.where(members.disabled_child, AGES, states.uncovered_from)
    steady_low = (standing < 0) & (evenly_spread(rng, count, prime=41) < 2 * fit.steady_low_share)
    states.work_lasting[steady_low], states.pay_lasting[steady_low] = STEADY_LOW_WORK, STEADY_LOW_PAY

    rows, ranks, pay_ranks = np.zeros((3, count + 1), np.uint32)
    carries = rng.random(len(CARRIES))
    block = Block(
        people=members,
        states=states,
        earnings=earnings,
        credits=np.zeros((AGES, count), np.int16),
        course=conditions.course(birth_year, sex),
        carries=carries,
        first_carries=carries.copy(),
        coarseness=coarseness,
        rows=rows,
        scores=np.zeros(count),
        ranks=ranks,
        buckets=np.zeros(count + 256, np.uint32),
    )
    shape = LAST_WORKING_AGE + 1 - FIRST_WORKING_AGE, count, 4
    shocks = rng.integers(2**32, size=shape[:2], dtype="<u4").view(np.uint8).reshape(shape)
    _live(
        block,
        shocks,
        conditions.curves(birth_year, sex),
        conditions.pay.edges,
        pay_ranks,
        fit,
        kernel_seed(rng),
    )


@compiled
def _live(
    block: Block, shocks: Ints, curves: Floats, edges: Floats, pay_ranks: Ints, fit: Tendencies, seed: int
) -> None:
    np.random.seed(seed)
    for age in range(AGES):
        count = 0
        for row, state in enumerate(block.states):
            block.rows[count] = row
            count += (state.arrival_age <= age) & (not state.gone)
        present, rates = block.rows[:count], block.course[age]

        if block.coarseness.parts > 1:
            expire_carries(block, age)
        if rates.disabled > 0:
            become_disabled(block, present, age)
        if FIRST_WORKING_AGE <= age <= LAST_WORKING_AGE:
            for row in present:
                block.credits[age, row] = block.credits[age - 1, row]
            workers = choose_workers(block, present, age, shocks[age - FIRST_WORKING_AGE], fit)
            pay_workers(block, block.ranks[:workers], age, curves[age], edges, pay_ranks, fit)
        if age in FRAILTY_AGES:
            rank_frailty(block, present, age, fit.mortality_gradient)
        die(block, present, age)
        recover_or_migrate(block, present, age)
