"""Marriages between simulated people, made year by year to follow women's marital shares."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ...calibration.arrays import Flags, Floats, Ints
from ...calibration.compiled import compilable, compiled
from ...calibration.people.surface import surface
from ...calibration.tables import fitted
from ...calibration.timeline import AGES, FIRST_COHORT, NEVER, YEARS
from .people import FEMALE, MALE, MOST_MARRIAGES, Lives, People, Person
from .sampling import Process, evenly_spread, kernel_seed, places, stream

WIDOWED, DIVORCED, NEVER_MARRIED = range(3)
YOUNGEST, OLDEST = 17, 85
LAST_FIRST_MARRIAGE_AGE = 55  # after it, the never-married share falls mostly by their deaths

# Only stocks by marital status are published, so these flows are assumed.
MEN_READY_EARLIER_YEARS = 2  # leaves women a choice
MENS_WAIT_YEARS = 4  # mean, before a man would marry again
HUSBAND_OLDER = 0.77
CANDIDATES = 3  # she takes the most alike
ARRIVAL_YEARS = 12  # a gap in age at arrival that counts like a standard deviation of earning power
MOST_REMARRIAGE = (48, 60), (0.35, 0.015)  # a woman's yearly chance, by age

DIVORCE_HAZARD = 0.025  # at the wedding
DIVORCE_DECAY_YEARS = 20  # in which it falls by a factor of e
DIVORCE_BY_WEDDING_YEAR = (1945, 1970, 1985, 2005), (0.4, 1.0, 1.0, 0.8)

# The unmarried die sooner and are more often disabled, and unmarried men earn less. So those who will be
# "frail" stand further back in the queue to marry, in standard deviations, and divorce more and wait longer.
FRAIL_DEATH_AGE, FRAIL_ONSET_AGE = 72, 55
FRAIL_MARRY_LATER, FRAIL_MULTIPLE = 0.6, 2.0
POOR_MEN_MARRY_LATER = 2.0  # at the very bottom of earnings to 50, fading fast above it


class Market(NamedTuple):
    blocks: Ints  # [cohort, sex]: first row; then the end of the last
    free_from: Ints  # by person: the month from which they would marry
    gone: Ints
    frail: Flags
    status: Ints  # as it will be once they are free
    suitors: Ints  # this year's free men and women, at the start of their cohort and sex's rows
    suitor_count: Ints  # by cohort
    unmarried_share: Floats  # of women, [year, age, WIDOWED or DIVORCED]
    most_remarriage: Floats  # by age
    divorce_risk: Floats  # the hazard summed over a whole marriage, by year of wedding
    age_gaps: Floats  # cumulative shares
    likeness: float  # the share of matches in which earning power counts


def marry(lives: Lives, blocks: Ints, likeness: float, seed: int) -> None:
    people, parameters = lives.people, fitted("marriage")
    gaps = np.cumsum(parameters["age_gap"])
    frail = (people.death < people.born + 12 * FRAIL_DEATH_AGE) | (
        people.onset < people.born + 12 * FRAIL_ONSET_AGE
    )
    market = Market(
        blocks=blocks,
        free_from=_first_readiness(lives, frail, blocks, surface(parameters["never_married"]), seed),
        gone=np.array(people.gone, dtype=np.int64),
        frail=frail,
        status=np.full(len(people), NEVER_MARRIED, np.int8),
        suitors=np.zeros(len(people), np.int64),
        suitor_count=np.zeros(len(blocks) // 2, np.int64),
        unmarried_share=np.stack(
            [surface(parameters[each])[:, FEMALE] for each in ("widowed", "divorced")], axis=-1
        ),
        most_remarriage=np.interp(np.arange(AGES), *MOST_REMARRIAGE),
        divorce_risk=DIVORCE_HAZARD
        * DIVORCE_DECAY_YEARS
        * np.interp(np.arange(YEARS), *DIVORCE_BY_WEDDING_YEAR),
        age_gaps=gaps / gaps[-1],
        likeness=float(likeness),
    )
    _run_market(people, market, kernel_seed(stream(seed, Process.MARRIAGES)))


def _first_readiness(lives: Lives, frail: Flags, blocks: Ints, never_married: Floats, seed: int) -> Ints:
    """Each person is ready once the cohort's never-married share falls below a draw of their own."""
    people, ages = lives.people, np.arange(AGES)
    ready = np.zeros(len(people), np.int64)
    never_married = never_married.round(9)  # a share can equal a draw, and last bits must not decide then
    for block in range(len(blocks) - 1):
        birth_year, sex, rows = FIRST_COHORT + block // 2, block % 2, slice(blocks[block], blocks[block + 1])
        married = np.maximum.accumulate(1 - never_married[birth_year + ages, sex, ages])[
            :LAST_FIRST_MARRIAGE_AGE
        ]
        draws = evenly_spread(
            stream(seed, Process.READINESS_TO_MARRY, birth_year, sex), rows.stop - rows.start, 11
        )
        queue = ndtri(draws) + FRAIL_MARRY_LATER * frail[rows]
        if sex == MALE:
            queue += POOR_MEN_MARRY_LATER * (1 - places(lives.earnings[rows, :50].sum(axis=1))) ** 3
        age = np.searchsorted(married, places(queue))
        month = 12 * (birth_year + age - MEN_READY_EARLIER_YEARS * (sex == MALE))
        ready[rows] = np.where(age < len(married), month, NEVER)
    return np.where(people.disabled_child, NEVER, np.maximum(ready, people.arrival))


