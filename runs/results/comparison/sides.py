"""What a comparison needs of one simulation, so that two never have to be in memory together."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.compiled import compiled
from ....calibration.support.threads import for_each
from ..groups.labels import BENEFIT_TYPES
from ..groups.people import TYPE_OF_KIND, Groups, categories, marital_status
from ..views.cross_sections import Beneficiaries, Survey, Taxpayers
from ..views.lifetimes import VALUATION_AGE
from ..views.profiles import profile_years
from .lifetime import lifetime_measures


class Year(NamedTuple):
    """Benefits are those of `people`, with what plans add, in 2026 dollars."""

    people: Beneficiaries
    scheduled: Floats
    payable: Floats
    taxpayers: Taxpayers


class Side(NamedTuple):
    years: dict[int, Year]
    profiles: dict[int, Beneficiaries]
    lifetime_groups: Groups
    lifetime: dict[bool, pd.DataFrame]

    @classmethod
    def of(cls, survey: Survey, years: Sequence[int], lifetime_groups: Groups | None = None) -> "Side":
        """A reform takes the baseline's `lifetime_groups`, where the two have the same people."""
        groups = lifetime_groups or _lifetime_groups(survey)
        profiled = profile_years(survey.simulation.horizon)
        return cls(
            dict(zip(years, for_each(partial(year_of, survey), years), strict=True)),
            dict(zip(profiled, for_each(survey.beneficiaries, profiled), strict=True)),
            groups,
            lifetime_measures(survey, groups),
        )


def year_of(survey: Survey, year: int) -> Year:
    people = survey.beneficiaries(year)
    return Year(people, *survey.benefits(people.person_id, year), survey.taxpayers(year))


def _lifetime_groups(survey: Survey) -> Groups:
    people = survey.simulation.lives.people
    return {
        **survey.lasting,
        "marital_status": marital_status(people, people.born + 12 * VALUATION_AGE),
        "benefit_type": categories(_main_benefit_types(survey.simulation.benefits.kind), BENEFIT_TYPES),
    }


def _main_benefit_types(kinds: Ints) -> Ints:
    """The type that each person draws for the most years."""
    none = BENEFIT_TYPES.index("none")
    years = np.zeros((len(kinds), none), np.int8)
    _count_years(kinds, TYPE_OF_KIND, years)
    return np.where(years.any(axis=1), years.argmax(axis=1), none)


@compiled
def _count_years(kinds: Ints, type_of_kind: Ints, years: Ints) -> None:
    for age in range(kinds.shape[1]):
        for row in range(len(kinds)):
            if kinds[row, age]:
                years[row, type_of_kind[kinds[row, age]]] += 1
