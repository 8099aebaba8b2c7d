"""Marriages between simulated people, made year by year to follow women's marital shares."""

from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import (
    AGE_GAPS_TRIED,
    BREADWINNER_FADES,
    CANDIDATES,
    DIVORCE_BY_WEDDING_YEAR,
    DIVORCE_DECAY_YEARS,
    DIVORCE_HAZARD,
    FIRST_CAREER_AGE,
    FRAIL_DEATH_AGE,
    FRAIL_MARRY_LATER,
    FRAIL_MULTIPLE,
    FRAIL_ONSET_AGE,
    HUSBAND_OLDER,
    LAST_FIRST_MARRIAGE_AGE,
    MEN_MET,
    MEN_READY_EARLIER_YEARS,
    MENS_WAIT_YEARS,
    MOST_REMARRIAGE,
    OLDEST_BRIDE,
    RANKED_EARNINGS_CAP,
    UNLIKE_FADES,
    YOUNGEST_BRIDE,
)
from ...calibration.people.surface import surface
from ...calibration.people.traits import EDUCATIONS
from ...calibration.support.arrays import Flags, Floats, Ints
from ...calibration.support.compiled import compilable, compiled
from ...calibration.support.structs import Table, dtype_of, new_table
from ...calibration.support.tables import fitted
from ...calibration.support.timeline import AGES, FIRST_COHORT, NEVER, YEARS
from .parameters import LifeParameters
from .people import FEMALE, MALE, MOST_MARRIAGES, Lives, People
from .sampling import Process, evenly_spread, kernel_seed, parts_in, places, stream
from .traits import Links, by_group

WIDOWED, DIVORCED, NEVER_MARRIED = range(3)


class Suitor:
    """What decides a match, kept together because each woman looks at many men."""

    career: Annotated[float, "f4"]
    career_rank: Annotated[float, "f4"]  # from 0 to 1, within a cohort and sex
    divorce_multiple: Annotated[float, "f4"]
    arrival_age: Annotated[int, "i1"]
    race: Annotated[int, "i1"]
    education: Annotated[int, "i1"]


class Market(NamedTuple):
    """Who is free to marry and when, with the rates that the matching follows."""

    blocks: Ints  # [cohort, sex]: first row; then the end of the last
    free_from: Ints  # by person: the month from which they would marry
    gone: Ints
    frail: Flags  # will die early or be disabled; such people marry later and divorce more
    status: Ints  # as it will be once they are free
    suitors: Ints  # this year's free men and women, at the start of their cohort and sex's rows
    suitor_count: Ints  # by cohort
    unmarried_share: Floats  # of women, [year, age, WIDOWED or DIVORCED]
    most_remarriage: Floats  # by age
    divorce_risk: Floats  # the hazard summed over a whole marriage, by year of wedding
    age_gaps: Floats  # cumulative shares
    matching: Table[Suitor]
    barriers: Floats  # the odds of a match, by whether races differ and by the steps between educations
    breadwinner: Floats  # the odds of a husband who earns less, by the wife's cohort
    unlike_in_pay: Floats  # by the wife's cohort
    passed_on: float  # the share of a cohort's surplus or lack of unmarried women that the next one makes up
    surplus: Floats  # what the last cohort passed on, by WIDOWED or DIVORCED


