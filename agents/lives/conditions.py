"""The rates that lives are aligned to, under a scenario's assumptions."""

from dataclasses import dataclass
from functools import cache
from typing import Generic

import numpy as np

from ...calibration.economy.projection import history
from ...calibration.economy.trustees import earnings_per_awi, employment_in, trustees_table
from ...calibration.people.assumed import FEWEST_STAYING_DISABLED, MOST_DEATHS_AMONG_DISABLED
from ...calibration.people.disability import prevalence, termination_rates
from ...calibration.people.population import Population, project_population
from ...calibration.people.work import HIGHEST_EMPLOYMENT, Pay, pay_distribution
from ...calibration.support.arrays import Floats
from ...calibration.support.structs import Column, Real, Table, dtype_of, new_table
from ...calibration.support.tables import fitted
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR, FIRST_TAX_YEAR, YEARS
from ...institutions.law import Law, economy_of, law_table
from ...institutions.law.longevity import mortality_of
from ...institutions.rules import Rules, current_law


class AgeFields(Generic[Real]):
    """The rates of one cohort and sex at one age: shares of everyone present, unless said otherwise."""

    employment: Real
    median: Real  # workers' median pay, over the wage index
    maximum: Real  # current law's taxable maximum, over the wage index
    credit: Real  # the earnings for one quarter of coverage, over the wage index
    disabled: Real  # the share that must be disabled by the end of the year, pending claims included
    death: Real
    disabled_death: Real  # these two are a disabled worker's own chances
    recovery: Real
    lawful_exit: Real
    other_exit: Real  # these two are shares of the temporary and unlawfully present
    adjustment: Real  # to permanent residence


COHORT_AGE = dtype_of(AgeFields)


class Course(AgeFields[Column], Table[AgeFields[float]]):
    """The rates of one cohort and sex, by age."""


@dataclass(frozen=True)
class Conditions:
    """The population and the rates that every cohort is drawn to match."""

    population: Population
    employment: Floats  # the share with covered earnings, [year, sex, age]
    disability: Floats  # the share on the disability rolls, likewise
    pay: Pay
    maximum: Floats  # the taxable maximum over the wage index, by year
    credit: Floats  # the earnings for one quarter of coverage, likewise

    def course(self, birth_year: int, sex: int) -> Course:
        """The rates that one cohort and sex meets at each age."""
        ages = np.arange(AGES)
        cells = birth_year + ages, sex, ages
        population = self.population
        present, other = population.present[cells] + 1e-9, population.other_present[cells] + 1e-9
        course: Course = new_table(COHORT_AGE, AGES)
        course.employment, course.median = self.employment[cells], self.pay.median[cells]
        course.maximum, course.credit = self.maximum[cells[0]], self.credit[cells[0]]
        course.death = death = population.deaths[cells] / present
        course.lawful_exit = population.lawful_exits[cells] / present
        course.other_exit = population.other_exits[cells] / other
        course.adjustment = population.adjustments[cells] / other

        next_year = np.append(self.disability[cells][1:], 0)
        multiple = np.minimum(
            termination_rates("mortality_multiple")[sex], MOST_DEATHS_AMONG_DISABLED / (next_year + 1e-9)
        )
        course.disabled_death = np.minimum(death * multiple, 1)
        course.recovery = termination_rates("recovery")[sex]
        staying = np.maximum(1 - course.disabled_death - course.recovery, FEWEST_STAYING_DISABLED)
        course.disabled = next_year * (1 - death) / staying / np.append(staying[1:], 1)
        return course

    def curves(self, birth_year: int, sex: int) -> Floats:
        """The cohort's distribution of pay at each age."""
        return self.pay.curves[birth_year + np.arange(AGES), sex, self.pay.group]


@cache
def reference_law() -> Law:
    """Current law on the Trustees' path. Lives are drawn against it, whatever the policy and prices."""
    return law_table(current_law(), economy_of(current_law()))


def conditions_under(rules: Rules) -> Conditions:
    last_year = int(rules.horizon_year[-1]) + AGES
    population = project_population(rules.series, mortality_of(rules), last_year, rules.attached.population)
    projected = np.arange(YEARS) >= FIRST_PROJECTED_YEAR

    def scaled(rates: Floats, level: Floats) -> Floats:
        return rates * np.where(projected, level, 1)[:, None, None]

    employment = np.minimum(scaled(employment_in(population), rules.employment_level), HIGHEST_EMPLOYMENT)
    law = reference_law()
    maximum = law.current_law_maximum / law.awi
    mean, taxable_share = _mean_and_taxable_share(rules)
    workers = _all_ages(population) * employment
    pay = pay_distribution(workers, mean, taxable_share, maximum)
    disability = scaled(prevalence(), rules.disability_level)
    return Conditions(population, employment, disability, pay, maximum, law.quarter_of_coverage / law.awi)


def _all_ages(population: Population) -> Floats:
    """People by year, sex and age. Those born before the first cohort are added, as in 2010."""
    standard = np.repeat(fitted("mortality")["standard_population"], 5, axis=1)
    simulated = population.present > 0
    size = population.present.sum(axis=(1, 2)) / np.maximum((standard * simulated).sum(axis=(1, 2)), 1e-9)
    return np.where(simulated, population.present, size[:, None, None] * standard)


def _mean_and_taxable_share(rules: Rules) -> tuple[Floats, Floats]:
    """Mean covered earnings over the wage index, and the share of them under the maximum."""
    years = np.arange(YEARS)
    known = (years >= FIRST_TAX_YEAR) & ~np.isnan(history("taxable_share_pct"))
    share = np.interp(years, years[known], history("taxable_share_pct")[known] / 100)
    mean = np.interp(years, years[known], history("mean_earnings")[known] / history("awi")[known])

    # Where the Trustees give taxable payroll, it is the figure to meet.
    report = trustees_table().loc[: FIRST_PROJECTED_YEAR - 1]
    taxable = 1e6 * report.payroll_billion / report.covered_workers_thousands / report.awi
    mean[report.index] = taxable / share[report.index]
    mean[FIRST_PROJECTED_YEAR:] = earnings_per_awi()
    share[FIRST_PROJECTED_YEAR:] = rules.taxable_share[FIRST_PROJECTED_YEAR:]
    return mean, share
