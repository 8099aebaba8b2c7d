"""The country's totals, from the rolls' totals by cohort and age."""

import numpy as np

from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import AGES, FIRST_COHORT, YEARS
from ...institutions.benefits.kinds import DISABILITY_KINDS, Kind
from ...institutions.finance.ledger import DI, OASI
from ...institutions.rules import Rules
from .world import Payments

FROM_DI = np.isin(np.arange(len(Kind)), DISABILITY_KINDS)


def by_year(by_cohort_and_age: Floats) -> Floats:
    """Adds the cohorts up. Any further axes stay."""
    totals = np.zeros((YEARS, *by_cohort_and_age.shape[2:]))
    for birth_year, by_age in enumerate(by_cohort_and_age, start=FIRST_COHORT):
        totals[birth_year : birth_year + AGES] += by_age
    return totals


def _of_cohorts(by_cohort_and_age: Floats, year: int) -> Floats:
    """One year's values, with the cohorts that have an age in it on the last axis, oldest first."""
    return by_cohort_and_age[:, ::-1].diagonal(FIRST_COHORT + AGES - 1 - year)


def in_year(by_cohort_and_age: Floats, year: int) -> Floats:
    """One year's values, by birth year. Any further axes stay."""
    found, first = (
        np.moveaxis(_of_cohorts(by_cohort_and_age, year), -1, 0),
        max(year - AGES + 1, FIRST_COHORT),
    )
    values = np.zeros((YEARS, *found.shape[1:]))
    values[first : first + len(found)] = found
    return values


def total_in(by_cohort_and_age: Floats, year: int) -> Floats:
    """One year's total. Any further axes stay."""
    return _of_cohorts(by_cohort_and_age, year).sum(axis=-1)


def benefits_in(payments: Payments, year: int) -> dict[str, Floats]:
    """A year's scheduled benefits, by fund."""
    return benefits_by_fund(total_in(payments.dollars, year))


def tax_by_fund(rules: Rules, tax: Floats, years: int | slice = slice(None)) -> dict[str, Floats]:
    """Every band of the tax is split as the tax rate is."""
    di_share = rules.payroll_tax_rate_di[years] / np.maximum(rules.payroll_tax_rate[years], 1e-12)
    return {OASI: tax * (1 - di_share), DI: tax * di_share}


def benefits_by_fund(by_sex_and_kind: Floats) -> dict[str, Floats]:
    by_kind = by_sex_and_kind.sum(axis=-2)
    return {OASI: by_kind @ ~FROM_DI, DI: by_kind @ FROM_DI}
