"""Lifetime measures of one run, for each group of each decade of birth."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ....agents.cohort.extras import INCOME
from ....calibration.economy.poverty import poverty_guideline
from ....calibration.support.arrays import Floats, Ints
from ....calibration.support.threads import for_each
from ....calibration.support.timeline import AGES, YEARS
from ...engine.simulation import Simulation
from ..groups.errors import PARTS, standard_error
from ..groups.flags import THIN_SAMPLE, has_few_taxes
from ..groups.people import Groups, among, category_names
from ..groups.statistics import Columns, Grouping, labelled, ratio, stacked
from ..views.cross_sections import Survey
from ..views.lifetimes import VALUATION_AGE, Lifetimes
from ..views.profiles import BASES, decades_of
from ..views.returns import returns_on

KEY = ["birth_decade", "characteristic", "category"]
ON_TAXES = ("benefit_tax_ratio", "real_irr")
# Each measure, and the size under which a percent change in it means little.
NEAR_ZERO = {
    "pv_taxes": 1000,
    "pv_benefits": 1000,
    "pv_net_shared": 1000,
    "benefit_tax_ratio": 0.01,
    "real_irr": 0.005,
    "replacement_rate": 0.01,
    "share_under_poverty": 0.01,
    "gini": 0.01,
}


class Measured(NamedTuple):
    """A row for each group."""

    whole: pd.DataFrame
    by_part: dict[str, Floats]  # for each measure, [part of the sample, row]


def lifetime_measures(survey: Survey, groups: Groups) -> dict[bool, Measured]:
    """By whether benefits are cut to what is payable."""
    lifetimes, simulation = survey.lifetimes, survey.simulation
    claimed = np.minimum(simulation.benefits.records.retirement_start // 12, YEARS - 1)
    rates, (years_paid, years_poor) = lifetimes.replacement_rates, _years_under_poverty(simulation)
    values, income_taxes, returns = lifetimes.values, lifetimes.income_taxes, _returns(lifetimes, groups)

    def measures(grouping: Grouping, rows: Ints, payable: bool) -> Columns:
        paid, shared = (each[rows] for each in lifetimes.benefits[payable])
        net = shared - income_taxes[int(payable), rows] - values["pv_taxes_shared"][rows]
        taxes, benefits, net, whole_years, poor_years = grouping.means(
            values["pv_taxes"][rows], paid, net, years_paid[rows], years_poor[int(payable), rows]
        )
        share = lifetimes.payable_share[claimed[rows]] if payable else 1
        return {
            "pv_taxes": taxes,
            "pv_benefits": benefits,
            "pv_net_shared": net,
            "benefit_tax_ratio": ratio(benefits, taxes),
            "replacement_rate": grouping.percentiles(rates[rows] * share)[0],
            "share_under_poverty": ratio(poor_years, whole_years),
            "gini": grouping.gini(paid),
        }

    def of_decade(decade: int) -> list[tuple[Columns, Columns]]:
        rows, found = survey.born(decade, decade + 9), []
        grouping = Grouping(among(groups, rows), simulation.benefits.sample.weight[rows])
        parts, retirees = grouping.in_parts(), grouping.counts(~np.isnan(rates[rows]))[0]
        for payable in False, True:
            whole = grouping.columns(retirees=retirees, **measures(grouping, rows, payable))
            by_part = {
                name: each.reshape(PARTS, -1)[:, grouping.sample_size > 0]
                for name, each in measures(parts, rows, payable).items()
            }
            found.append((labelled(whole, birth_decade=decade), by_part))
        return found

    decades, found = for_each(of_decade, decades_of(survey)), {}
    for payable, basis in zip((False, True), BASES, strict=True):
        wholes, parts = zip(*(each[payable] for each in decades), strict=True)
        whole = (
            stacked(wholes).set_index(KEY).assign(real_irr=returns[basis], slope=returns[f"{basis}_slope"])
        )
        by_part = {name: np.hstack([each[name] for each in parts]) for name in parts[0]}
        # A part's rate of return is not solved for: it follows its ratio of benefits to taxes.
        higher = ratio(by_part["benefit_tax_ratio"], whole.benefit_tax_ratio.to_numpy()) - 1
        found[payable] = Measured(whole, by_part | {"real_irr": higher * whole.slope.to_numpy()})
    return found


def lifetime_changes(base_measures: Measured, reform_measures: Measured) -> pd.DataFrame:
    """A row for each group and measure. With the same people, each part of the sample has the same too."""
    base, reform = base_measures.whole.align(reform_measures.whole, join="inner", axis=0)
    old, new = (each.whole.index.get_indexer(base.index) for each in (base_measures, reform_measures))
    groups = {name: base.index.get_level_values(name).to_numpy() for name in KEY}
    parts, few_taxes = [], has_few_taxes(base.pv_taxes, base.pv_benefits)
    for measure, least in NEAR_ZERO.items():
        before, after = base[measure].to_numpy(), reform[measure].to_numpy()
        sample_size = (base.retirees if measure == "replacement_rate" else base.sample_size).to_numpy()
        by_part = reform_measures.by_part[measure][:, new] - base_measures.by_part[measure][:, old]
        columns = {
            "base": before,
            "reform": after,
            "change": after - before,
            "percent_change": ratio(100 * (after - before), np.abs(before)),
            "standard_error": standard_error(by_part),
            "people": base.people.to_numpy(),
            "sample_size": sample_size,
            "near_zero_base": (np.abs(before) < least) | (few_taxes & (measure in ON_TAXES)),
            "thin": sample_size < THIN_SAMPLE,
        }
        parts.append(labelled(groups, measure=measure) | columns)
    return stacked(parts)


def _years_under_poverty(simulation: Simulation) -> tuple[Floats, Floats]:
    """Each person's whole years of benefits after 62, and by basis, how many fall short of the poverty line.

    What a plan adds counts towards the line, but adds no years. The first and last years of a spell are left
    out, because part of a year's benefit always looks small.
    """
    lives, line, extras = simulation.lives, poverty_guideline(simulation.economy), simulation.extras
    whole_years, poor_years = np.zeros(len(lives.people)), np.zeros((2, len(lives.people)))

    def count(birth_year: int) -> None:
        rows, years = lives.cohort(birth_year), slice(birth_year + VALUATION_AGE + 1, birth_year + AGES - 1)
        dollars, ages = (
            simulation.benefits.history.of_cohort(birth_year).dollars,
            slice(VALUATION_AGE + 1, -1),
        )
        is_paid, scheduled = dollars[:, VALUATION_AGE:] > 0, dollars[:, ages]
        received = scheduled + extras.added[INCOME][rows, ages] if INCOME in extras.added else scheduled
        whole = is_paid[:, :-2] & is_paid[:, 1:-1] & is_paid[:, 2:]
        whole_years[rows] = whole.sum(axis=1)
        by_basis = received, received - extras.unpaid(scheduled, rows, ages, years)
        poor_years[:, rows] = [(whole & (each < line[years])).sum(axis=1) for each in by_basis]

    for_each(count, lives.birth_years)
    return whole_years, poor_years


def _returns(lifetimes: Lifetimes, groups: Groups) -> pd.DataFrame:
    """The real rate at which a group's taxes, added up by age, buy its benefits.

    Its slope is how far it rises for each unit of the log of benefits.
    """
    names = category_names(groups)
    birth_years = np.array(lifetimes.simulation.lives.birth_years)
    years = (birth_years[:, None] + np.arange(AGES))[:, None]
    by_cohort = lifetimes.group_flows(groups) / lifetimes.simulation.economy.cpi[years]
    decades, firsts = np.unique(birth_years // 10 * 10, return_index=True)
    taxes, scheduled, payable = np.add.reduceat(by_cohort, firsts, axis=1)
    rates: dict[str, Floats] = dict(zip(BASES, returns_on(taxes, scheduled, payable), strict=True))
    for values in rates.values():  # benefits that come before the taxes are no return on them
        values[:, [category == "child" for _, category in names]] = np.nan
    for basis, benefits in zip(BASES, (scheduled, payable), strict=True):
        discount = (1 + rates[basis][..., None]) ** (VALUATION_AGE - np.arange(AGES))
        paid, received = (
            ratio((each * discount) @ np.arange(AGES), np.vecdot(each, discount))
            for each in (taxes, benefits)
        )
        rates[f"{basis}_slope"] = ratio(1 + rates[basis], received - paid)
    index = pd.MultiIndex.from_tuples([(decade, *name) for decade in decades for name in names], names=KEY)
    return pd.DataFrame({basis: values.ravel() for basis, values in rates.items()}, index)
