"""Fits how race and education go with a life, until simulated groups differ as the published ones do."""

from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from ...calibration.fitting import surveys
from ...calibration.fitting.sources import Sources, write_parameters
from ...calibration.fitting.traits import couples_unlikeness, group_gaps, published_gaps
from ...calibration.people.traits import SURVEY_YEAR
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_COHORT, NEVER
from ...institutions.rules import current_law
from ..lives import Lives
from ..lives.conditions import conditions_under
from ..lives.drawing import draw_individuals, form_families
from ..lives.people import DIVORCED, NEVER_MARRIED, marital_codes
from ..lives.traits import Links
from ..lives.uncovered import uncovered_pay
from .lives import START
from .vectors import SEED

# Roughly how far each gap moves for a unit of its link. It sets the size of a step, not where the steps end.
SLOPES = {
    "earnings": 0.7,
    "mortality": 1,
    "disability": 1,
    "never_married": 2,
    "divorced": 0.7,
    "couples": -0.35,
}
GAINS = (0.8,) * 7 + (0.5, 0.3)  # the last ones average out the noise
MOST_BARRIER = 6


def fit_trait_links(sources: Sources, out: Path) -> None:
    conditions, published = conditions_under(current_law()), published_gaps(sources)
    individuals = draw_individuals(conditions, range(FIRST_COHORT, SURVEY_YEAR - 19), 1000, SEED, START)
    links = {name: np.zeros(len(gaps)) for name, gaps in published.items()}
    for gain in GAINS:
        lives = Lives(individuals.people.copy(), individuals.earnings)
        form_families(lives, conditions, SEED, START, cast(Links, links))
        for name, gaps in simulated_gaps(lives).items():
            links[name] = (links[name] + gain * (published[name] - gaps) / SLOPES[name]).round(3)
        links["couples"] = links["couples"].clip(0, MOST_BARRIER)
    write_parameters(
        out / "trait_links.json",
        """Fitted by simulated moments to the 2024 American Community Survey, and to the death rates of
        2013-15 in Novosad, Rafkin and Asher (2022).""",
        digits=4,
        **links,
        published=published,
    )


def simulated_gaps(lives: Lives) -> dict[str, Floats]:
    """As `published_gaps` gives them."""
    people, july = lives.people, 12 * SURVEY_YEAR + 6
    age = (SURVEY_YEAR - people.birth_year).clip(0, lives.earnings.shape[1] - 1)
    wages = lives.earnings[np.arange(len(people)), age].astype(float)
    for row in np.flatnonzero(people.uncovered_from <= age):
        wages[row] += uncovered_pay(people[row], int(age[row]), wages[row])
    status = marital_codes(people, july)
    survey = pd.DataFrame(
        {name: people[name] for name in ("weight", "sex", "race", "education")}
        | {
            "age": age,
            "wages": wages,
            "disability": ((people.onset < july) | people.disabled_child) & (people.recovery > july),
            "marital": surveys.NEVER_MARRIED * (status == NEVER_MARRIED)
            + surveys.DIVORCED * (status == DIVORCED),
        }
    )
    rows, place = np.nonzero((people.married <= july) & (july < people.ended))
    couples = couples_unlikeness(survey.iloc[rows], survey.iloc[people.spouse[rows, place]])
    here = (people.arrival <= july) & (july < people.gone) & (people.birth_year <= SURVEY_YEAR)
    return group_gaps(survey[here]) | {"mortality": _mortality_gaps(lives), "couples": couples}


def _mortality_gaps(lives: Lives) -> Floats:
    """Deaths for each year lived from 50 to 74, in the cohorts that had those ages in 2014."""
    people = lives.people[(lives.people.birth_year >= 1940) & (lives.people.birth_year <= 1964)]
    start, end = np.maximum(people.born + 12 * 50, people.arrival), people.born + 12 * 75
    months = np.maximum(np.minimum(people.gone, end) - start, 0)
    died = (months > 0) & (people.death != NEVER) & (people.death < end)
    rates = [
        np.bincount(trait, died) / np.bincount(trait, months) for trait in (people.race, people.education)
    ]
    return np.log(np.concatenate(rates) * months.sum() / died.sum())
