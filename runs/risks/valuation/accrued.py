"""Accrued benefits by cohort: the quantity of PAAWs times their price."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....agents.lives import Lives
from ....agents.lives.people import FEMALE, MALE
from ....calibration.support.arrays import Flags, Floats
from ....calibration.support.timeline import AGES
from ....institutions.valuation import WageLink, paaw_annuity
from ....institutions.valuation.paaws import INDEXING_AGE


@dataclass(frozen=True)
class Outlook:
    """The view from 1 January of `year`. Series go by calendar year, in that year's dollars."""

    year: int
    real_wage: Floats  # history, then the expected average wage
    real_discount: Floats  # 1 in `year`
    mortality: Callable[[int, int], Floats]  # death probabilities by age, for a birth year and sex
    wages_at_year_end: bool = False  # as note 14 of the paper discounts a wage bond

    def wage_bond_price(self, year: int) -> float:
        """Actuarial, in dollars. A past wage is known, and worth its face."""
        return float(self.real_wage[year] * self.real_discount[max(year + self.wages_at_year_end, self.year)])

    def paaw_price(self, birth_year: int, sex: int) -> float:
        """Actuarial, in dollars."""
        discount, age = self.real_discount[birth_year:], self.year - birth_year
        annuity = paaw_annuity(self.mortality(birth_year, sex), discount, age)
        return self.wage_bond_price(birth_year + INDEXING_AGE) * annuity


def cohort_mortality(death_probabilities: Floats, birth_year: int, sex: int) -> Floats:
    return death_probabilities[birth_year + np.arange(AGES), sex, np.arange(AGES)]


def present(lives: Lives, year: int) -> Flags:
    """Alive and in the country on 1 January."""
    return (lives.people.arrival <= 12 * year) & (lives.people.gone >= 12 * year)


def cohort_values(lives: Lives, paaws: Floats, outlook: Outlook, link: WageLink) -> pd.DataFrame:
    """Prices are in dollars a PAAW, and are means over the cohort's PAAWs."""
    weight = lives.people.weight * present(lives, outlook.year)
    ratios, rows = link.market_ratio(INDEXING_AGE), []
    for birth_year in lives.birth_years:
        members, age = lives.cohort(birth_year), outlook.year - birth_year
        held = np.bincount(lives.people.sex[members], weight[members] * paaws[members], minlength=2)
        if held.sum() > 0 and age < AGES:
            value = sum(held[sex] * outlook.paaw_price(birth_year, sex) for sex in (MALE, FEMALE))
            market_value = value * ratios[max(INDEXING_AGE - age, 0)]
            rows.append((birth_year, age, weight[members].sum(), held.sum(), value, market_value))
    columns = ["birth_year", "age", "people", "paaws", "actuarial_value", "market_value"]
    table = pd.DataFrame(rows, columns=columns)
    return table.assign(
        actuarial_price=table.actuarial_value / table.paaws, market_price=table.market_value / table.paaws
    )


def accrued_totals(cohorts: pd.DataFrame) -> pd.DataFrame:
    """The `actuarial` and `market` value for everyone, and on each side of the age that ends wage risk."""
    values, young = cohorts[["actuarial_value", "market_value"]], cohorts.age < INDEXING_AGE
    totals = {"accrued": values, "accrued_under_60": values[young], "accrued_60_and_over": values[~young]}
    sums = [part.sum().to_numpy() for part in totals.values()]
    return pd.DataFrame(sums, pd.Index(list(totals), name="measure"), ["actuarial", "market"])
