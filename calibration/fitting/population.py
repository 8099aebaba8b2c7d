"""Fits the population's history, and the ages of migrants."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import approx_fprime, least_squares, lsq_linear

from ..economy.trustees import demographic_assumptions, trustees_table
from ..people.population import FLOWS, cohort_sizes, projected_under
from ..people.surface import fit_surface, linear_basis
from ..support.arrays import Floats
from ..support.timeline import FIRST_COHORT, FIRST_PROJECTED_YEAR, LAST_PROJECTED_YEAR, YEARS
from .demography import LAST_ACTUAL_YEAR
from .sources import FIRST_POPULATION_YEAR, Sources, write_parameters

MIGRANT_AGES = [0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90]
TILT_AGES = [0, 15, 25, 40, 60]
COHORTS = range(FIRST_COHORT, FIRST_PROJECTED_YEAR)
LEAST_IMMIGRATION_FACTOR = 0.2


def fit_population(sources: Sources, out: Path) -> None:
    parameters: dict[str, Any] = _migration_history(sources) | {
        "migrant_ages": MIGRANT_AGES,
        "migrants": _migrant_profiles(sources),
        "births": np.full((2, len(COHORTS)), 1.5e6),
        "immigration_factor": np.ones((2, len(COHORTS))),
    }
    counted = _counted_cohorts(sources)
    _fit_cohorts(parameters, counted)
    _fit_migrant_ages(parameters, sources, counted)
    _fit_cohorts(parameters, counted)
    write_parameters(
        out / "population.json",
        """Migration from 1917 on: 2026 Trustees Report, table V.A2. Migrants' ages: CBO's Demographic
        Outlook of 2025, tilted to fit the 2026 report's population of 2050 and 2100. Births and
        immigration factors by sex and cohort: fitted to SSA's population of 1941-2025.""",
        digits=3,
        **parameters | {"births": parameters["births"].round(-2).astype(int)},
    )


def _sizes(parameters: dict[str, Any], last_year: int) -> Floats:
    assumptions = demographic_assumptions(trustees_table())
    return projected_under(assumptions, last_year, parameters).midyear


def _fit_cohorts(parameters: dict[str, Any], counted: Floats, rounds: int = 4) -> None:
    """Each cohort's births and a factor on its immigration, so that its size follows SSA's count of it."""
    steps = {"births": 1e4, "immigration_factor": 0.01}
    parameters |= {name: parameters[name].copy() for name in steps}
    for _ in range(rounds):  # exits depend a little on the cohort's size
        now = _sizes(parameters, LAST_ACTUAL_YEAR)
        moved = [
            _sizes(parameters | {name: parameters[name] + step}, LAST_ACTUAL_YEAR)
            for name, step in steps.items()
        ]
        for sex, place in np.ndindex(2, len(COHORTS)):
            cohort, factor = COHORTS[place], parameters["immigration_factor"][sex, place]
            years = np.arange(max(cohort, FIRST_POPULATION_YEAR), min(cohort + 95, LAST_ACTUAL_YEAR) + 1)
            cells = years, sex, years - cohort
            weight = (1 + 10 * (years >= 2015) + 300 * (years == LAST_ACTUAL_YEAR)) ** 0.5 / counted[cells]
            slopes = np.column_stack([(each[cells] - now[cells]) * weight for each in moved])
            # The last row draws the factor towards 1 where a short history says little of it.
            design = np.vstack([slopes, [0, 0.01 * 0.01]])
            gap = np.append((counted[cells] - now[cells]) * weight, 0.01 * (1 - factor))
            least = [-np.inf, (LEAST_IMMIGRATION_FACTOR - factor) / 0.01]
            changes = lsq_linear(design, gap, (least, np.inf), method="bvls").x
            for (name, step), change in zip(steps.items(), changes, strict=True):
                parameters[name][sex, place] += step * change


