"""What each retiree gets in the first whole year of retirement, from Social Security and from accounts."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ...agents.cohort.extras import INCOME
from ...agents.cohort.history import History
from ...agents.cohort.members import Members
from ...agents.plans.savers import Careers, Savers, life_tables
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_WORKING_AGE
from ..engine.plans import Chart, Outcome, StoredRun
from ..engine.state import RunState
from ..engine.wage_indexed import wage_indexed
from .shared_views import PLAN_INCOMES

GROUP = ["birth_year", "earnings_quintile"]
COHORTS_SHOWN = range(2010, 2020)  # the first to spend a whole career under a plan that starts in 2027
_LABELS = {
    "scheduled_benefit": "Scheduled",
    "indexed_benefit": "Indexed",
    "benefit_offset": "Offset",
    "annuity": "Annuity",
    "guarantee": "Guarantee",
    "total": "Total",
    "new_fund_annuity": "From New Fund",
}


class Membership:
    """Those born from `first_cohort` on, as a plan with accounts meets them each year."""

    def __init__(self, members: Members, first_cohort: int) -> None:
        everyone, self.notes, self._first_cohort = members.everyone, members.notes, first_cohort
        self.life_tables = life_tables(everyone.birth_year, everyone.weight, everyone.leaves)

    def of_age(self, members: Members) -> Members:
        return members.born_from(self._first_cohort, members.year - FIRST_WORKING_AGE)

    def note_first_year(self, savers: Savers, careers: Careers, cpi: float, **payments: Floats) -> None:
        """Keep each member's payments of the first whole calendar year of retirement, in 2026 dollars."""
        first_year = np.floor(careers.retirement[savers.person_id]) + 1
        known = np.flatnonzero((first_year <= savers.year) & (savers.death >= first_year + 1))
        known = known[savers.birth_year[known] >= self._first_cohort]
        self.notes["year"][savers.person_id[known]] = first_year[known]
        now = np.flatnonzero(first_year == savers.year)
        for name, dollars in payments.items():
            self.notes[name][savers.person_id[now]] = dollars[now] / cpi

    def steps(self, person_id: int, labels: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
        if year := int(self.notes["year"][person_id]):
            for name, label in labels.items():
                if dollars := round(self.notes[name][person_id]):
                    yield (
                        label,
                        f"${dollars:,}",
                        f"by or in {year}, the first whole year retired, in constant dollars",
                    )


def wage_indexed_history(run: RunState, last_year: int | None = None) -> History:
    """What the scenario would pay without its price indexing, at least to `last_year`."""
    return wage_indexed(run.benefits, run.system.books, last_year or run.benefits.years[-1]).history


def income_tables(outcome: Outcome) -> dict[str, pd.DataFrame]:
    """In 2026 dollars. Bequests are a mean over everyone in the group, and the rest over its retirees."""
    if not outcome.whole_lives:
        return {}
    run = outcome.simulation
    everyone, notes, added = run.lives.people, run.extras.notes, run.extras.added
    rows = np.flatnonzero(notes["year"])
    year = notes["year"][rows].astype(int)
    cells, prices = (rows, year - everyone.birth_year[rows]), run.economy.cpi[year]
    scheduled = wage_indexed_history(run, int(year.max(initial=1))).paid_to(rows, year) / prices
    indexed = run.benefits.history.paid_to(rows, year) / prices
    incomes = pd.DataFrame(
        {
            "scheduled_benefit": scheduled,
            "indexed_benefit": indexed,
            **{name: notes[name][rows] for name in PLAN_INCOMES},
            "total": indexed + (added[INCOME][cells] / prices if INCOME in added else 0),
        },
        pd.Index(rows, name="person_id"),
    )

    groups = pd.DataFrame({"birth_year": everyone.birth_year, "earnings_quintile": outcome.quintiles})
    weight = pd.Series(everyone.weight)
    retirees = [groups[name].iloc[rows].set_axis(incomes.index) for name in GROUP]
    counts = weight.iloc[rows].set_axis(incomes.index).groupby(retirees).sum()
    means = incomes.mul(everyone.weight[rows], axis=0).groupby(retirees).sum().div(counts, axis=0)
    whole = [groups[name] for name in GROUP]
    bequests = (weight * notes["bequest"]).groupby(whole).sum() / weight.groupby(whole).sum()
    means = means.assign(
        people=counts,
        total_pct_of_scheduled=100 * means.total / means.scheduled_benefit.where(means.scheduled_benefit > 0),
        bequest=bequests.reindex(means.index),
    )
    tables = {"account_outcomes": means.reset_index()}
    if outcome.with_people:
        tables["retirement_incomes"] = incomes.round().assign(year=year).reset_index()
    return tables


def incomes_by_quintile(outcomes: pd.DataFrame, decade: int) -> tuple[str, pd.DataFrame]:
    rows = outcomes.loc[outcomes.birth_year // 10 * 10 == decade]
    shown = [name for name in _LABELS if rows[name].any()]
    quintile = rows.earnings_quintile.rename("Quintile")
    totals = rows[shown].mul(rows.people, axis=0).groupby(quintile).sum()
    means = totals.div(rows.people.groupby(quintile).sum(), axis=0).rename(columns=_LABELS)
    title = f"First whole year of retirement for those born in the {decade}s, mean in constant dollars"
    return title, means.map("{:,.0f}".format).reset_index()


def income_charts(run: StoredRun) -> Iterator[Chart]:
    rows = run.table("account_outcomes")
    # Pooled annuities pay part of the scheduled benefit, and an own annuity may pay more than it.
    from_accounts = rows.annuity + rows.new_fund_annuity.clip(upper=rows.total - rows.annuity)
    parts = pd.DataFrame(
        {
            "Social Security, after any offset": rows.total - from_accounts - rows.guarantee,
            "Annuity from the account": from_accounts,
            "Guarantee": rows.guarantee,
        }
    )

    def chart(title: str, groups: pd.Series) -> Chart:
        scheduled = (rows.scheduled_benefit * rows.people).groupby(groups).sum()
        totals = parts.loc[:, parts.any()].mul(rows.people, axis=0).groupby(groups).sum()
        return Chart(
            title, "% of the wage-indexed benefit", 100 * totals.div(scheduled, axis=0), "stacked bars"
        )

    decades = (rows.birth_year // 10 * 10).loc[rows.birth_year.between(1960, 2039)]
    yield chart("Retirement income by generation", decades.rename("decade_of_birth"))
    fifths = rows.earnings_quintile.loc[rows.birth_year.isin(COHORTS_SHOWN)].rename(
        "fifth_of_lifetime_earnings"
    )
    yield chart(f"Retirement income of those born in the {COHORTS_SHOWN[0]}s", fifths)
