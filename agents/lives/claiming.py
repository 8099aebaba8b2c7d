"""The age at which each person plans to claim under current law."""

import numpy as np
from scipy.special import ndtri

from ...calibration.arrays import Ints
from ...calibration.people.surface import linear_basis
from ...calibration.tables import fitted
from ...institutions.rules import current_law
from .people import People
from .sampling import evenly_spread

# Assumed shares of the claims at each of the ages 62 to 66 that start in its first month.
AT_BIRTHDAY = np.array([0.8, 0.25, 0.25, 0.5, 0.25])
CHANCE_OF_RETIRING = (-2, 0, 1, 2), (0.25, 0.74, 0.86, 0.91)  # by earning power, as it comes out in the model
EARLIEST_MONTHS = 12 * 62 + 1


def planned_claim_ages(people: People, pay_link: float, rng: np.random.Generator) -> Ints:
    """Ages in months, in the cohort's published shares. Those with more earning power tend to wait."""
    birth_year, parameters = int(people.birth_year[0]), fitted("claiming")
    by_cohort = np.array(parameters["shares"])[:, people.sex[0]]
    *early, at_full, later, at_70 = linear_basis([birth_year], parameters["cohorts"])[0] @ by_cohort
    within_years = np.column_stack([AT_BIRTHDAY * early, (1 - AT_BIRTHDAY) * early]).ravel()
    shares = np.cumsum([0, *within_years, at_full, *(later * np.array(parameters["later"])), at_70])

    full = round(12 * current_law().full_retirement_age[birth_year + 62])
    birthdays = np.maximum(12 * np.arange(62, 67), EARLIEST_MONTHS)
    before = np.minimum(np.column_stack([birthdays, birthdays + 1]).ravel(), full)
    edges = [*before, full, full + 1, full + 12, full + 24, 12 * 70, 12 * 70]
    patience = pay_link * people.standing + np.sqrt(1 - pay_link**2) * ndtri(
        evenly_spread(rng, len(people), prime=3)
    )
    # The published shares are of retired workers, and low earners are more often disabled or uninsured.
    order = np.argsort(patience)
    retirees = np.interp(people.standing, *CHANCE_OF_RETIRING)[order]
    ages = np.empty(len(people), int)
    ages[order] = np.interp((np.cumsum(retirees) - retirees / 2) / retirees.sum() * shares[-1], shares, edges)
    return ages
