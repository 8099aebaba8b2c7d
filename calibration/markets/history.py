"""Market and Trust Fund history, from the shipped tables. Rates are fractions and money is dollars."""

import pandas as pd

from ..support.tables import shipped_table

_SCALES = {"_pct": 0.01, "_billion": 1e9, "_million": 1e6}


def annual_returns() -> pd.DataFrame:
    """By year from 1928: nominal total returns of `stocks`, `wilshire` (1971-2017), `bills`,
    `treasury_bonds` and `corporate_bonds`; December-to-December `inflation`; the year's
    `dividend_growth` (to 2024); and the year-end `equity_market` value (from 1983)."""
    return _in_plain_units("market_years").set_index("year")


def monthly_returns() -> pd.DataFrame:
    """By `year` and `month`, 1989-2024: the S&P 500's `price_change` and `dividend` yield, and the `cpi`."""
    return _in_plain_units("market_months")


def fund_history() -> pd.DataFrame:
    """By year from 1970, for the combined funds: non-interest `income`, `cost`, year-end `reserves` and
    `gdp`, all to 2025; and the `aged` (65 and over) and `working_age` (20-64) population, to 2100."""
    return _in_plain_units("fund_years").set_index("year")


def _in_plain_units(name: str) -> pd.DataFrame:
    table = shipped_table(name)
    for column in list(table.columns):
        for suffix, scale in _SCALES.items():
            if column.endswith(suffix):
                table[column.removesuffix(suffix)] = table.pop(column) * scale
    return table
