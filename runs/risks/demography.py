"""Payroll and benefits when births, deaths, immigration and disability take other paths.

Each of the run's dollars belongs to someone who entered the country in some year, by birth or by arrival.
A path changes how many entered in each year, and how many of each age survive. What each one earns or
draws stays as it was.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...agents.cohort.totals import FROM_DI
from ...calibration.people.population import FEMALE, FLOWS, fertility_by_age
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.timeline import AGES, FIRST_PROJECTED_YEAR
from ...institutions.finance.annuities import share_of
from ...institutions.finance.ledger import DI, OASI
from ...institutions.law.longevity import mortality_of
from ...institutions.rules import Rules
from ..engine.simulation import Simulation

MORTALITY = "mortality_improvement_under_65", "mortality_improvement_65_plus"


def demographic_rates(rules: Rules, shocks: Floats, years: slice) -> dict[str, Floats]:
    """The assumptions in these years, as [path, year]. Every flow of migrants moves in proportion."""
    fertility, mortality, immigration, disability = shocks
    flows = (
        rules.lawful_immigration - rules.lawful_emigration + rules.other_immigration - rules.other_emigration
    )
    migrants = np.maximum(1 + 1e6 * immigration / max(flows[years].mean(), 1e5), 0)
    factors = {"fertility_rate": np.exp(fertility), "disability_level": np.exp(disability)}
    factors.update(dict.fromkeys(FLOWS, migrants))
    moved = {name: rules.series[name][years] * each for name, each in factors.items()}
    return moved | {name: 1 - (1 - rules.series[name][years]) * np.exp(-mortality) for name in MORTALITY}


class Volumes(NamedTuple):
    """Each path's people against the run's own, weighted by their dollars, as [path, year of the ledger]."""

    payroll: Floats
    benefits: dict[str, Floats]  # by fund

    @classmethod
    def unchanged(cls, horizon: int) -> "Volumes":
        ones = np.ones((1, horizon + 1 - FIRST_PROJECTED_YEAR))
        return cls(ones, dict.fromkeys((OASI, DI), ones))


class DemographicResponse:
    def __init__(self, run: Simulation, years: range) -> None:
        """`years` are those that are uncertain."""
        self._rules, self._years, people, count = run.rules, years, run.lives.people, len(years)
        # For payroll, each fund and births: the year's share that is owed to each earlier year's natives,
        # to its immigrants, and that a doubling of its death rates would take away.
        self._natives, self._immigrants, self._deaths = np.zeros((3, 4, count, count))
        entered, is_native = people.arrival // 12 - years.start, people.arrival <= people.born
        hazards = -np.log1p(-mortality_of(run.rules)[years])
        born, sexes = people.birth_year, people.sex
        for place, year in enumerate(years):
            rows = np.flatnonzero(
                (born <= year) & (born > year - AGES) & (people.gone >= 12 * year) & (entered <= place)
            )
            age, earlier = year - born[rows], np.arange(place + 1)
            lived = np.arange(AGES) - (place - earlier)[:, None]  # each age's own, in each earlier year
            met = hazards[earlier[:, None], :, lived.clip(0)] * (lived >= 0)[..., None]
            met[-1] /= 2
            for flow, amounts in enumerate(_amounts(run, rows, year)):
                shares = share_of(people.weight[rows] * amounts, people.weight[rows] @ amounts)
                for table, chosen in (self._natives, is_native[rows]), (self._immigrants, ~is_native[rows]):
                    by_entry = np.bincount(entered[rows].clip(-1) + 1, shares * chosen, count + 1)
                    table[flow, place] = by_entry[1:]  # the first is of those who were here already
                by_age = np.bincount(2 * age + sexes[rows], shares, 2 * AGES)
                self._deaths[flow, place, : place + 1] = met.reshape(place + 1, -1) @ by_age

    def volumes(self, rates: dict[str, Floats]) -> Volumes:
        """`rates` are as `demographic_rates` gives them."""
        years, usual = slice(self._years.start, self._years.stop), self._rules.series

        def against_run(*names: str) -> Floats:
            path, run = sum(rates[name] for name in names), sum(usual[name][years] for name in names)
            return np.divide(path, run, out=np.ones(np.shape(path)), where=np.asarray(run) > 0)

        more_immigrants = against_run("lawful_immigration", "other_immigration") - 1
        more_deaths = np.cumprod((1 - rates[MORTALITY[1]]) / (1 - usual[MORTALITY[1]][years]), axis=1) - 1
        from_abroad = 1 + more_immigrants @ self._immigrants.transpose(0, 2, 1)
        surviving = np.exp(-more_deaths @ self._deaths.transpose(0, 2, 1))
        fertility = against_run("fertility_rate")
        more_births = np.zeros_like(fertility)
        for place in range(len(self._years)):
            entered = from_abroad[-1, :, place] + more_births @ self._natives[-1, place]
            mothers = entered * surviving[-1, :, place]
            more_births[:, place] = fertility[:, place] * mothers - 1
        volumes = (from_abroad + more_births @ self._natives.transpose(0, 2, 1)) * surviving
        volumes[2] *= against_run("disability_level")
        certain = self._years.start - FIRST_PROJECTED_YEAR
        volumes = np.pad(volumes, [(0, 0), (0, 0), (certain, 0)], constant_values=1)
        return Volumes(volumes[0], {OASI: volumes[1], DI: volumes[2]})


def _amounts(run: Simulation, rows: Ints, year: int) -> list[Floats]:
    """Each person's taxable earnings, benefits from OASI and from DI, and chance of giving birth."""
    rolls, people = run.benefits, run.lives.people
    age = year - people.birth_year[rows]
    paid, from_di = rolls.paid[rows, age].astype(float), FROM_DI[rolls.kind[rows, age]]
    earned = np.minimum(rolls.earnings[rows, age], run.law.current_law_maximum[year] / run.law.awi[year])
    return [earned, paid * ~from_di, paid * from_di, (people.sex[rows] == FEMALE) * _fertility()[year, age]]


_fertility = cache(fertility_by_age)
