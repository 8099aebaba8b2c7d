"""The age at which each person plans to claim under current law."""

import numpy as np
from scipy.special import ndtri

from ...calibration.arrays import Floats, Ints
from ...calibration.people.surface import linear_basis
from ...calibration.tables import fitted
from ...calibration.timeline import NEVER
from ...institutions.rules import current_law
from .people import People
from .sampling import evenly_spread

AT_FIRST_CHANCE = 0.8  # assumed share of claims at 62 that are made in the first month
LATE_CAREER = slice(62, 66)


def planned_claim_ages(people: People, earnings: Floats, work_link: float, rng: np.random.Generator) -> Ints:
    """Ages in months, in the cohort's published shares. Those who earn more at 62 to 65 tend to claim later."""
    birth_year, count = int(people.birth_year[0]), len(people)
    place = evenly_spread(rng, count, prime=3)
    # The published shares are of retired workers who were not disabled first.
    retirees = np.flatnonzero(
        ((earnings > 0).sum(axis=1) >= 10) & (people.onset == NEVER) & (people.gone > people.born + 12 * 62)
    )
    late_earnings = earnings[retirees, LATE_CAREER].sum(axis=1) + 1e-6 * place[retirees]
    score = work_link * ndtri(_places(late_earnings)) + np.sqrt(1 - work_link**2) * ndtri(
        rng.permutation(place[retirees])
    )
    place[retirees] = _places(score)
    return _claim_age_at(place, birth_year, int(people.sex[0]))


def _places(scores: Floats) -> Floats:
    return (scores.argsort().argsort() + 0.5) / max(len(scores), 1)


def _claim_age_at(place: Floats, birth_year: int, sex: int) -> Ints:
    parameters = fitted("claiming")
    at_62, *early, at_full, later, at_70 = (
        linear_basis([birth_year], parameters["cohorts"])[0] @ np.array(parameters["shares"])[:, sex]
    )
    full = round(12 * current_law().full_retirement_age[birth_year + 62])
    shares = [AT_FIRST_CHANCE * at_62, (1 - AT_FIRST_CHANCE) * at_62, *early, at_full, later, at_70]
    edges = np.minimum([745, 746, 756, 768, 780, 792, 804], full).tolist() + [full + 1, 840, 840]
    return np.interp(place * sum(shares), np.cumsum([0, *shares]), edges).astype(int)
