"""What a comparison needs of one simulation, so that two never have to be in memory together."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd

from ....calibration.support.arrays import Floats
from ....calibration.support.threads import for_each
from ..groups.people import Groups
from ..views.cross_sections import Beneficiaries, Survey, Taxpayers
from ..views.examples import example_workers
from ..views.profiles import profile_years
from .lifetime import Measured, lifetime_measures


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
    lifetime: dict[bool, Measured]
    examples: pd.DataFrame

    @classmethod
    def of(cls, survey: Survey, years: Sequence[int], lifetime_groups: Groups | None = None) -> "Side":
        """A reform takes the baseline's `lifetime_groups`, where the two have the same people."""
        groups = lifetime_groups or {**survey.lasting, **survey.lifetimes.groups}
        profiled = profile_years(survey.simulation.horizon)
        return cls(
            dict(zip(years, for_each(partial(year_of, survey), years), strict=True)),
            dict(zip(profiled, for_each(survey.beneficiaries, profiled), strict=True)),
            groups,
            lifetime_measures(survey, groups),
            example_workers(survey.simulation),
        )


def year_of(survey: Survey, year: int) -> Year:
    people = survey.beneficiaries(year)
    return Year(people, *survey.benefits(people.person_id, year), survey.taxpayers(year))
