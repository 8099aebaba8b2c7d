"""Totals by cohort and year, and by type of benefit."""

import numpy as np
import pandas as pd

from ....agents.cohort.extras import INCOME
from ....agents.cohort.totals import benefits_by_fund, by_year
from ....calibration.people.attachments import SEXES
from ....calibration.support.arrays import Floats
from ....calibration.support.threads import for_each
from ....calibration.support.timeline import AGES, FIRST_COHORT, FIRST_REPORTED_YEAR
from ....institutions.benefits.kinds import KIND_NAMES
from ...engine.simulation import Simulation


def cohort_years_table(simulation: Simulation) -> pd.DataFrame:
    work, payments = simulation.benefits.totals, simulation.benefits.payments
    alive = simulation.benefits.sample.alive
    benefits, account_income = payments.dollars.sum(axis=(2, 3)), _account_income(simulation)
    cells = cohort, age = np.nonzero(alive + work.workers + benefits + np.abs(account_income))
    year, shares = FIRST_COHORT + cohort + age, simulation.system.payable.shares
    by_fund = benefits_by_fund(payments.dollars)
    return pd.DataFrame(
        {
            "birth_year": FIRST_COHORT + cohort,
            "year": year,
            "alive": alive[cells],
            "workers": work.workers[cells],
            "beneficiaries": payments.people.sum(axis=(2, 3))[cells],
            "taxable_payroll": work.taxable_payroll[cells],
            "payroll_tax": (work.payroll_tax + simulation.extras.tax_changes)[cells],
            "benefits": benefits[cells],
            "benefits_payable": sum(paid[cells] * shares[fund][year] for fund, paid in by_fund.items()),
            "account_income": account_income[cells],
        }
    )


def _account_income(simulation: Simulation) -> Floats:
    lives, added = simulation.lives, simulation.extras.added
    if INCOME not in added:
        return np.zeros((len(lives.birth_years), AGES))
    weight, cohorts = simulation.benefits.sample.weight, list(map(lives.cohort, lives.birth_years))
    return np.array(for_each(lambda rows: weight[rows] @ added[INCOME][rows], cohorts))


def beneficiaries_table(simulation: Simulation) -> pd.DataFrame:
    years, payments = range(FIRST_REPORTED_YEAR, simulation.horizon + 1), simulation.benefits.payments
    index = pd.MultiIndex.from_product([years, SEXES, KIND_NAMES[1:]], names=["year", "sex", "benefit_type"])
    columns = {"people": payments.people, "benefits": payments.dollars}
    totals = {name: by_year(values)[years, :, 1:].ravel() for name, values in columns.items()}
    return pd.DataFrame(totals, index).reset_index()