def marry(lives: Lives, blocks: Ints, parameters: LifeParameters, links: Links, seed: int) -> None:
    """Fill in everyone's marriages. `blocks` holds the first row of each cohort and sex."""
    people, shares = lives.people, fitted("marriage")
    gaps = np.cumsum(shares["age_gap"])
    frail = (people.death < people.born + 12 * FRAIL_DEATH_AGE) | (
        people.onset < people.born + 12 * FRAIL_ONSET_AGE
    )
    matching = new_table(dtype_of(Suitor), len(people))
    matching.arrival_age = (people.arrival - people.born) // 12
    matching.race, matching.education = people.race, people.education
    matching.career = np.minimum(lives.earnings[:, FIRST_CAREER_AGE:62], RANKED_EARNINGS_CAP).sum(
        axis=1, dtype=float
    )
    ranks = np.concatenate([places(matching.career[slice(*rows)]) for rows in pairwise(blocks)])
    matching.career_rank, scores = ranks, ndtri(ranks)
    by_pay = parameters["wives_divorce_with_pay"] * scores * (people.sex == FEMALE)
    matching.divorce_multiple = np.exp(by_group(links["divorced"], people) / 2 + by_pay)
    later = FRAIL_MARRY_LATER * frail + by_group(links["never_married"], people)
    later += np.take(parameters["single_with_pay"], people.sex) * scores
    other_race, each_step = links["couples"]
    market = Market(
        blocks=blocks,
        free_from=_first_readiness(lives, later, blocks, surface(shares["never_married"]), seed),
        gone=np.array(people.gone, dtype=np.int64),
        frail=frail,
        status=np.full(len(people), NEVER_MARRIED, np.int8),
        suitors=np.zeros(len(people), np.int64),
        suitor_count=np.zeros(len(blocks) // 2, np.int64),
        unmarried_share=np.stack(
            [surface(shares[each])[:, FEMALE] for each in ("widowed", "divorced")], axis=-1
        ),
        most_remarriage=np.interp(np.arange(AGES), *MOST_REMARRIAGE),
        divorce_risk=DIVORCE_HAZARD
        * DIVORCE_DECAY_YEARS
        * np.interp(np.arange(YEARS), *DIVORCE_BY_WEDDING_YEAR),
        age_gaps=gaps / gaps[-1],
        matching=matching,
        barriers=np.exp(-np.add.outer([0, other_race], each_step * np.arange(len(EDUCATIONS)))),
        breadwinner=np.exp(-parameters["breadwinner"] * np.interp(lives.birth_years, *BREADWINNER_FADES)),
        unlike_in_pay=parameters["unlike_in_pay"] * np.interp(lives.birth_years, *UNLIKE_FADES),
        passed_on=1 - parts_in(people.weight.mean()) ** -0.5,
        surplus=np.zeros(2),
    )
    _run_market(people, market, kernel_seed(stream(seed, Process.MARRIAGES)))


def _first_readiness(lives: Lives, later: Floats, blocks: Ints, never_married: Floats, seed: int) -> Ints:
    """The month from which each person would first marry.

    A cohort queues in a random order, with each one moved back by `later`. The queue moves as fast as the
    published never-married share falls.
    """
    people, ages = lives.people, np.arange(AGES)
    ready = np.zeros(len(people), np.int64)
    never_married = never_married.round(9)  # a share can equal a draw, and last bits must not decide then
    for block in range(len(blocks) - 1):
        birth_year, sex, rows = FIRST_COHORT + block // 2, block % 2, slice(blocks[block], blocks[block + 1])
        ever_married = 1 - never_married[birth_year + ages, sex, ages]
        married = np.maximum.accumulate(ever_married)[:LAST_FIRST_MARRIAGE_AGE]
        draws = evenly_spread(
            stream(seed, Process.READINESS_TO_MARRY, birth_year, sex), rows.stop - rows.start, 11
        )
        queue = ndtri(draws) + later[rows]
        age = np.searchsorted(married, places(queue))
        month = 12 * (birth_year + age - MEN_READY_EARLIER_YEARS * (sex == MALE))
        ready[rows] = np.where(age < len(married), month, NEVER)
    return np.where(people.disabled_child, NEVER, np.maximum(ready, people.arrival))


@compiled
def _run_market(people: People, market: Market, seed: int) -> None:
    np.random.seed(seed)
    cohorts = len(market.suitor_count)
    for year in range(FIRST_COHORT + YOUNGEST_BRIDE, FIRST_COHORT + cohorts + OLDEST_BRIDE):
        youngest = min(year - YOUNGEST_BRIDE - FIRST_COHORT, cohorts - 1)
        for cohort in range(max(year - AGES - FIRST_COHORT, 0), youngest + 1):
            first, count = market.blocks[2 * cohort], 0
            for man in range(first, market.blocks[2 * cohort + 1]):
                market.suitors[first + count] = man
                count += (market.free_from[man] <= 12 * year) & (market.gone[man] >= 12 * (year + 1))
            market.suitor_count[cohort] = count
        market.surplus[WIDOWED] = market.surplus[DIVORCED] = 0.0
        for cohort in range(max(year - OLDEST_BRIDE - FIRST_COHORT, 0), youngest + 1):
            _marry_women(people, market, cohort, youngest, year)


@compilable
def _marry_women(people: People, market: Market, cohort: int, youngest: int, year: int) -> None:
    """Make one year's weddings for the women of one cohort."""
    first = market.blocks[2 * cohort + 1]
    end = market.blocks[2 * cohort + 2]
    age = year - FIRST_COHORT - cohort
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
        _remarriage_chance(market, WIDOWED, widowed, shares[WIDOWED] * present, most),
        _remarriage_chance(market, DIVORCED, divorced, shares[DIVORCED] * present, most),
        1.0,
    )
    for row in market.suitors[first : first + free]:
        if np.random.random() < chances[market.status[row]]:
            husband = _choose_husband(people, market, row, cohort, youngest)
            if husband >= 0:
                _wed(people, market, row, husband, year)