def _fit_migrant_ages(parameters: dict[str, Any], sources: Sources, counted: Floats) -> None:
    """SSA does not publish its migrants' ages, but its projected population shows them."""
    years = [2050, LAST_PROJECTED_YEAR]
    table = sources.table("people/population_tr2026_selected_years.csv").set_index("year")
    published = cohort_sizes(np.array([table.loc[year, ["male", "female"]].to_numpy().T for year in years]))

    def tilted(logs: Floats) -> Floats:
        profiles = parameters["migrants"].copy()
        men, women, leavers = np.exp(logs.reshape(3, -1) @ linear_basis(MIGRANT_AGES, TILT_AGES).T)
        profiles[:2] *= [men, women]
        profiles[2:4] *= leavers
        return profiles

    def errors(logs: Floats) -> Floats:
        trial = parameters | {"migrants": tilted(logs)}
        _fit_cohorts(trial, counted, rounds=1)
        sizes = _sizes(trial, years[-1])[years]
        return np.append(sizes[..., 1:95] / published[..., 1:95] - 1, 0.02 * logs)

    def slopes(logs: Floats) -> Any:
        """The default step is so short that each processor's rounding would give another fit."""
        return approx_fprime(logs, errors, 1e-3)

    fit = least_squares(errors, np.zeros(3 * len(TILT_AGES)), slopes, ftol=1e-2)  # pyright: ignore[reportArgumentType]
    parameters["migrants"] = tilted(fit.x)


def _counted_cohorts(sources: Sources) -> Floats:
    """SSA's 2024 history, with each cohort's revision in the 2026 report phased in from 2020."""
    july = np.zeros((YEARS, 2, 101))
    july[FIRST_POPULATION_YEAR : LAST_PROJECTED_YEAR + 1] = sources.population()
    latest = sources.table("people/population_tr2026_selected_years.csv").query(f"year == {LAST_ACTUAL_YEAR}")
    revision = latest[["male", "female"]].to_numpy().T[:, :101] / july[LAST_ACTUAL_YEAR]
    for back in range(5):
        july[LAST_ACTUAL_YEAR - back, :, : 101 - back] *= 1 + (revision[:, back:] - 1) * (1 - back / 5)
    return cohort_sizes(july)


def _migration_history(sources: Sources) -> dict[str, Any]:
    table = sources.table("finances/tr2026/v_a2_immigration.csv").query("scenario == 'historical'")
    table = table.set_index("year").reindex(range(FIRST_COHORT, FIRST_PROJECTED_YEAR))
    adjustments = table.lpr_status_adjustments_thousands.where(table.temp_unlawful_net_thousands.notna())
    # Before 1999 only net flows of the temporary and unlawfully present are published, and before 1980 none.
    other_inflow = table.temp_unlawful_inflow_thousands.fillna(
        table.temp_unlawful_net_thousands + adjustments
    )
    lawful_inflow = table.lpr_inflow_thousands + (
        table.lpr_status_adjustments_thousands - adjustments.fillna(0)
    ).fillna(0)
    flows = [
        lawful_inflow,
        table.lpr_outflow_thousands,
        other_inflow,
        table.temp_unlawful_outflow_thousands,
        adjustments,
    ]
    return {
        name: (1000 * flow.fillna(0).clip(0)).to_numpy(int) for name, flow in zip(FLOWS, flows, strict=True)
    }


def _migrant_profiles(sources: Sources) -> Floats:
    """By sex and age: lawful and other arrivals, lawful exits, others' rates of exit, and adjustments."""
    table = sources.table("people/original/cbo_2025_09/grossMigration_byYearAgeSexStatusFlow.csv")
    table = table.assign(
        age=pd.to_numeric(table.age, errors="coerce"), lawful=table.immigration_status == "LPR+"
    )
    table = table.query("2035 <= year <= 2045 and 0 <= age <= 90")
    profiles = []
    for lawful, flow in [(True, "immigration"), (False, "immigration"), (True, "emigration")]:
        rows = table.loc[(table.lawful == lawful) & (table.migration_flow == flow)]
        people = (
            rows.pivot_table("number_of_people", "sex", "age", aggfunc="sum")
            .loc[["male", "female"]]
            .to_numpy()
        )
        fit = fit_surface(1000 * people[None] / people.sum(), [0], np.arange(91), [0], MIGRANT_AGES)
        profiles.append(fit["values"][0].clip(0) * (np.array(MIGRANT_AGES) < 90))
    # A starting guess: the rates of exit fall with age from 30, by a factor of e in twenty years.
    settling = np.exp(-np.maximum(np.array(MIGRANT_AGES) - 30, 0) / 20)
    new_residents = profiles[0].mean(axis=0)  # those who adjust their status are among them
    return np.array([*profiles, [settling] * 2, [new_residents] * 2])
