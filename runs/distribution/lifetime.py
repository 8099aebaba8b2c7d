"""Lifetime measures of one run, for each group of each decade of birth."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...calibration.arrays import Flags, Floats
from ...calibration.poverty import poverty_guideline
from ...calibration.timeline import AGES, YEARS
from ..outcomes.lifetimes import VALUATION_AGE, Lifetimes
from ..outcomes.returns import internal_rates
from .groups import Groups, members
from .statistics import THIN_SAMPLE, gini, percentiles, ratio

KEY = ["birth_decade", "characteristic", "category"]
# Each measure, and the size under which a percent change in it means little.
NEAR_ZERO = {
    "pv_taxes": 1000,
    "pv_benefits": 1000,
    "benefit_tax_ratio": 0.01,
    "real_irr": 0.005,
    "replacement_rate": 0.01,
    "share_under_poverty": 0.01,
    "gini": 0.01,
}


def lifetime_measures(lifetimes: Lifetimes, groups: Groups) -> dict[bool, pd.DataFrame]:
    """A row for each group, by whether benefits are cut to what is payable."""
    returns = pd.concat([_returns(lifetimes, name, category) for name, category in groups.items()])
    return {
        payable: pd.DataFrame(_group_rows(lifetimes, groups, payable))
        .set_index(KEY)
        .assign(real_irr=returns["payable" if payable else "scheduled"])
        for payable in (False, True)
    }


def lifetime_changes(base: pd.DataFrame, reform: pd.DataFrame) -> pd.DataFrame:
    """A row for each group and measure."""
    base, reform = base.align(reform, join="inner", axis=0)
    tables = []
    for measure, least in NEAR_ZERO.items():
        change = reform[measure] - base[measure]
        columns = {
            "measure": measure,
            "base": base[measure],
            "reform": reform[measure],
            "change": change,
            "percent_change": 100 * change / base[measure].abs().where(base[measure] != 0),
            "people": base.people,
            "sample_size": base.retirees if measure == "replacement_rate" else base.sample_size,
            "near_zero_base": base[measure].abs() < least,
        }
        tables.append(pd.DataFrame(columns).reset_index())
    table = pd.concat(tables, ignore_index=True)
    return table.assign(thin=table.sample_size < THIN_SAMPLE)


def _group_rows(lifetimes: Lifetimes, groups: Groups, payable: bool) -> Iterator[dict[str, Any]]:
    simulation = lifetimes.simulation
    people, claimed = simulation.lives.people, simulation.benefits.records.retirement_start // 12
    share = lifetimes.payable_share if payable else np.ones(YEARS)
    taxes, benefits = lifetimes.values["pv_taxes"], lifetimes.values[f"pv_benefits{'_payable' * payable}"]
    replacement = lifetimes.replacement_rates() * share[np.minimum(claimed, YEARS - 1)]
    years_paid, years_poor = _years_under_poverty(lifetimes, share)
    decades, weights = people.birth_year // 10 * 10, people.weight.copy()
    for decade in np.unique(decades).tolist():
        cohorts = np.flatnonzero(decades == decade)
        for characteristic, category, inside in members(
            {name: each[cohorts] for name, each in groups.items()}
        ):
            rows = cohorts[inside]
            weight, paid = weights[rows], benefits[rows]
            retirees = rows[~np.isnan(replacement[rows])]
            yield dict(zip(KEY, (decade, characteristic, category), strict=True)) | {
                "people": weight.sum(),
                "sample_size": len(rows),
                "retirees": len(retirees),
                "pv_taxes": ratio(weight @ taxes[rows], weight.sum()),
                "pv_benefits": ratio(weight @ paid, weight.sum()),
                "benefit_tax_ratio": ratio(weight @ paid, weight @ taxes[rows]),
                "replacement_rate": percentiles(replacement[retirees], weights[retirees], [50])[0],
                "share_under_poverty": ratio(weight @ years_poor[rows], weight @ years_paid[rows]),
                "gini": gini(paid, weight),
            }


def _years_under_poverty(lifetimes: Lifetimes, share: Floats) -> tuple[Floats, Floats]:
    """Each person's whole years of benefits after 62, and how many of them fall short of the poverty line.

    The first and last years of a spell are left out, because part of a year's benefit always looks small.
    """
    simulation = lifetimes.simulation
    lives, line = simulation.lives, poverty_guideline(simulation.economy)
    whole_years, poor_years = np.zeros((2, len(lives.people)))
    for birth_year in lives.birth_years:
        rows, years = lives.cohort(birth_year), slice(birth_year + VALUATION_AGE + 1, birth_year + AGES - 1)
        amounts = simulation.total_benefits[rows, VALUATION_AGE:]
        unpaid = simulation.benefits.paid[rows, VALUATION_AGE + 1 : -1] * (1 - share[years])
        paid: Flags = amounts > 0
        whole = paid[:, :-2] & paid[:, 1:-1] & paid[:, 2:]
        whole_years[rows] = whole.sum(axis=1)
        poor_years[rows] = (whole & (amounts[:, 1:-1] - unpaid < line[years])).sum(axis=1)
    return whole_years, poor_years


def _returns(lifetimes: Lifetimes, characteristic: str, category: pd.Categorical) -> pd.DataFrame:
    """The real rate at which a group's taxes, added up by age, buy its benefits."""
    lives, names = lifetimes.simulation.lives, list(category.categories)
    birth_years = np.array(lives.birth_years)
    cells = (lives.people.birth_year - birth_years[0]) * len(names) + category.codes
    flows = lifetimes.group_flows(cells, len(birth_years) * len(names)).reshape(
        len(birth_years), len(names), -1, AGES
    )
    years = (birth_years[:, None] + np.arange(AGES))[:, None]
    by_cohort = flows.transpose(2, 0, 1, 3) / lifetimes.simulation.economy.cpi[years]
    decades, firsts = np.unique(birth_years // 10 * 10, return_index=True)
    taxes, scheduled, payable = np.add.reduceat(by_cohort, firsts, axis=1)
    rates = {"scheduled": internal_rates(taxes, scheduled), "payable": internal_rates(taxes, payable)}
    for values in rates.values():  # benefits that come before the taxes are no return on them
        values[:, np.array(names) == "child"] = np.nan
    index = pd.MultiIndex.from_product([decades, [characteristic], names], names=KEY)
    return pd.DataFrame({basis: values.ravel() for basis, values in rates.items()}, index)
