"""The groups into which people fall. A comparison takes them from the baseline."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import cast

import numpy as np
import pandas as pd

from ....agents.cohort.history import History
from ....agents.lives import Lives
from ....agents.lives.people import People, marital_codes
from ....agents.sample.ranks import ranks_of
from ....agents.sample.sample import once_a_sample
from ....calibration.people.attachments import SEXES
from ....calibration.people.traits import TRAITS
from ....calibration.support.arrays import Flags, Ints
from ....calibration.support.compiled import compiled
from ....institutions.benefits.kinds import Kind
from .labels import AGE_BANDS, BENEFIT_TYPES, MARITAL_STATUSES, QUINTILES

# As in MINT's tables, a retired worker who also draws on a spouse's record counts as a spouse or widow(er).
_KINDS = {
    "retired_worker": [Kind.RETIRED_WORKER],
    "disabled_worker": [Kind.DISABLED_WORKER],
    "spouse": [Kind.RETIRED_WORKER_AND_SPOUSE, Kind.SPOUSE_OF_RETIRED, Kind.SPOUSE_OF_DISABLED],
    "widow": [Kind.RETIRED_WORKER_AND_WIDOW, Kind.WIDOW, Kind.WIDOWED_PARENT],
    "child": [Kind.CHILD_OF_RETIRED, Kind.CHILD_OF_DISABLED, Kind.SURVIVING_CHILD],
    "none": [Kind.NONE],
}
_TYPES = {kind: BENEFIT_TYPES.index(name) for name, kinds in _KINDS.items() for kind in kinds}
TYPE_OF_KIND = np.array([_TYPES[kind] for kind in Kind], np.int8)

Groups = Mapping[str, pd.Categorical]  # by characteristic: each person's category, if they have one


def categories(codes: Ints, names: Sequence[str]) -> pd.Categorical:
    return cast(pd.Categorical, pd.Categorical.from_codes(codes, dtype=_dtype(*names), validate=False))


@cache
def _dtype(*names: str) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(names, dtype=object))  # Arrow's strings are slow to list


def category_names(groups: Groups) -> list[tuple[str, str]]:
    """The characteristic and name of every category, in the order in which they are numbered."""
    return [(name, each) for name, category in groups.items() for each in category.categories.tolist()]


def trait_groups(people: People) -> Groups:
    codes = {"education": people.education, "race": people.race, "nativity": people.arrival > people.born}
    return {trait: categories(codes[trait].astype(np.int8), names) for trait, names in TRAITS.items()}


@once_a_sample
def lasting_groups(lives: Lives) -> Groups:
    people, ranks = lives.people, ranks_of(lives)._asdict()
    return {
        "all": categories(np.zeros(len(people), np.int8), ["all"]),
        "sex": categories(people.sex.copy(), SEXES),
        **trait_groups(people),
        **{name: categories(quintile - 1, QUINTILES) for name, quintile in ranks.items()},
    }


def among(groups: Groups, chosen: Ints | Flags | slice) -> Groups:
    if isinstance(chosen, np.ndarray) and chosen.dtype == bool:  # a mask is slower to apply
        chosen = np.flatnonzero(chosen)
    return {name: category[chosen] for name, category in groups.items()}


def age_groups(birth_year: Ints, year: int) -> Groups:
    decades, decade = np.unique(birth_year // 10 * 10, return_inverse=True)
    return {
        "age": categories(np.digitize(year - birth_year, list(AGE_BANDS)) - 1, list(AGE_BANDS.values())),
        "birth_decade": categories(decade, [str(first) for first in decades]),
    }


def marital_status(people: People, month: Ints | int, rows: Ints | slice = slice(None)) -> pd.Categorical:
    return categories(marital_codes(people, month, rows), MARITAL_STATUSES)


def places_among(wanted: Ints, sorted_ids: Ints) -> tuple[Ints, Flags]:
    """Where each person is in a list, and whether they are there at all."""
    places = np.zeros(1 + max(wanted.max(initial=0), sorted_ids.max(initial=0)), np.int32)
    places[sorted_ids] = np.arange(len(sorted_ids))
    place = places[wanted]
    return place, sorted_ids[place] == wanted


def main_benefit_types(history: History) -> pd.Categorical:
    """The type that each person draws for the most years."""
    none, lines = BENEFIT_TYPES.index("none"), slice(history.first_lines.max())
    years = np.zeros((history.population, none), np.int8)
    _count_years(history.rows[lines], history.kinds[lines], TYPE_OF_KIND, years)
    return categories(np.where(years.any(axis=1), years.argmax(axis=1), none), BENEFIT_TYPES)


@compiled
def _count_years(rows: Ints, kinds: Ints, type_of_kind: Ints, years: Ints) -> None:
    for line in range(len(rows)):
        if kinds[line]:
            years[rows[line], type_of_kind[kinds[line]]] += 1
