"""One year's winners and losers, in the form of the tables of SSA's MINT model."""

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ..groups.errors import standard_error
from ..groups.people import Groups, among, places_among
from ..groups.statistics import Columns, Grouping, labelled, ratio, stacked
from ..views.cross_sections import Beneficiaries, Taxpayers
from ..views.profiles import populations_of
from .sides import Year

# Each basis: whether the baseline's benefits, and the reform's, are cut to what is payable.
BASES = {"scheduled": (False, False), "payable": (True, True), "mixed": (True, False)}
AGE_LIMITS = {"60+": 60, "all": 0}
THRESHOLD_PERCENT = 1  # a smaller change counts as neither a cut nor a rise
NEAR_ZERO_BENEFIT = 600  # 2026 dollars a year
NEAR_ZERO_SHARE = 0.1  # of a group: enough to set its 10th or 90th percentile
SPREAD = (10, 50, 90)


def year_table(before: Year, after: Year) -> pd.DataFrame:
    """Someone under 60 whom only the reform pays is in no group of the baseline's, and takes the reform's."""
    place, is_known = places_among(before.people.person_id, after.people.person_id)
    added = ~places_among(after.people.person_id, before.people.person_id)[1]
    weight, age = (
        np.append(getattr(before.people, name), getattr(after.people, name)[added])
        for name in ("weight", "age")
    )
    groups = {
        name: pd.api.types.union_categoricals([category, after.people.groups[name][added]])
        for name, category in before.people.groups.items()
    }
    tables = []
    for basis, (base_cut, reform_cut) in BASES.items():
        old = np.append(before.payable if base_cut else before.scheduled, np.zeros(added.sum()))
        new = after.payable if reform_cut else after.scheduled
        new = np.append(new[place] * is_known, new[added])
        for ages, youngest in AGE_LIMITS.items():
            rows = (age >= youngest) & ((old > 0) | (new > 0))
            table = benefit_changes(old[rows], new[rows], weight[rows], among(groups, rows))
            tables.append(table.assign(basis=basis, ages=ages))
    return pd.concat(tables)


def income_table(before: Beneficiaries, after: Beneficiaries) -> pd.DataFrame:
    """The income of the baseline's beneficiaries of 60 and over, with any spouse's."""
    tables, names = [], {"base_benefit": "base_income", "reform_benefit": "reform_income"}
    rows = np.flatnonzero(before.populations["beneficiaries 60+"])
    place, groups = places_among(before.person_id[rows], after.person_id)[0], among(before.groups, rows)
    for basis, is_cut in BASES.items():
        old, new = (
            side.budgets["payable" if cut else "scheduled"].couples_income[places]
            for side, cut, places in zip((before, after), is_cut, (rows, place), strict=True)
        )
        tables.append(benefit_changes(old, new, before.weight[rows], groups).assign(basis=basis))
    return pd.concat(tables).rename(columns=names).drop(columns=["newly_paid", "near_zero_base"])


def benefit_changes(base: Floats, reform: Floats, weight: Floats, groups: Groups) -> pd.DataFrame:
    """For each group, from each person's 2026 dollars. Those whom only the reform pays have no % change."""
    grouping, paid = Grouping(groups, weight), base > 0
    change = 100 * (ratio(reform, base) - 1)
    cuts_and_rises = _cuts_and_rises(change)

    def changes(grouping: Grouping) -> Columns:
        people, cut, rise, before, gain = grouping.totals(paid, *cuts_and_rises, base, (reform - base) * paid)
        return {
            "percent_with_cut": 100 * ratio(cut, people),
            "percent_with_rise": 100 * ratio(rise, people),
            **_spread("percent_change", grouping, change),
            "percent_change": 100 * ratio(gain, before),
        }

    people, before, after, newly_paid, near_zero = grouping.totals(
        paid, base, reform * paid, ~paid & (reform > 0), paid & (base < NEAR_ZERO_BENEFIT)
    )
    return grouping.table(
        **grouping.with_errors(changes),
        base_benefit=ratio(before, people),
        reform_benefit=ratio(after, people),
        newly_paid=newly_paid,
        people=people,
        sample_size=grouping.counts(paid)[0],
        near_zero_base=near_zero >= NEAR_ZERO_SHARE * people,
    )


