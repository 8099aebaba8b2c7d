"""The names of the groups, and their order."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from ....calibration.people.traits import EDUCATIONS, MARITAL_STATUSES, NATIVITIES, RACES

AGE_BANDS = {0: "under 60", 60: "60-69", 70: "70-79", 80: "80-89", 90: "90+"}
QUINTILES = ["1", "2", "3", "4", "5"]
BENEFIT_TYPES = ["retired_worker", "disabled_worker", "spouse", "widow", "child", "none"]
POVERTY_STATUSES = ["above", "in"]

_LABELS = {
    "all": "All",
    "household_quintile": "Household earnings quintile {}",
    "sex": "{}",
    "race": "{}",
    "education": "{}",
    "nativity": "Born {}",
    "age": "Age {}",
    "birth_decade": "Born {}s",
    "earnings_quintile": "Own earnings quintile {}",
    "earnings_quintile_shared": "Shared earnings quintile {}",
    "marital_status": "{}",
    "benefit_type": "{} benefit",
    "poverty_status": "{} poverty",
    "income_quintile": "Household income quintile {}",
}
_OWN_LABELS = {
    "us": "Born in the US",
    "other": "Other race",
    "bachelor": "Bachelor's degree",
    "graduate": "Graduate degree",
}
CHARACTERISTICS = list(_LABELS)
HEADLINE_GROUPS = [
    "all",
    "household_quintile",
    "sex",
    "race",
    "education",
    "nativity",
    "age",
    "marital_status",
]
_ORDER = [*AGE_BANDS.values(), *MARITAL_STATUSES, *BENEFIT_TYPES, *RACES, *EDUCATIONS, *NATIVITIES]


def group_label(characteristic: str, category: str) -> str:
    return (
        _OWN_LABELS.get(category) or _LABELS[characteristic].format(category.replace("_", " ")).capitalize()
    )


def in_reading_order(table: pd.DataFrame) -> list[dict[Hashable, Any]]:
    def place(row: dict[Hashable, Any]) -> tuple[int, int, str]:
        category = row["category"]
        return (
            CHARACTERISTICS.index(row["characteristic"]),
            _ORDER.index(category) if category in _ORDER else 0,
            category,
        )

    return sorted(table.to_dict("records"), key=place)
