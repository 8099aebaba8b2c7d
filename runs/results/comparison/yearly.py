"""One year's winners and losers, in the form of the tables of SSA's MINT model."""

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ..groups.people import Groups, among, places_among
from ..groups.statistics import Grouping, labelled, ratio, stacked
from ..views.cross_sections import Beneficiaries, Taxpayers
from ..views.profiles import populations_of, year_profiles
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


def benefit_changes(base: Floats, reform: Floats, weight: Floats, groups: Groups) -> pd.DataFrame:
    """For each group, from each person's 2026 dollars. Those whom only the reform pays have no % change."""
    grouping, paid = Grouping(groups, weight), base > 0
    change = 100 * (ratio(reform, base) - 1)
    cut, rise = _cuts_and_rises(change)
    people, cut, rise, before, after, newly_paid, near_zero = grouping.totals(
        paid, cut, rise, base, reform * paid, ~paid & (reform > 0), paid & (base < NEAR_ZERO_BENEFIT)
    )
    return grouping.table(
        percent_with_cut=100 * ratio(cut, people),
        percent_with_rise=100 * ratio(rise, people),
        **_spread("percent_change", grouping, change),
        percent_change=100 * ratio(after - before, before),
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
    grouping = Grouping(base.groups, base.weight)
    cut, rise, old, new = grouping.means(*_cuts_and_rises(100 * (after / before - 1)), before, after)
    return grouping.table(
        percent_with_cut=100 * cut,
        percent_with_rise=100 * rise,
        base_tax=old,
        reform_tax=new,
        **_spread("base_tax", grouping, before),
        **_spread("change", grouping, after - before),
    )


def poverty_changes(base: Beneficiaries, reform: Beneficiaries, same_people: bool) -> pd.DataFrame:
    """Of the baseline's populations and groups. Where the people differ, each run has its own."""
    if not same_people:
        key = ["population", "basis", "characteristic", "category"]
        before, after = (year_profiles(each).set_index(key) for each in (base, reform))
        table = before[["people", "sample_size", "thin"]].assign(
            base=before.poverty_pct,
            reform=after.poverty_pct,
            base_wage_indexed=before.poverty_wage_indexed_pct,
            reform_wage_indexed=after.poverty_wage_indexed_pct,
        )
        return table.assign(change=table.reform - table.base).reset_index()
    parts = []
    for population, inside, grouping in populations_of(base):
        place = places_among(base.person_id[inside], reform.person_id)[0]
        for basis, budgets in base.budgets.items():
            was, now = budgets.is_poor[inside], reform.budgets[basis].is_poor[place]
            by_wages = budgets.is_poor_by_wages[inside], reform.budgets[basis].is_poor_by_wages[place]
            old, new, old_by_wages, new_by_wages = 100 * grouping.means(was, now, *by_wages)
            lifted, pushed_under = grouping.totals(was & ~now, now & ~was)
            part = grouping.columns(
                base=old,
                reform=new,
                change=new - old,
                people_lifted=lifted,
                people_pushed_under=pushed_under,
                base_wage_indexed=old_by_wages,
                reform_wage_indexed=new_by_wages,
            )
            parts.append(labelled(part, population=population, basis=basis))
    return stacked(parts)


def _cuts_and_rises(percent_change: Floats) -> tuple[np.ndarray, np.ndarray]:
    rounded = np.round(percent_change, 4)  # amounts are held to seven digits
    return rounded <= -THRESHOLD_PERCENT, rounded >= THRESHOLD_PERCENT


def _spread(name: str, grouping: Grouping, values: Floats) -> dict[str, Floats]:
    found = grouping.percentiles(values, SPREAD)
    return {f"{name}_p{percent}": row for percent, row in zip(SPREAD, found, strict=True)}