def tax_changes(base: Taxpayers, reform_taxes: Floats) -> pd.DataFrame:
    """Of those who pay tax in the baseline. `reform_taxes` are everyone's, as the baseline's are."""
    before, after = base.taxes[base.taxes > 0], reform_taxes[base.taxes > 0]
    grouping, cuts_and_rises = Grouping(base.groups, base.weight), _cuts_and_rises(100 * (after / before - 1))

    def changes(grouping: Grouping) -> Columns:
        cut, rise, change = grouping.means(*cuts_and_rises, after - before)
        shares = {"percent_with_cut": 100 * cut, "percent_with_rise": 100 * rise}
        return shares | _spread("change", grouping, after - before) | {"change": change}

    old, new = grouping.means(before, after)
    return grouping.table(
        **grouping.with_errors(changes), base_tax=old, reform_tax=new, **_spread("base_tax", grouping, before)
    )


def poverty_changes(base: Beneficiaries, reform: Beneficiaries, same_people: bool) -> pd.DataFrame:
    """Of the baseline's populations and groups. Where the people differ, each run has its own."""
    if not same_people:
        before, after = _poverty(base), _poverty(reform)
        table = before[["people", "sample_size", "thin"]].assign(
            base=before.poor,
            reform=after.poor,
            change=after.poor - before.poor,
            standard_error=(before.error**2 + after.error**2) ** 0.5,
            base_wage_indexed=before.by_wages,
            reform_wage_indexed=after.by_wages,
        )
        return table.reset_index()
    parts = []
    for population, inside, grouping in populations_of(base):
        place, in_parts = places_among(base.person_id[inside], reform.person_id)[0], grouping.in_parts()
        for basis, budgets in base.budgets.items():
            was, now = budgets.is_poor[inside], reform.budgets[basis].is_poor[place]
            by_wages = budgets.is_poor_by_wages[inside], reform.budgets[basis].is_poor_by_wages[place]
            old, new, old_by_wages, new_by_wages = 100 * grouping.means(was, now, *by_wages)
            lifted, pushed_under = grouping.totals(was & ~now, now & ~was)
            part = grouping.columns(
                base=old,
                reform=new,
                change=new - old,
                standard_error=standard_error(in_parts.means(100.0 * now - 100.0 * was)),
                people_lifted=lifted,
                people_pushed_under=pushed_under,
                base_wage_indexed=old_by_wages,
                reform_wage_indexed=new_by_wages,
            )
            parts.append(labelled(part, population=population, basis=basis))
    return stacked(parts)


def _poverty(people: Beneficiaries) -> pd.DataFrame:
    parts = []
    for population, inside, grouping in populations_of(people):
        for basis, budgets in people.budgets.items():
            poor, by_wages = 100 * grouping.means(budgets.is_poor[inside], budgets.is_poor_by_wages[inside])
            error = 100 * standard_error(grouping.in_parts().means(budgets.is_poor[inside]))
            part = grouping.columns(poor=poor, by_wages=by_wages, error=error)
            parts.append(labelled(part, population=population, basis=basis))
    return stacked(parts).set_index(["population", "basis", "characteristic", "category"])


def _cuts_and_rises(percent_change: Floats) -> tuple[np.ndarray, np.ndarray]:
    rounded = np.round(percent_change, 4)  # amounts are held to seven digits
    return rounded <= -THRESHOLD_PERCENT, rounded >= THRESHOLD_PERCENT


def _spread(name: str, grouping: Grouping, values: Floats) -> dict[str, Floats]:
    found = grouping.percentiles(values, SPREAD)
    return {f"{name}_p{percent}": row for percent, row in zip(SPREAD, found, strict=True)}
