"""How pensions and savings build up until retirement, and then run down."""

from functools import cache

import numpy as np

from ...calibration.people.assumed import (
    ACCOUNTS_FALL,
    ASSETS_FALL,
    BUSINESS_BY_AGE,
    FIRST_CAREER_AGE,
    PENSION_FALL,
    RETIREMENT_AGES,
    SAVINGS_BUILD_UP,
)
from ...calibration.support.structs import Table, dtype_of, new_table
from ...calibration.support.timeline import AGES


class Stage:
    """The share of each holding's peak that a person has at one age."""

    pension: float
    accounts: float
    assets: float
    business: float
    is_retired: bool


@cache
def stages() -> Table[Stage]:
    """By age of retirement and by age, which for a late spouse may run past any lifetime."""
    retirement, age = np.mgrid[: RETIREMENT_AGES[1] + 1, : 2 * AGES]
    retired = age - retirement
    built = (
        np.maximum(age - FIRST_CAREER_AGE, 0) / np.maximum(retirement - FIRST_CAREER_AGE, 1)
    ) ** SAVINGS_BUILD_UP
    table = new_table(dtype_of(Stage), age.shape)
    table.is_retired, table.business = retired >= 0, np.interp(age, *BUSINESS_BY_AGE)
    table.pension = np.where(table.is_retired, (1 - PENSION_FALL) ** retired, 0)
    table.accounts = np.where(table.is_retired, (1 - ACCOUNTS_FALL) ** retired, built)
    table.assets = np.where(table.is_retired, (1 - ASSETS_FALL) ** retired, built)
    return table
