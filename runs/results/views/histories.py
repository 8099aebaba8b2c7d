"""Each life year by year, and each marriage."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from ....agents.cohort.extras import BALANCE, CONTRIBUTION, INCOME, TAXES
from ....agents.cohort.members import is_present, taxable_part
from ....agents.cohort.taxes_paid import taxes_in
from ....agents.lives import Lives
from ....agents.lives.people import NOBODY, marital_codes
from ....agents.sample.kin import kin_of
from ....calibration.economy.poverty import THRESHOLD_YEAR
from ....calibration.people.attachments import SEXES
from ....calibration.people.traits import MARITAL_STATUSES
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.threads import for_each, thread_count
from ....calibration.support.timeline import AGES, NEVER
from ....institutions.benefits.kinds import KIND_NAMES
from ..groups.labels import BENEFIT_TYPES
from ..groups.people import TYPE_OF_KIND, categories
from .cross_sections import Survey


def years_lived(lives: Lives) -> pd.Series:
    """The number of rows of `person_years`, by birth year."""
    people = lives.people
    return pd.Series(people.gone // 12 - people.arrival // 12 + 1).groupby(people.birth_year).sum()


def person_years(survey: Survey, birth_years: Collection[int]) -> Iterator[pd.DataFrame]:
    """A frame for each calendar year in which any of them lives. The run must have kept its accounts."""
    rolls = survey.simulation.benefits
    is_chosen = np.isin(rolls.sample.birth_year, list(birth_years))

    def of_year(year: int) -> pd.DataFrame | None:
        rows = survey.born(year - AGES + 1, year)
        rows = rows[is_chosen[rows] & is_present(rolls, rows, year)]
        return _year_of(survey, rows, year) if len(rows) else None

    years, at_once = range(min(birth_years), max(birth_years) + AGES), thread_count()
    for first in range(0, len(years), at_once):
        yield from (frame for frame in for_each(of_year, years[first : first + at_once]) if frame is not None)


def _year_of(survey: Survey, rows: Ints, year: int) -> pd.DataFrame:
    run = survey.simulation
    rolls, extras, sample = run.benefits, run.extras, run.benefits.sample
    cells = _, age = rows, year - sample.birth_year[rows]

    def kept(arrays: dict[str, Floats], name: str) -> Floats:
        return arrays[name][cells].astype(float) if name in arrays else np.zeros(len(rows))

    paid = rolls.history.in_year(year)
    earnings, benefit = rolls.earnings[cells] * run.law.awi[year], paid.dollars[rows].astype(float)
    taxable, kind = taxable_part(run.law[year], earnings), paid.kind[rows]
    added_tax, spouse = extras.tax_rate_changes[year] * taxable, kin_of(run.lives).spouses(year)[rows]
    columns = {
        "year": np.full(len(rows), year),
        "person_id": rows,
        "weight": sample.weight[rows],
        "birth_year": year - age,
        "sex": categories(sample.vitals["sex"][rows], SEXES),
        "age": age,
        "earnings": earnings,
        "taxable_earnings": taxable,
        "payroll_tax": taxes_in(rolls, rows, year) + added_tax,
        "other_tax": (kept(extras.added, TAXES) - added_tax).round(2),
        "marital_status": categories(marital_codes(run.lives.people, 12 * year + 11, rows), MARITAL_STATUSES),
        "spouse_id": pd.arrays.IntegerArray(spouse, spouse == NOBODY),
        "benefit_type": categories(kind - 1, KIND_NAMES[1:]),
        "benefit_group": categories(TYPE_OF_KIND[kind], BENEFIT_TYPES),
        "benefit": benefit,
        "benefit_payable": benefit - extras.unpaid(benefit, *cells, year),
        "account_contribution": kept(extras.accounts, CONTRIBUTION),
        "account_balance": kept(extras.accounts, BALANCE),
        "account_income": kept(extras.added, INCOME),
        "whole_year": survey.is_here(rows, year),
    }
    return pd.DataFrame(columns | _incomes(survey, rows, year), copy=False)


def _incomes(survey: Survey, rows: Ints, year: int) -> dict[str, Floats | pd.arrays.BooleanArray]:
    is_known = survey.is_surveyed(rows, year) & (year >= THRESHOLD_YEAR)
    (couples, family), is_poor = np.full((2, len(rows)), np.nan), np.zeros(len(rows), bool)
    if is_known.any():
        budgets, prices = survey.budgets(rows[is_known], year, False), survey.simulation.economy.cpi[year]
        couples[is_known], family[is_known] = budgets.couples_income * prices, budgets.family_income * prices
        is_poor[is_known] = budgets.is_poor
    poverty = pd.arrays.BooleanArray(is_poor, ~is_known)
    return {"couples_income": couples, "family_income": family, "in_poverty": poverty}


def marriages(lives: Lives) -> pd.DataFrame:
    kin, people = kin_of(lives), lives.people
    once = np.flatnonzero(kin.person < kin.spouse)
    one, other = kin.person[once], kin.spouse[once]
    first_gone = np.where(people.gone[one] <= people.gone[other], one, other)
    ends = np.where(kin.is_divorce[once], 0, 1 + (people.death[first_gone] == NEVER))
    columns = {"first_year": kin.first_year[once], "last_year": kin.last_year[once]}
    ended_by = categories(ends, ["divorce", "death", "emigration"])
    return pd.DataFrame({"person_id": one, "spouse_id": other, **columns, "ended_by": ended_by})
