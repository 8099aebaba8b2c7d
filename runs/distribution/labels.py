"""The names of the groups, and their order."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

AGE_BANDS = {0: "under 60", 60: "60-69", 70: "70-79", 80: "80-89", 90: "90+"}
QUINTILES = ["1", "2", "3", "4", "5"]
MARITAL_STATUSES = ["married", "divorced", "widowed", "never_married"]
BENEFIT_TYPES = ["retired_worker", "disabled_worker", "spouse", "widow", "child", "none"]

_LABELS = {
    "all": "All",
    "sex": "{}",
    "age": "Age {}",
    "birth_decade": "Born {}s",
    "earnings_quintile": "Own earnings quintile {}",
    "earnings_quintile_shared": "Shared earnings quintile {}",
    "marital_status": "{}",
    "benefit_type": "{} benefit",
}
CHARACTERISTICS = list(_LABELS)
_ORDER = [*AGE_BANDS.values(), *MARITAL_STATUSES, *BENEFIT_TYPES]


def group_label(characteristic: str, category: str) -> str:
    return _LABELS[characteristic].format(category.replace("_", " ")).capitalize()


def in_reading_order(table: pd.DataFrame) -> list[dict[Hashable, Any]]:
    def place(row: dict[Hashable, Any]) -> tuple[int, int, str]:
        category = row["category"]
        return (
            CHARACTERISTICS.index(row["characteristic"]),
            _ORDER.index(category) if category in _ORDER else 0,
            category,
        )

    return sorted(table.to_dict("records"), key=place)
