"""When each person plans to claim under current law, and on whose records."""

import numpy as np
from scipy.special import ndtri

from ...calibration.people.assumed import (
    ALL_FILE_FROM,
    AT_BIRTHDAY,
    CHANCE_OF_RETIRING,
    OWN_CAREER,
    PRIME_AGES,
    WIDOWER_OWN_FILING,
)
from ...calibration.people.surface import linear_basis
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.tables import fitted
from ...institutions.rules import current_law
from .parameters import LifeParameters
from .people import MALE, People
from .sampling import evenly_spread

EARLIEST_MONTHS = 12 * 62 + 1  # the first month throughout which most people are 62 (section 202(a))


def planned_claim_ages(people: People, pay_link: float, rng: np.random.Generator) -> Ints:
    """Ages in months, in the cohort's published shares. Those with more earning power tend to wait."""
    birth_year, parameters = int(people.birth_year[0]), fitted("claiming")
    by_cohort = np.array(parameters["shares"])[:, people.sex[0]]
    *early, at_full, later, at_70 = linear_basis([birth_year], parameters["cohorts"])[0] @ by_cohort
    at_birthday = np.array(AT_BIRTHDAY)
    within_years = np.column_stack([at_birthday * early, (1 - at_birthday) * early]).ravel()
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


def draw_filing(
    members: People, earnings: Floats, parameters: LifeParameters, rng: np.random.Generator
) -> None:
    """Whether the members of one cohort and sex would apply for each benefit that takes an application.

    Many with a benefit of their own never ask what a former spouse's record would add. In earlier cohorts,
    men did not ask about a wife's either.
    """
    own, former, spouses, habit = (evenly_spread(rng, len(members), prime) for prime in (17, 19, 43, 47))
    is_man = members.sex[0] == MALE
    has_career = earnings[:, slice(*PRIME_AGES)].mean(axis=1, dtype=float) > OWN_CAREER
    is_asked = habit < np.interp(members.birth_year[0], ALL_FILE_FROM, (0, 1))
    members.files_own_as_widow = own < (WIDOWER_OWN_FILING if is_man else parameters["widow_own_filing"])
    members.files_as_divorced = former < np.where(
        has_career, parameters["earners_divorced_take_up"], parameters["divorced_take_up"]
    )
    members.files_as_spouse = ~(is_man & has_career) | is_asked | (spouses < parameters["husbands_take_up"])
