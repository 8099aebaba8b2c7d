"""The Social Security area population, projected from births, deaths and migration.

Arrays are indexed [year, sex, age], where age is the one reached in that year.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..support.arrays import Floats
from ..support.tables import fitted
from ..support.timeline import AGES, FIRST_COHORT, FIRST_PROJECTED_YEAR, YEARS
from .mortality import death_probabilities
from .surface import linear_basis, surface

FLOWS = (
    "lawful_immigration",
    "lawful_emigration",
    "other_immigration",
    "other_emigration",
    "status_adjustments",
)
SEX_SHARES_AT_BIRTH = np.array([1.05, 1.0]) / 2.05
FEMALE = 1
INFANT_DEATHS_IN_BIRTH_YEAR = 0.88
MOST_THAT_CAN_LEAVE = 0.5  # of a group in one year


@dataclass(frozen=True)
class Population:
    """`other` people are temporary or unlawfully present. Lawful entrants at age 0 are mostly births."""

    present: Floats  # everyone in the area at any time in the year
    other_present: Floats
    lawful_entrants: Floats
    other_entrants: Floats
    deaths: Floats
    lawful_exits: Floats
    other_exits: Floats
    adjustments: Floats

    @property
    def midyear(self) -> Floats:
        turnover = (
            self.lawful_entrants + self.other_entrants + self.deaths + self.lawful_exits + self.other_exits
        )
        return self.present - turnover / 2


def fertility_by_age() -> Floats:
    """Each age's share of the total fertility rate, indexed [year, age]."""
    shares = surface(fitted("fertility")["share"])[:, 0].clip(0)
    return shares / shares.sum(axis=1, keepdims=True)


def cohort_sizes(july_population: Floats) -> Floats:
    """From SSA's ages on 1 July to the ages reached in the year: half have yet to have their birthday."""
    return (july_population + np.pad(july_population[..., :-1], [(0, 0), (0, 0), (1, 0)])) / 2


def project_population(
    assumptions: Mapping[str, Floats],
    mortality: Floats,
    last_year: int = YEARS - 1,
    attached: Floats | None = None,
    parameters: dict[str, Any] | None = None,
) -> Population:
    """`assumptions` holds `fertility_rate` and the FLOWS by year. Migration meets a user's population."""
    parameters = parameters or fitted("population")
    flows = {name: _with_history(assumptions[name], parameters[name]) for name in FLOWS}
    profile = linear_basis(np.arange(AGES), parameters["migrant_ages"]) @ np.transpose(
        parameters["migrants"], (0, 2, 1)
    )
    lawful_in, other_in, lawful_out, leaving, adjusting = (each.T / each.sum() for each in profile)
    births, immigration_factor = np.array(parameters["births"]), np.array(parameters["immigration_factor"])
    fertility = fertility_by_age() * assumptions["fertility_rate"][:, None]
    wanted = None if attached is None else _year_end_sizes(attached)

    out = Population(*(np.zeros((YEARS, 2, AGES)) for _ in fields(Population)))
    everyone, other = np.zeros((2, 2, AGES))
    for year in range(FIRST_COHORT, last_year + 1):
        cohorts = year - FIRST_COHORT - np.arange(AGES)
        in_history = year < FIRST_PROJECTED_YEAR
        scale = immigration_factor[:, cohorts.clip(0)] * (cohorts >= 0) if in_history else 1
        lawful_entrants = flows["lawful_immigration"][year] * lawful_in * scale
        other_entrants = flows["other_immigration"][year] * other_in * scale
        arrivals = lawful_entrants + other_entrants
        mothers = everyone[FEMALE] + arrivals[FEMALE] / 2
        born = births[:, cohorts[0]] if in_history else SEX_SHARES_AT_BIRTH * (fertility[year] @ mothers)

        chance = _chance_of_dying_in_year(mortality[year])
        deaths = chance * (everyone + arrivals / 2)
        deaths[:, 0] += chance[:, 0] * born
        lawful_entrants[:, 0] += born
        everyone, other = everyone + lawful_entrants + other_entrants, other + other_entrants
        deaths[:, -1] = everyone[:, -1]
        out.other_present[year] = other
        other = other * (1 - deaths / np.maximum(everyone, 1e-9))

        other_exits = _taken_from(other, flows["other_emigration"][year], leaving)
        adjustments = np.minimum(flows["status_adjustments"][year] * adjusting, MOST_THAT_CAN_LEAVE * other)
        staying = everyone - deaths - other
        lawful_exits = np.minimum(
            flows["lawful_emigration"][year] * lawful_out, MOST_THAT_CAN_LEAVE * staying
        )
        if wanted is not None:
            short = np.nan_to_num(wanted[year] - (everyone - deaths - other_exits - lawful_exits))
            everyone, lawful_entrants = everyone + short.clip(0), lawful_entrants + short.clip(0)
            lawful_exits = np.minimum(lawful_exits - short.clip(None, 0), MOST_THAT_CAN_LEAVE * staying)

        out.present[year], out.deaths[year], out.adjustments[year] = everyone, deaths, adjustments
        out.lawful_entrants[year], out.other_entrants[year] = lawful_entrants, other_entrants
        out.lawful_exits[year], out.other_exits[year] = lawful_exits, other_exits
        remaining = [everyone - deaths - lawful_exits - other_exits, other - other_exits - adjustments]
        everyone, other = np.roll(remaining, 1, axis=-1).clip(0)
    return out


def projected_under(
    assumptions: Mapping[str, Mapping[int, float]], last_year: int, parameters: dict[str, Any] | None = None
) -> Population:
    """The population under dated values of the demographic assumptions."""
    series = {name: np.zeros(YEARS) for name in assumptions}
    for name, values in assumptions.items():
        for year, value in sorted(values.items()):
            series[name][year:] = value
    mortality = death_probabilities(
        series["mortality_improvement_under_65"], series["mortality_improvement_65_plus"]
    )
    return project_population(series, mortality, last_year, None, parameters)


def _taken_from(people: Floats, count: float, relative_rates: Floats) -> Floats:
    rates = count * relative_rates / max((people * relative_rates).sum(), 1e-9)
    return people * np.minimum(rates, MOST_THAT_CAN_LEAVE)


def _with_history(projected: Floats, history: list[float]) -> Floats:
    series = np.array(projected)
    series[FIRST_COHORT:FIRST_PROJECTED_YEAR] = history
    return series


def _chance_of_dying_in_year(between_birthdays: Floats) -> Floats:
    """A calendar year holds the second half of one year of age and the first half of the next."""
    before_birthday = between_birthdays / 2
    before_birthday[:, 0] = (1 - INFANT_DEATHS_IN_BIRTH_YEAR) * between_birthdays[:, 0]
    chance = between_birthdays - before_birthday
    chance[:, 1:] += before_birthday[:, :-1]
    return chance


def _year_end_sizes(july_population: Floats) -> Floats:
    """Those of an age at the end of a year: the mean of that age's counts in the Julys either side."""
    sizes = np.full((YEARS, 2, AGES), np.nan)
    closed_ages = july_population.shape[-1] - 1
    sizes[:-1, :, :closed_ages] = (july_population[:-1] + july_population[1:])[..., :-1] / 2
    too_old = np.arange(YEARS)[:, None, None] - np.arange(AGES) < FIRST_COHORT
    return np.where(too_old, np.nan, sizes)
