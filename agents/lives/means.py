"""Draws what people have to live on besides covered pay and benefits, and whom they live with."""

from typing import TypedDict, cast

import numpy as np
from scipy.special import expit, ndtri

from ...calibration.people.assumed import (
    FORTUNE_WITH_PAY,
    MOST_PLAN_PAY,
    PENSION_SPREAD,
    PENSIONS_REPLACED,
    PRIME_AGES,
    PUBLIC_PENSION,
    RETIREMENT_AGES,
    SAVINGS_GROWTH,
    SPENT_SAVINGS,
    WITHDRAWAL_RATE,
)
from ...calibration.people.means import LUCK_SCORES, features, pension_decades
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.structs import new_table
from ...calibration.support.tables import fitted
from ...calibration.support.timeline import LAST_PROJECTED_YEAR
from .people import FEMALE, MEANS, MOST_MARRIAGES, Lives, Means, People
from .sampling import Process, places, stream
from .traits import career_earnings
from .uncovered import uncovered_career

# The ranks, as shares from the top, at which `Levels` give capital income. Above the last it is level.
TOP_SHARES = (0.2, 0.04, 0.008, 0.001, 0.0001)


class Levels(TypedDict):
    """The contents of `income_levels.json`: what tax and SSI records add to the surveys."""

    pension: float  # the median pension, as a share of career pay
    asset_yield: float  # taxed income from other assets, as a share of them
    investment: list[float]  # this and the next are yearly, over the wage index, at each of TOP_SHARES
    business: list[float]
    ssi_take_up: float


def fitted_levels() -> Levels:
    return cast(Levels, fitted("income_levels"))


class _Draws:
    """One for each person. Cohorts past the usual horizon have their own streams, so they move no others."""

    def __init__(self, lives: Lives, seed: int) -> None:
        later = [(year, lives.cohort(year)) for year in lives.birth_years if year > LAST_PROJECTED_YEAR]
        self._streams = [(stream(seed, Process.MEANS), later[0][1].start if later else len(lives.people))]
        self._streams += [(stream(seed, Process.MEANS, year), rows.stop - rows.start) for year, rows in later]

    def uniform(self, *first_axes: int) -> Floats:
        return np.concatenate([rng.random((*first_axes, count)) for rng, count in self._streams], axis=-1)

    def normal(self) -> Floats:
        return np.concatenate([rng.standard_normal(count) for rng, count in self._streams])


def draw_means(lives: Lives, levels: Levels, seed: int) -> Means:
    """A pension follows one's own pay, and savings what was shared while married. A couple has one luck."""
    people, surveyed, rng = lives.people, fitted("means"), _Draws(lives, seed)
    means: Means = new_table(MEANS, len(people))
    career, partner = career_earnings(people, lives.earnings), _partners(people)
    shared, in_plans = _shared_careers(people, career), np.minimum(career, MOST_PLAN_PAY)
    is_married = partner != np.arange(len(people))
    keeper = np.where(people.sex == FEMALE, np.arange(len(people)), partner)
    score = _scores_by_cohort(lives, shared)
    given = features(score, people.race, people.education, is_married)

    def has(log_odds: Floats) -> Floats:
        return rng.uniform()[keeper] < expit(log_odds)

    def luck() -> Floats:
        return rng.normal()[keeper]

    # Later cohorts keep a part of the pensions that earlier ones would have had, as accounts.
    *by_traits, by_decade = surveyed["has_pension"]
    draws, earlier = rng.uniform()[keeper], given @ by_traits
    keeps = draws < expit(earlier + by_decade * pension_decades(people.birth_year))
    pension = (draws < expit(earlier)) * levels["pension"] * in_plans * np.exp(PENSION_SPREAD * luck())
    means.pension = np.maximum(keeps * pension, PUBLIC_PENSION * uncovered_career(people))
    for name, pay in ("accounts", np.minimum(shared, MOST_PLAN_PAY)), ("assets", shared):
        multiple = _surveyed_amounts(name, given, luck())
        saved = has(given @ surveyed[f"has_{name}"]) * SAVINGS_GROWTH * pay * multiple
        means[name] = saved * (saved > SPENT_SAVINGS)
    means.accounts += ~keeps * pension * PENSIONS_REPLACED / WITHDRAWAL_RATE

    fortune = FORTUNE_WITH_PAY * score + np.sqrt(1 - FORTUNE_WITH_PAY**2) * luck()
    means.top_share = _shares_from_top(lives, fortune)
    set_capital_income(means, levels)
    ages = np.minimum(people.claim_age_months, people.onset + 12 - people.born) // 12
    means.retirement_age = np.clip(ages, *RETIREMENT_AGES)
    means.takes_ssi = people.authorized & (rng.uniform()[keeper] < levels["ssi_take_up"])
    _draw_relatives(means, people, score, rng.uniform(3)[:, keeper])
    _draw_transfers(means, people, score, rng)
    return means


