"""The groups into which people fall. A comparison takes them from the baseline."""

from collections.abc import Iterator, Mapping
from typing import cast

import numpy as np
import pandas as pd

from ...agents.entitlements import Kind
from ...agents.lives.people import People
from ...calibration.arrays import Flags, Ints
from ...calibration.attachments import SEXES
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

Groups = Mapping[str, pd.Categorical]  # by characteristic: each person's category


def categories(codes: Ints, names: list[str]) -> pd.Categorical:
    return cast(pd.Categorical, pd.Categorical.from_codes(codes, pd.Index(names)))


def lasting_groups(people: People, quintile: Ints, shared_quintile: Ints) -> Groups:
    return {
        "all": categories(np.zeros(len(people), int), ["all"]),
        "sex": categories(people.sex, list(SEXES)),
        "earnings_quintile": categories(quintile - 1, QUINTILES),
        "earnings_quintile_shared": categories(shared_quintile - 1, QUINTILES),
    }


def age_groups(birth_year: Ints, year: int) -> Groups:
    decades, decade = np.unique(birth_year // 10 * 10, return_inverse=True)
    return {
        "age": categories(np.digitize(year - birth_year, list(AGE_BANDS)) - 1, list(AGE_BANDS.values())),
        "birth_decade": categories(decade, [str(first) for first in decades]),
    }


def marital_status(people: People, month: Ints | int) -> pd.Categorical:
    """In the given month, or in the last month of a life that ended sooner."""
    month = np.minimum(month, people.gone - 1)
    begun = (people.married <= month[:, None]).sum(axis=1)
    latest = np.arange(len(people)), np.maximum(begun - 1, 0)
    tests = {
        "never_married": begun == 0,
        "married": people.ended[latest] > month,
        "divorced": people.divorced[latest] != 0,
    }
    codes = [MARITAL_STATUSES.index(status) for status in tests]
    return categories(
        np.select(list(tests.values()), codes, MARITAL_STATUSES.index("widowed")), MARITAL_STATUSES
    )


def members(groups: Groups) -> Iterator[tuple[str, str, Flags]]:
    """Each characteristic, each of its categories that has anyone in it, and who is."""
    for characteristic, category in groups.items():
        for code, name in enumerate(category.categories):
            if (inside := category.codes == code).any():
                yield characteristic, name, inside
