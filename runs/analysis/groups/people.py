"""The groups into which people fall. A comparison takes them from the baseline."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import cast

import numpy as np
import pandas as pd

from ....agents.cohort import Kind
from ....agents.lives.people import People, marital_codes
from ....calibration.people.attachments import SEXES
from ....calibration.people.traits import TRAITS
from ....calibration.support.arrays import Flags, Floats, Ints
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


def quintiles(values: Floats, weight: Floats) -> Ints:
    """From 1 to 5."""
    order, found = _stable_order(values), np.empty(len(values), np.int8)
    found[order] = 1 + len(QUINTILES) * (np.cumsum(weight[order]) - weight[order] / 2) / weight.sum()
    return found


def _stable_order(values: Floats) -> Ints:
    """As NumPy's stable `argsort`, which takes three times as long because it cannot use vectors."""
    order = np.argsort(values)
    ranked = values[order]
    order[1:] |= np.cumsum(ranked[1:] != ranked[:-1]) << 32  # so that the second sort reorders only ties
    return np.sort(order) & (1 << 32) - 1


def trait_groups(people: People) -> Groups:
    codes = {"education": people.education, "race": people.race, "nativity": people.arrival > people.born}
    return {trait: categories(codes[trait].astype(np.int8), names) for trait, names in TRAITS.items()}


def lasting_groups(people: People, quintiles: Mapping[str, Ints]) -> Groups:
    """`quintiles` are by characteristic, and 0 for those who are not ranked."""
    return {
        "all": categories(np.zeros(len(people), np.int8), ["all"]),
        "sex": categories(people.sex, SEXES),
        **trait_groups(people),
        **{name: categories(ranks - 1, QUINTILES) for name, ranks in quintiles.items()},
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