def _surveyed_amounts(name: str, given: Floats, luck: Floats) -> Floats:
    surveyed = fitted("means")
    return np.exp(given @ surveyed[name] + np.interp(luck, LUCK_SCORES, surveyed[f"{name}_luck"]))


def _draw_transfers(means: Means, people: People, score: Floats, rng: _Draws) -> None:
    """Each spouse has their own luck. Those who may draw no benefits get no transfers either."""
    given = np.column_stack([np.ones(len(people)), score, people.sex == FEMALE])
    has = people.authorized & (rng.uniform() < expit(given @ fitted("means")["has_transfers"]))
    means.transfers = has * _surveyed_amounts("transfers", given, rng.normal())


def set_capital_income(means: Means, levels: Levels) -> None:
    def at_rank(amounts: list[float]) -> Floats:
        logs = np.interp(-np.log(top_share), -np.log(TOP_SHARES), np.log(amounts))
        return np.exp(logs)

    top = means.top_share < TOP_SHARES[0]
    top_share = means.top_share[top].astype(float)
    means.investment = levels["asset_yield"] * means.assets
    means.investment[top] += at_rank(levels["investment"])
    means.business[top] = at_rank(levels["business"])


def _shared_careers(people: People, career: Floats) -> Floats:
    """Mean pay, with a couple's halved for the part of the prime ages that they were married."""
    first, end = (people.born + 12 * age for age in PRIME_AGES)
    shared = career.copy()
    for place in range(MOST_MARRIAGES):
        months = np.minimum(people.ended[:, place], end) - np.maximum(people.married[:, place], first)
        shared += np.maximum(months, 0) / (end - first) * (career[people.spouse[:, place]] - career) / 2
    return shared


def _partners(people: People) -> Ints:
    """The last spouse, unless they divorced. Anyone else is their own."""
    rows, last = np.arange(len(people)), np.maximum(people.marriages - 1, 0)
    lasts = (people.marriages > 0) & (people.divorced[rows, last] == 0)
    return np.where(lasts, people.spouse[rows, last], rows)


def _scores_by_cohort(lives: Lives, values: Floats) -> Floats:
    """Normal scores, on the scale of those who are here at 60."""
    scores, stays = np.zeros(len(values)), lives.people.gone > lives.people.born + 12 * 60
    for rows in map(lives.cohort, lives.birth_years):
        ranked = np.sort(values[rows][stays[rows]])
        scores[rows] = (np.searchsorted(ranked, values[rows]) + 0.5) / (len(ranked) + 1)
    return ndtri(scores)


def _shares_from_top(lives: Lives, scores: Floats) -> Floats:
    """Each cohort takes another point in its members' slices, so that even a small sample has a top."""
    shares = np.zeros(len(scores))
    for birth_year in lives.birth_years:
        rows, point = lives.cohort(birth_year), birth_year * (5**0.5 - 1) / 2 % 1
        shares[rows] = places(-scores[rows]) + (point - 0.5) / max(rows.stop - rows.start, 1)
    return shares


def _draw_relatives(means: Means, people: People, score: Floats, draws: Floats) -> None:
    surveyed, abroad = fitted("means"), people.arrival > people.born
    *by_traits, when_married = surveyed["has_relatives"]
    log_odds = features(score, people.race, people.education, abroad, abroad * score) @ by_traits
    group = abroad.astype(int)
    count = (np.cumsum(surveyed["relatives"], axis=1)[group, :-1] < draws[1][:, None]).sum(axis=1)
    quantiles = np.array(surveyed["relatives_income"])
    means.relatives_income = quantiles[group, count, (draws[2] * quantiles.shape[-1]).astype(int)]
    means.relatives_when_single = (count + 1) * (draws[0] < expit(log_odds))
    means.relatives_when_married = (count + 1) * (draws[0] < expit(log_odds + when_married))
