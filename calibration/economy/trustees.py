"""The Trustees' assumptions, turned from the published tables into yearly rates."""

from functools import cache

import numpy as np
import pandas as pd

from ..people.assumed import OTHERS_UNCOVERED
from ..people.disability import prevalence_in_payment
from ..people.population import Population, projected_under
from ..people.work import employment_rates
from ..support.arrays import Floats
from ..support.errors import InputError
from ..support.tables import shipped_table
from ..support.timeline import FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR

ALTERNATIVES = ("intermediate", "low-cost", "high-cost")

# Past the report's last year these continue at their mean over its last ten, and the rest at their last
# value.
GROWTH_RATES = ("real_wage_growth", "real_interest_rate", "mortality_improvement")
ULTIMATE_YEARS = 10

Assumptions = dict[str, dict[int, float]]  # rule -> year -> value from that year on


@cache
def trustees_table(alternative: str = "intermediate") -> pd.DataFrame:
    """History and one alternative of the 2026 report, indexed by year."""
    if alternative not in ALTERNATIVES:
        raise InputError(f"there are no assumptions {alternative!r}; use one of {', '.join(ALTERNATIVES)}")
    table = shipped_table("trustees_2026")
    return table.loc[table.scenario.isin(["historical", alternative])].set_index("year")


@cache
def published_assumptions(alternative: str) -> Assumptions:
    return assumptions_from(trustees_table(alternative).reset_index())


def assumptions_from(table: pd.DataFrame) -> Assumptions:
    """Dated values of the assumption rules, from one row a year that starts before 2026."""
    report = table.set_index("year").sort_index()
    demographic = demographic_assumptions(report)
    return _dated(_economic_rates(report) | _levels(report, demographic)) | demographic


def demographic_assumptions(report: pd.DataFrame) -> Assumptions:
    return _dated(_demographic_rates(report))


@cache
def _usual_population() -> Population:
    return projected_under(demographic_assumptions(trustees_table()), LAST_PROJECTED_YEAR)


def employment_in(population: Population) -> Floats:
    """The share with covered earnings, before `employment_level`, as [year, sex, age].

    The fitted rates go with the intermediate population. One with more people who lack permanent residence
    has fewer covered workers, and the gap of 2100 lasts.
    """
    years = slice(FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR + 1)
    own, usual = (
        1 - OTHERS_UNCOVERED * each.other_present[years] / (each.present[years] + 1e-9)
        for each in (population, _usual_population())
    )
    rates, relative = employment_rates().copy(), (own / usual).round(6)
    rates[years] *= relative
    rates[years.stop :] *= relative[-1]
    return rates


def _levels(report: pd.DataFrame, demographic: Assumptions) -> dict[str, pd.Series]:
    """The published counts of workers and disabled workers as rates, which can follow another population."""
    years = report.index.to_numpy()
    is_usual = demographic == demographic_assumptions(trustees_table()) and years[-1] == LAST_PROJECTED_YEAR
    population = _usual_population() if is_usual else projected_under(demographic, int(years[-1]))
    present = population.present[years]
    workers = (present * employment_in(population)[years]).sum(axis=(1, 2))
    disabled = (present * prevalence_in_payment()[years]).sum(axis=(1, 2))
    return {
        "employment_level": (1000 * report.covered_workers_thousands / workers).round(4),
        "disability_level": (1000 * report.disabled_workers_thousands / disabled).round(4),
    }


def _economic_rates(report: pd.DataFrame) -> dict[str, pd.Series]:
    prices = 1 + report.inflation_pct / 100
    # The compound factors are for mid-year, so a calendar year's yield spans two of their steps.
    step = report.interest_factor / report.interest_factor.shift()
    interest = (step * step.shift(-1).ffill()) ** 0.5
    payroll_per_worker = report.payroll_billion * 1e6 / report.covered_workers_thousands
    return {
        "inflation": (prices - 1).round(6),
        "real_wage_growth": report.awi / report.awi.shift() / prices - 1,
        "real_interest_rate": (interest / prices - 1).round(5),
        "real_new_issue_rate": ((1 + report.new_issue_interest_pct / 100) / prices - 1).round(5),
        "taxable_share": (payroll_per_worker / report.awi / earnings_per_awi()).round(4),
        "payroll_share_of_gdp": (report.payroll_billion / report.gdp_billion).round(4),
    }


def _demographic_rates(report: pd.DataFrame) -> dict[str, pd.Series]:
    return {
        "fertility_rate": report.fertility_rate,
        "mortality_improvement_under_65": -report.death_rate_under_65.pct_change().round(6),
        "mortality_improvement_65_plus": -report.death_rate_65_plus.pct_change().round(6),
        "lawful_immigration": 1000 * report.lawful_inflow_thousands,
        "lawful_emigration": 1000 * report.lawful_outflow_thousands,
        "other_immigration": 1000 * report.other_inflow_thousands,
        "other_emigration": 1000 * report.other_outflow_thousands,
        "status_adjustments": 1000 * report.status_adjustments_thousands,
    }


@cache
def earnings_per_awi() -> float:
    """Mean covered earnings, uncapped, as a multiple of the wage index: the mean of the last ten years."""
    report = trustees_table()
    share = shipped_table("history").set_index("year").taxable_share_pct / 100
    earnings = report.payroll_billion * 1e6 / report.covered_workers_thousands / share
    return float((earnings / report.awi).dropna().tail(10).mean())


def _dated(rates: dict[str, pd.Series]) -> Assumptions:
    assumptions = {}
    for name, rate in rates.items():
        projected = rate.loc[FIRST_PROJECTED_YEAR:].astype(float)
        if name.startswith(GROWTH_RATES):
            projected[int(projected.index[-1]) + 1] = round(projected.tail(ULTIMATE_YEARS).mean(), 6)
        changed = np.asarray(projected.diff() != 0)
        assumptions[name] = dict(
            zip(projected.index[changed].tolist(), projected[changed].tolist(), strict=True)
        )
    return assumptions
