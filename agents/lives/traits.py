"""Gives each life a race and an education that suit its earnings, disability and length.

The life is drawn first, so the totals that it is aligned to stay as they are, and a gap that earnings already
explain is not added a second time.
"""

from typing import TypedDict, cast

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import OLDEST_SURVEYED_AGE, PRIME_AGES
from ...calibration.people.traits import EDUCATIONS, RACES, SURVEY_YEAR, trait_shares
from ...calibration.support.arrays import Floats
from ...calibration.support.tables import fitted
from ...calibration.support.timeline import NEVER
from .people import People
from .sampling import evenly_spread, places
from .uncovered import uncovered_career

ALIGNING_ROUNDS = 8


class Links(TypedDict):
    """The contents of `trait_links.json`. Each list but the last is by race, and then by education."""

    earnings: list[float]  # these three raise the log odds of being in the group
    mortality: list[float]
    disability: list[float]
    never_married: list[float]  # a shift in the queue to marry
    divorced: list[float]  # the log of a multiple of the risk
    # How far a difference in race, and each step in education, lowers a match's log odds.
    couples: list[float]


def fitted_links() -> Links:
    return cast(Links, fitted("trait_links"))


def by_group(values: list[float], people: People) -> Floats:
    """For each person, the value of their race and that of their education, added up."""
    return np.take(values, people.race) + np.take(values, len(RACES) + people.education)


def career_earnings(people: People, earnings: Floats) -> Floats:
    """Mean yearly pay over the prime ages, in any job, as a multiple of the wage index."""
    first, end = PRIME_AGES
    covered = earnings[:, first:end].sum(axis=1, dtype=float)
    return (covered + uncovered_career(people)) / (end - first)


def draw_traits(members: People, earnings: Floats, links: Links, rng: np.random.Generator) -> None:
    """For one cohort and sex. The survey's shares hold among those who were here for it to count."""
    birth_year, abroad = int(members.birth_year[0]), members.arrival > members.born
    names = ("earnings", "mortality", "disability")
    odds = np.exp(_features(members, earnings) @ np.array([links[name] for name in names]))
    odds = (odds[:, : len(RACES), None] * odds[:, None, len(RACES) :]).reshape(len(members), -1)
    surveyed_at = 12 * (birth_year + np.clip(SURVEY_YEAR - birth_year, PRIME_AGES[0], OLDEST_SURVEYED_AGE))
    counted = (members.arrival <= surveyed_at) & (members.gone > surveyed_at) | (members.gone == NEVER)
    draws, cells = evenly_spread(rng, len(members), prime=37), np.zeros(len(members), int)
    for nativity, shares in enumerate(trait_shares(birth_year, int(members.sex[0]))):
        if (rows := abroad == nativity).any():
            typical = odds[rows & counted] if (rows & counted).sum() > 1 else np.ones((1, shares.size))
            chances = np.cumsum(odds[rows] * _aligning_factors(typical, shares.ravel()), axis=1)
            cells[rows] = (chances < draws[rows, None] * chances[:, -1:]).sum(axis=1)
    members.race, members.education = np.divmod(cells, len(EDUCATIONS))


def _features(members: People, earnings: Floats) -> Floats:
    """Normal scores of pay while here and of an early death, and whether ever disabled."""
    first, end = PRIME_AGES
    arrived, left = (
        np.clip(month // 12 - members.birth_year, first, end) for month in (members.arrival, members.gone)
    )
    pay = career_earnings(members, earnings) / np.maximum(left - arrived, 1)
    features = np.zeros((len(members), 3))
    features[left > arrived, 0] = ndtri(places(pay[left > arrived]))
    features[members.death != NEVER, 1] = -ndtri(places(members.death[members.death != NEVER]))
    features[:, 2] = (members.onset != NEVER) | members.disabled_child
    return features


def _aligning_factors(odds: Floats, shares: Floats) -> Floats:
    """What each cell's odds must be multiplied by, for these people to fall in the cells in these shares."""
    factors = shares
    for _ in range(ALIGNING_ROUNDS):
        factors = shares / ((1 / (odds @ factors)) @ odds)
    return factors