@compilable
def _remarriage_chance(market: Market, status: int, women: int, published: float, most: float) -> float:
    """The chance that brings the number of widowed or divorced women down to the published one.

    Remarriage can remove a chance surplus but cannot fill a chance lack, so small cohorts would end up with
    too few unmarried women. In a small sample, neighbouring cohorts therefore offset each other.
    """
    wanted = published - market.surplus[status]
    chance = min(1 - wanted / max(women, 1), most)
    market.surplus[status] = market.passed_on * (women * (1 - max(chance, 0.0)) - wanted)
    return chance


@compilable
def _choose_husband(people: People, market: Market, wife: int, cohort: int, youngest: int) -> int:
    """The row of a free man, who is taken off the market, or -1 if she finds none."""
    for _ in range(AGE_GAPS_TRIED):
        gap, draw = 0, np.random.random()
        while market.age_gaps[gap] < draw:
            gap += 1
        his = cohort - gap if np.random.random() < HUSBAND_OLDER else cohort + gap
        if 0 <= his <= youngest and market.suitor_count[his] > 0:
            first, count = market.blocks[2 * his], market.suitor_count[his]
            best, nearest, candidates, best_odds = first, np.inf, 0, -1.0
            for _ in range(min(MEN_MET, CANDIDATES * count)):
                place = first + int(count * np.random.random())
                man = int(market.suitors[place])
                odds = _odds_of_match(market, man, wife, cohort)
                if np.random.random() < odds:
                    distance = abs(market.matching[man].arrival_age - market.matching[wife].arrival_age)
                    if distance < nearest:
                        best, nearest = place, distance
                    if (candidates := candidates + 1) == CANDIDATES or distance == 0:
                        break
                elif candidates == 0 and odds > best_odds:  # in case she meets nobody who suits
                    best, best_odds = place, odds
            husband = market.suitors[best]
            market.suitors[best] = market.suitors[first + count - 1]
            market.suitor_count[his] -= 1
            return int(husband)
    return -1


@compilable
def _odds_of_match(market: Market, man: int, woman: int, her_cohort: int) -> float:
    """Against a man of her own race and education whose career pays more than hers."""
    his, hers = market.matching[man], market.matching[woman]
    odds = market.barriers[int(his.race != hers.race), abs(his.education - hers.education)]
    odds *= 1 - market.unlike_in_pay[her_cohort] * (1 - abs(his.career_rank - hers.career_rank)) ** 2
    return odds * (market.breadwinner[her_cohort] if his.career < hers.career else 1.0)


@compilable
def _wed(people: People, market: Market, wife: int, husband: int, year: int) -> None:
    """Record a wedding, and draw at once when the marriage will end, by divorce or by death."""
    month = 12 * year + int(12 * np.random.random())
    ended = min(market.gone[wife], market.gone[husband])
    risk_used = -np.log(1 - np.random.random()) / market.divorce_risk[year]
    risk_used /= market.matching[wife].divorce_multiple * market.matching[husband].divorce_multiple
    risk_used /= FRAIL_MULTIPLE if market.frail[wife] or market.frail[husband] else 1.0
    divorce = month + 1 - int(12 * DIVORCE_DECAY_YEARS * np.log(1 - risk_used)) if risk_used < 1 else NEVER
    hers, his = people[wife].marriages, people[husband].marriages
    for row, place, spouse, spouses_place in ((wife, hers, husband, his), (husband, his, wife, hers)):
        person = people[row]
        person.spouse[place], person.spouses_marriage[place] = spouse, spouses_place
        person.married[place], person.ended[place] = month, min(ended, divorce)
        person.divorced[place] = divorce < ended
        person.marriages += 1
        market.status[row] = DIVORCED if divorce < ended else WIDOWED
        market.free_from[row] = person.ended[place] if person.marriages < MOST_MARRIAGES else NEVER
    wait_years = MENS_WAIT_YEARS * (FRAIL_MULTIPLE if market.frail[husband] else 1.0)
    market.free_from[husband] -= int(12 * wait_years * np.log(1 - np.random.random()))
