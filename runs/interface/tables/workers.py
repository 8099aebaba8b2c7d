"""The example workers."""

import pandas as pd

from .table import TextTable, figures_table, written

EARNERS = {
    "very_low": "Very low pay",
    "low": "Low pay",
    "medium": "Medium pay",
    "high": "High pay",
    "maximum": "At the maximum",
    "twice_maximum": "Twice the maximum",
    "very_low_14_years": "Very low, in 14 years",
    "very_low_20_years": "Very low, in 20 years",
    "low_30_years": "Low, in 30 years",
}
HOUSEHOLDS = {
    "single": "single",
    "one_earner_couple": "one-earner couple",
    "two_earner_couple": "two-earner couple",
}
COUPLES_SHOWN = "medium", "maximum"
TERMS = (
    "Each claims at 65. Very low, low, medium and high pay are about 25%, 45%, 100% and 160% of the average "
    "wage over a career. A couple's amounts are for both. They are exact, with no sampling error but that of "
    "the payable share."
)


def workers_table(examples: pd.DataFrame, decade: int, dollar_year: int) -> TextTable:
    """For the nearest year of birth."""
    born = min(examples.birth_year, key=lambda each: abs(each - decade))
    by_household, rows = examples[examples.birth_year == born].groupby(["earner", "household"]), []
    ages, has_accounts = sorted(examples.age.unique()), examples.reform_account.any()
    for key in [
        (earner, kind) for kind in HOUSEHOLDS for earner in (EARNERS if kind == "single" else COUPLES_SHOWN)
    ]:
        own = by_household.get_group(key).set_index("age").sort_index()
        first, at_75 = own.iloc[0], own.iloc[1]
        rows.append(
            [
                f"{EARNERS[key[0]]}, {HOUSEHOLDS[key[1]]}",
                f"{first.base:,.0f}→{first.reform:,.0f}",
                *(written(each, ".0f") for each in own.percent_of_scheduled),
                written(at_75.percent_of_payable, ".0f"),
                f"{first.base_lifetime_tax / 1000:,.0f}→{first.reform_lifetime_tax / 1000:,.0f}",
                *[f"{at_75.reform_account:+z,.0f}"] * int(has_accounts),
            ]
        )
    columns = [
        "",
        "Scheduled at 65, $ a year",
        f"% of the baseline's scheduled: at {ages[0]}",
        *map(str, ages[1:]),
        "Payable, % of the baseline's, at 75",
        "Lifetime tax, $ thousand at 62",
        *["Account less offset, $ at 75"] * int(has_accounts),
    ]
    return figures_table(columns, rows, f"Example workers born in {born}, in {dollar_year} dollars", TERMS)


def generations_table(examples: pd.DataFrame) -> TextTable:
    rows = examples[(examples.household == "single") & (examples.age == 75)]
    table = rows.pivot(index="earner", columns="birth_year", values="percent_of_scheduled").loc[list(EARNERS)]
    cells = [[EARNERS[str(name)], *(written(each, ".0f") for each in row)] for name, row in table.iterrows()]
    caption = "A single worker's scheduled benefit at 75, as a % of the baseline's, by year of birth"
    return figures_table(["", *map(str, table.columns)], cells, caption)
