"""Income and poverty in chosen years, and lifetime taxes and benefits, for each group."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
import pandas as pd

from ....calibration.economy.poverty import THRESHOLD_YEAR
from ....calibration.support.arrays import Ints
from ....calibration.support.threads import for_each
from ..groups.flags import has_few_taxes
from ..groups.people import Groups, among
from ..groups.statistics import Columns, Grouping, labelled, ratio, stacked
from .cross_sections import Beneficiaries, Survey

BASES = ("scheduled", "payable")
FIRST_DECADE = 2030
_LIFETIME_GROUPS = ("all", "household_quintile", "sex", "race", "education", "nativity")
_LEFT_OUT = ("birth_decade", "earnings_quintile", "earnings_quintile_shared")


def profile_years(horizon: int) -> list[int]:
    return [THRESHOLD_YEAR, *range(FIRST_DECADE, horizon + 1, 10)]


def populations_of(people: Beneficiaries) -> Iterator[tuple[str, Ints, Grouping]]:
    """Each population's name, who is in it, and its groups."""
    groups: Groups = {name: each for name, each in people.groups.items() if name not in _LEFT_OUT}
    for population, is_inside in people.populations.items():
        inside = np.flatnonzero(is_inside)
        yield population, inside, Grouping(among(groups, inside), people.weight[inside])


def income_profiles(survey: Survey) -> pd.DataFrame:
    years = profile_years(survey.simulation.horizon)
    by_year = for_each(lambda year: list(_profiles(survey.beneficiaries(year))), years)
    return stacked(
        labelled(part, year=year) for year, parts in zip(years, by_year, strict=True) for part in parts
    )


def year_profiles(people: Beneficiaries) -> pd.DataFrame:
    return stacked(_profiles(people))


def _profiles(people: Beneficiaries) -> Iterator[Columns]:
    """The median benefit leaves out a first year's, which is for some months only."""
    for population, inside, grouping in populations_of(people):
        for basis, budgets in people.budgets.items():
            sources = {f"mean_{name}": dollars[inside] for name, dollars in budgets.sources.items()}
            flags = {
                "poverty_pct": budgets.is_poor,
                "poverty_wage_indexed_pct": budgets.is_poor_by_wages,
                "taxed_on_benefits_pct": budgets.is_taxed,
                "with_ssi_pct": budgets.sources["ssi"] > 0,
            }
            averaged = sources | {name: 100.0 * flag[inside] for name, flag in flags.items()}
            medians = {
                "median_income": sum(sources.values()),
                "median_family_income": budgets.family_income[inside],
                "median_benefit": np.where(people.has_whole_year, budgets.sources["benefit"], np.nan)[inside],
            }
            part = grouping.columns(
                **dict(zip(averaged, grouping.means(*averaged.values()), strict=True)),
                **{name: grouping.percentiles(dollars)[0] for name, dollars in medians.items()},
            )
            yield labelled(part, population=population, basis=basis)


def decades_of(survey: Survey) -> range:
    """The first year of each decade of birth."""
    years = survey.simulation.lives.birth_years
    return range(years[0] // 10 * 10, years.stop, 10)


def lifetime_profiles(survey: Survey) -> pd.DataFrame:
    lifetimes, groups = survey.lifetimes, {name: survey.lasting[name] for name in _LIFETIME_GROUPS}
    shared_taxes, by_basis, income_taxes = (
        lifetimes.values["pv_taxes_shared"],
        lifetimes.benefits,
        lifetimes.income_taxes,
    )

    def of_decade(decade: int) -> list[Columns]:
        born, parts = survey.born(decade, decade + 9), []
        rows = born[lifetimes.ranks.household_quintile[born] > 0]
        grouping = Grouping(among(groups, rows), survey.simulation.benefits.sample.weight[rows])
        for place, basis in enumerate(BASES):
            taxes, benefits, income_tax = grouping.means(
                shared_taxes[rows], by_basis[place].shared[rows], income_taxes[place, rows]
            )
            part = grouping.columns(
                pv_taxes=taxes,
                pv_benefits=benefits,
                pv_benefits_net=benefits - income_tax,
                benefit_tax_ratio_net=ratio(benefits - income_tax, taxes),
                near_zero_base=has_few_taxes(taxes, benefits),
            )
            parts.append(labelled(part, basis=basis, birth_decade=decade))
        return parts

    return stacked(chain.from_iterable(for_each(of_decade, decades_of(survey))))
