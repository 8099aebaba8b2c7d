"""The Chief Actuary's scaled workers: their benefits, and their money's worth."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from ....agents.household.calculator import Calculator
from ....calibration.people.mortality import survivors
from ....calibration.people.scaled_workers import scaled_factors
from ....calibration.support.arrays import Floats
from ....calibration.support.tables import fitted
from ....calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR
from ....institutions.benefits.cases import Case
from ....institutions.law.longevity import mortality_of
from ...results.views.returns import internal_rates
from ..figures import Figure

MONEYS_WORTH_NOTE = (
    "Retirement benefits at 65 against the OASI tax. The published figure also counts the DI tax and "
    "disability benefits, and rests on an earlier report."
)


def _earnings(calculator: Calculator, level: str, birth_year: int, claim_age: int) -> Floats:
    law, ages = calculator.law[birth_year : birth_year + AGES], np.arange(AGES)
    if level == "steady_maximum":
        return law.taxable_maximum * ((ages >= 22) & (ages < claim_age))
    return scaled_factors(level) * law.awi


def _first_monthly_benefit(calculator: Calculator, level: str, birth_year: int, claim_age: int) -> int:
    """The first benefit of a worker who is born on 2 January and claims in January."""
    earnings = dict(enumerate(_earnings(calculator, level, birth_year, claim_age).tolist(), start=birth_year))
    month = 12 * (birth_year + claim_age)
    return calculator.calculate(Case(date(birth_year, 1, 2), earnings, month, month)).benefit or 0


def benefit_figures() -> Iterator[Figure]:
    calculator = Calculator(steady_wages=False)
    economy = calculator.economy
    for level, by_claim_age in fitted("benchmarks")["scaled_worker_benefits"].items():
        for claim_age, benefits in zip((65, 67), by_claim_age, strict=True):
            for year, published in enumerate(benefits, start=FIRST_PROJECTED_YEAR):
                first_year = year - 65 + claim_age
                monthly = _first_monthly_benefit(calculator, level, year - 65, claim_age)
                # December has the COLA.
                yearly = monthly * (12 + economy.cola[first_year]) / economy.cpi[first_year]
                name = (
                    f"Benefit of the {level.replace('_', ' ')} earner claiming at {claim_age}, 2026 dollars"
                )
                yield Figure(
                    f"{name}: 65 in {year}",
                    published,
                    yearly,
                    0.015 * published,
                    source="2026 Trustees Report, V.C7",
                )


def moneys_worth_figures() -> Iterator[Figure]:
    calculator, benchmarks = Calculator(steady_wages=False), fitted("benchmarks")
    economy, rules, ages = calculator.economy, calculator.rules, np.arange(AGES)
    mortality = mortality_of(rules)
    for level, by_sex in benchmarks["moneys_worth"].items():
        for place, birth_year in enumerate(benchmarks["moneys_worth_cohorts"]):
            years = birth_year + ages
            taxes = (
                _earnings(calculator, level, birth_year, 65)
                * (rules.payroll_tax_rate - rules.payroll_tax_rate_di)[years]
            )
            colas = np.cumprod(np.where(ages > 65, 1 + economy.cola[years - 1], 1))
            benefits = 12 * _first_monthly_benefit(calculator, level, birth_year, 65) * colas * (ages >= 65)
            for sex, person in enumerate(("man", "woman")):
                dying = mortality[years, sex, ages]
                alive = survivors(dying) * (1 - dying / 2)
                weights = alive / economy.accumulation[years]
                who = f"single {person}, {level} earnings, born {birth_year}"
                ratio = float(benefits @ weights / (taxes @ weights))
                yield Figure(
                    f"Money's worth ratio, {who}",
                    by_sex[sex][place],
                    ratio,
                    source="Actuarial Note 2025.7",
                    note=MONEYS_WORTH_NOTE,
                )
                if person == "man":
                    rate = 100 * float(
                        internal_rates(*(np.array([taxes, benefits]) * alive / economy.cpi[years]))
                    )
                    published = benchmarks["single_mens_return_pct"][level][place]
                    source = "Chief Actuary's note on internal rates of return"
                    yield Figure(
                        f"Real rate of return %, {who}",
                        published,
                        rate,
                        source=source,
                        note=MONEYS_WORTH_NOTE,
                    )