@compiled
def _run_market(people: People, market: Market, seed: int) -> None:
    np.random.seed(seed)
    cohorts = len(market.suitor_count)
    for year in range(FIRST_COHORT + YOUNGEST, FIRST_COHORT + cohorts + OLDEST):
        youngest = min(year - YOUNGEST - FIRST_COHORT, cohorts - 1)
        for cohort in range(max(year - AGES - FIRST_COHORT, 0), youngest + 1):
            first, count = market.blocks[2 * cohort], 0
            for man in range(first, market.blocks[2 * cohort + 1]):
                market.suitors[first + count] = man
                count += (market.free_from[man] <= 12 * year) & (market.gone[man] >= 12 * (year + 1))
            market.suitor_count[cohort] = count
        for cohort in range(max(year - OLDEST - FIRST_COHORT, 0), youngest + 1):
            _marry_women(people, market, cohort, youngest, year)


@compilable
def _marry_women(people: People, market: Market, cohort: int, youngest: int, year: int) -> None:
    """The widowed and the divorced remarry as fast as keeps their shares at the published ones."""
    first, end, age = (
        market.blocks[2 * cohort + 1],
        market.blocks[2 * cohort + 2],
        year - FIRST_COHORT - cohort,
    )
    present = free = 0
    for row in range(first, end):
        stays = market.gone[row] >= 12 * (year + 1)
        market.suitors[first + free] = row
        present, free = present + stays, free + (stays & (market.free_from[row] <= 12 * year))
    widowed = divorced = 0
    for row in market.suitors[first : first + free]:
        widowed += market.status[row] == WIDOWED
        divorced += market.status[row] == DIVORCED
    shares, most = market.unmarried_share[year, age], market.most_remarriage[age]
    chances = (
        min(1 - shares[WIDOWED] * present / max(widowed, 1), most),
        min(1 - shares[DIVORCED] * present / max(divorced, 1), most),
        1.0,
    )
    for row in market.suitors[first : first + free]:
        if np.random.random() < chances[market.status[row]]:
            husband = _choose_husband(people, market, row, cohort, youngest)
            if husband >= 0:
                _wed(people, market, row, husband, year)


@compilable
def _choose_husband(people: People, market: Market, wife: int, cohort: int, youngest: int) -> int:
    for _ in range(8):
        gap, draw = 0, np.random.random()
        while market.age_gaps[gap] < draw:
            gap += 1
        his = cohort - gap if np.random.random() < HUSBAND_OLDER else cohort + gap
        if 0 <= his <= youngest and market.suitor_count[his] > 0:
            first, count = market.blocks[2 * his], market.suitor_count[his]
            best, nearest, by_pay = first, np.inf, np.random.random() < market.likeness
            for _ in range(CANDIDATES):
                place = first + int(count * np.random.random())
                distance = _unlikeness(people[market.suitors[place]], people[wife], by_pay)
                if distance < nearest:
                    best, nearest = place, distance
            husband = market.suitors[best]
            market.suitors[best] = market.suitors[first + count - 1]
            market.suitor_count[his] -= 1
            return int(husband)
    return -1


@compilable
def _unlikeness(one: Person, other: Person, by_pay: bool) -> float:
    arrivals = abs((one.arrival - one.born) - (other.arrival - other.born)) / (12 * ARRIVAL_YEARS)
    return by_pay * abs(one.standing - other.standing) + arrivals


@compilable
def _wed(people: People, market: Market, wife: int, husband: int, year: int) -> None:
    month = 12 * year + int(12 * np.random.random())
    ended = min(market.gone[wife], market.gone[husband])
    risk_used = -np.log(1 - np.random.random()) / market.divorce_risk[year]
    risk_used /= FRAIL_MULTIPLE if market.frail[wife] or market.frail[husband] else 1.0
    divorce = month + 1 - int(12 * DIVORCE_DECAY_YEARS * np.log(1 - risk_used)) if risk_used < 1 else NEVER
    hers, his = people[wife].marriages, people[husband].marriages
    for row, place, spouse, spouses_place in ((wife, hers, husband, his), (husband, his, wife, hers)):
        person = people[row]
        person.spouse[place], person.spouses_marriage[place] = spouse, spouses_place
        person.married[place], person.ended[place], person.divorced[place] = (
            month,
            min(ended, divorce),
            divorce < ended,
        )
        person.marriages += 1
        market.status[row] = DIVORCED if divorce < ended else WIDOWED
        market.free_from[row] = person.ended[place] if person.marriages < MOST_MARRIAGES else NEVER
    wait_years = MENS_WAIT_YEARS * (FRAIL_MULTIPLE if market.frail[husband] else 1.0)
    market.free_from[husband] -= int(12 * wait_years * np.log(1 - np.random.random()))
