"""Totals by cohort and year, and by type of benefit."""

import numpy as np
import pandas as pd

from ...agents.accounts.savers import INCOME
from ...agents.entitlements import KIND_NAMES
from ...calibration.arrays import Floats
from ...calibration.attachments import SEXES
from ...calibration.timeline import AGES, FIRST_COHORT, YEARS
from ..simulation import Simulation

FIRST_REPORTED_YEAR = 2015  # by then hardly anyone born before the first cohort is left


def by_year(by_cohort_and_age: Floats) -> Floats:
    """Adds the cohorts up. Any further axes stay."""
    totals = np.zeros((YEARS, *by_cohort_and_age.shape[2:]))
    for birth_year, by_age in enumerate(by_cohort_and_age, start=FIRST_COHORT):
        totals[birth_year : birth_year + AGES] += by_age
    return totals


def reported_years(simulation: Simulation) -> range:
    return range(FIRST_REPORTED_YEAR, simulation.model.horizon + 1)


def cohort_years_table(simulation: Simulation, payable_share: Floats) -> pd.DataFrame:
    work, payments = simulation.benefits.work, simulation.benefits.payments
    benefits = payments.dollars.sum(axis=(2, 3))
    cells = cohort, age = np.nonzero(work.alive + work.workers + benefits)
    year = FIRST_COHORT + cohort + age
    return pd.DataFrame(
        {
            "birth_year": FIRST_COHORT + cohort,
            "year": year,
            "alive": work.alive[cells],
            "workers": work.workers[cells],
            "beneficiaries": payments.people.sum(axis=(2, 3))[cells],
            "taxable_payroll": work.taxable_payroll[cells],
            "payroll_tax": (work.payroll_tax + simulation.model.savers.tax_changes)[cells],
            "benefits": benefits[cells],
            "benefits_payable": benefits[cells] * payable_share[year],
            "account_income": _account_income(simulation)[cells],
        }
    )


def _account_income(simulation: Simulation) -> Floats:
    lives, added = simulation.lives, simulation.model.savers.added
    if INCOME not in added:
        return np.zeros((len(lives.birth_years), AGES))
    return np.array(
        [lives.people.weight[rows] @ added[INCOME][rows] for rows in map(lives.cohort, lives.birth_years)]
    )


def beneficiaries_table(simulation: Simulation) -> pd.DataFrame:
    years, payments = reported_years(simulation), simulation.benefits.payments
    index = pd.MultiIndex.from_product([years, SEXES, KIND_NAMES[1:]], names=["year", "sex", "benefit_type"])
    columns = {"people": payments.people, "benefits": payments.dollars}
    totals = {name: by_year(values)[years, :, 1:].ravel() for name, values in columns.items()}
    return pd.DataFrame(totals, index).reset_index()
