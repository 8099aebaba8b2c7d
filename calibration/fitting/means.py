"""Who has pensions, accounts, other assets and transfers, and who lives with relatives, from the surveys."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..economy.poverty import THRESHOLD_YEAR, poverty_thresholds
from ..economy.projection import history
from ..people.assumed import MOST_PLAN_PAY, TRANSFERS_SURVEYED_FROM
from ..people.means import LUCK_SCORES, features, pension_decades
from ..support.arrays import Floats
from .sources import Sources, write_parameters
from .surveys import MARRIED, acs_people, linear_fit, logit_fit, normal_scores, scf_families

NEAR_RETIREMENT = 50, 64
LEAST_ASSETS = 0.01  # of a year's income; less counts as none
TOP_POVERTY_RATIO = 501  # the survey's code for that or more
SCF_DOLLARS, SOURCES_DOLLARS = 2022, 2017  # the years whose dollars the surveys are in
NAMED_INCOME = ["wages", "social_security", "ssi", "retirement_income", "interest_dividends"]
LEAST_TRANSFER = 100  # dollars; less may be rounding
MOST_RELATIVES = 4


def fit_means(sources: Sources, out: Path) -> None:
    write_parameters(
        out / "means.json",
        """Regressions on the Federal Reserve's 2019 and 2022 Surveys of Consumer Finances and the Census
        Bureau's 2013-17 and 2024 American Community Surveys. Coefficients are in the order of `features`;
        those of transfers are a constant, the score of income and being a woman.""",
        digits=3,
        **_wealth(scf_families(sources)),
        **_transfers(sources.table("incomes/micro/acs2013_2017_income_sources_60plus.csv.gz")),
        **_relatives(acs_people(sources)),
    )


def _amounts(name: str, given: Floats, amounts: Floats, weight: Floats) -> dict[str, Any]:
    """The regression of log amounts, and what it leaves at each of LUCK_SCORES."""
    coefficients = linear_fit(given, np.log(amounts), weight)[0]
    left = np.log(amounts) - given @ coefficients
    luck = np.quantile(left, ndtr(LUCK_SCORES), weights=weight, method="inverted_cdf")
    return {name: coefficients, f"{name}_luck": luck}


def _wealth(families: pd.DataFrame) -> dict[str, Any]:
    """Holdings are multiples of the family's income in a normal year, as far as a plan may count it."""
    families = families[(families.age >= 35) & (families.norminc > 0)]
    weight, race, education = (families[name].to_numpy() for name in ("weight", "race", "education"))
    scores = normal_scores(families.norminc / (1 + families.married), families.weight, families.age // 10)
    given = features(scores, race, education, families.married)
    decades = pension_decades((families.year - families.age).to_numpy())
    fitted: dict[str, Any] = {
        "has_pension": logit_fit(np.column_stack([given, decades]), families.dbplant.to_numpy(), weight)
    }
    near = families.age.between(*NEAR_RETIREMENT).to_numpy()
    most_counted = (1 + families.married) * MOST_PLAN_PAY * history("awi")[SCF_DOLLARS]
    multiples = {
        "accounts": (families.retqliq / np.minimum(families.norminc, most_counted)).to_numpy(),
        "assets": ((families.fin - families.retqliq) / families.norminc).to_numpy(),
    }
    for name, multiple in multiples.items():
        holds = near & (multiple > LEAST_ASSETS)
        fitted[f"has_{name}"] = logit_fit(given[near], holds[near], weight[near])
        fitted |= _amounts(name, given[holds], multiple[holds], weight[holds])
    return fitted


def _transfers(people: pd.DataFrame) -> dict[str, Any]:
    """Veterans' benefits, public assistance, alimony and the like, over the wage index.

    The survey's copy has them only as what is left of total income, together with self-employment.
    """
    people = people[(people.age >= TRANSFERS_SURVEYED_FROM) & (people.social_security > 0)].fillna(0)
    dollars = (people.total_income - people[NAMED_INCOME].sum(axis=1)).to_numpy()
    scores = normal_scores(people.social_security, people.weight, people.sex)
    given = np.column_stack([np.ones(len(people)), scores, people.sex - 1])
    has, weight = dollars > LEAST_TRANSFER, people.weight.to_numpy(float)
    return {
        "has_transfers": logit_fit(given, has, weight),
        **_amounts("transfers", given[has], dollars[has] / history("awi")[SOURCES_DOLLARS], weight[has]),
    }


def _relatives(people: pd.DataFrame) -> dict[str, Any]:
    """Housemates count as relatives where the family's poverty ratio is not that of the person or couple."""
    spouses = people[["household", "person", "total_income"]].set_axis(
        ["household", "spouse_person", "spouses_income"], axis=1
    )
    old = people.query("age >= 60 and quarters == 1").merge(
        spouses.astype({"spouse_person": float}), how="left"
    )
    # A couple in a child's home has no link, since neither is the householder. In a smaller home, no link
    # means that the spouse lives elsewhere.
    is_unlinked = (old.marital == MARRIED) & old.spouses_income.isna()
    old = old.assign(is_lodged=is_unlinked)[~is_unlinked | (old.household_size > 2)]
    adults = 1 + (old.marital == MARRIED)
    income = old.total_income + old.spouses_income.fillna(old.total_income * old.is_lodged)
    alone = np.minimum(
        100 * income / poverty_thresholds(adults.to_numpy(), old.age.to_numpy() >= 65), TOP_POVERTY_RATIO
    )
    others, theirs = old.household_size - adults, old.household_income - income
    shares = (others > 0) & (((alone - old.poverty_ratio).abs() > 2) | (alone == TOP_POVERTY_RATIO))
    scores, abroad = normal_scores(income / adults, old.weight, adults * 0), old.foreign_born
    given = features(
        scores, old.race.to_numpy(), old.education.to_numpy(), abroad, abroad * scores, adults - 1
    )
    weight, levels = old.weight.to_numpy(), (np.arange(20) + 0.5) / 20
    relative = (theirs / history("awi")[THRESHOLD_YEAR]).clip(lower=0)
    counts, groups = np.minimum(others, MOST_RELATIVES), [shares & (abroad == code) for code in range(2)]
    return {
        "has_relatives": logit_fit(given, shares.to_numpy(), weight),
        # For the US-born and for others: the shares with one to four, and for each number, quantiles of
        # their income over the wage index.
        "relatives": [np.bincount(counts[rows], weight[rows])[1:] / weight[rows].sum() for rows in groups],
        "relatives_income": [
            [
                np.quantile(relative[rows], levels, weights=weight[rows], method="inverted_cdf")
                for rows in (group & (counts == count) for count in range(1, MOST_RELATIVES + 1))
            ]
            for group in groups
        ],
    }
