"""A baseline and a reform simulated in turn: the part of a comparison that a worker can do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ...store import cache
from ..running.jobs import Job, Progress, Tables, import_mesa
from .solvency import TOTALS, changes_in_totals, summary_without_responses

if TYPE_CHECKING:
    from ..views.on_demand import RunViews
    from .sides import Side


class Worked(NamedTuple):
    base: Tables  # this and the next are empty for a run that is stored
    reform: Tables
    changes: Tables


@dataclass(frozen=True)
class Pair:
    """`stored` has the `TOTALS` of each run that needs no tables made, and nothing for one that does."""

    base: Job
    reform: Job
    years: tuple[int, ...]
    stored: tuple[Tables, Tables] = ({}, {})
    with_response: bool = True  # the part of the change that is people's response takes a further run

    @property
    def same_people(self) -> bool:
        base, reform = (job.scenario.rules.digest(lives_only=True) for job in (self.base, self.reform))
        return base == reform

    def work(
        self, progress: Progress | None = None, on_finances: Callable[[Tables], None] | None = None
    ) -> Worked:
        """`on_finances` is given the changes in totals once they are known, if there is more to come."""
        is_same = self.reform.key() == self.base.key()
        unmoved = tuple(
            summary_without_responses(job) if self.with_response else None for job in (self.base, self.reform)
        )

        def in_totals(before: Tables, after: Tables) -> Tables:
            return changes_in_totals(self.stored[0] or before, self.stored[1] or after, unmoved)

        if self.reform.finances_only:
            before = {} if self.stored[0] else self.base.tables(progress)
            after = before if is_same else {} if self.stored[1] else self.reform.tables(progress)
            return Worked(before, after, in_totals(before, after))
        before, base = self._baseline(progress)
        if is_same:
            return Worked(before, before, self._changes(base, base) | in_totals(before, before))
        views = self.reform.views(progress, keeps_years=True)
        totals = in_totals(before, views.tables(TOTALS))
        if on_finances:
            on_finances(totals)
        after, reform = self._measure(
            self.reform, views, bool(self.stored[1]), base if self.same_people else None, progress
        )
        del views
        return Worked(before, after, self._changes(base, reform) | totals)

    def _baseline(self, progress: Progress | None) -> "tuple[Tables, Side]":
        """A stored baseline is not simulated again, for as long as its side stays in the cache."""
        job = self.base
        key = job.scenario.rules.digest(), job.sample, job.seed, self.years
        import_mesa()
        if self.stored[0] and (side := cache.fetch("baseline", key)) is not None:
            return {}, side
        tables, side = self._measure(
            job, job.views(progress, keeps_years=True), bool(self.stored[0]), None, progress
        )
        if job.keep and job.scenario.rules.attached.panel is None:
            cache.keep("baseline", key, side)
        return tables, side

    def _measure(
        self, job: Job, views: "RunViews", is_stored: bool, base: "Side | None", progress: Progress | None
    ) -> "tuple[Tables, Side]":
        from .sides import Side

        survey = views.whole_survey
        if progress:
            progress("Comparing groups", 0, 1)
        return {} if is_stored else job.wanted(views), Side.of(
            survey, self.years, base and base.lifetime_groups
        )

    def _changes(self, base: "Side", reform: "Side") -> Tables:
        from ....calibration.support.threads import for_each
        from .lifetime import lifetime_changes
        from .yearly import BASES, poverty_changes, tax_changes, year_table

        def by_year(table: Callable[[int], pd.DataFrame], years: Iterable[int]) -> pd.DataFrame:
            return pd.concat(for_each(lambda year: table(year).assign(year=year), list(years)))

        changes = {
            "lifetime_changes": pd.concat(
                lifetime_changes(base.lifetime[base_cut], reform.lifetime[reform_cut]).assign(basis=basis)
                for basis, (base_cut, reform_cut) in BASES.items()
            ),
            "poverty_changes": by_year(
                lambda year: poverty_changes(base.profiles[year], reform.profiles[year], self.same_people),
                base.profiles,
            ),
        }
        if self.same_people and self.years:
            before, after = base.years, reform.years
            changes["benefit_changes"] = by_year(lambda year: year_table(before[year], after[year]), before)
            changes["tax_changes"] = by_year(
                lambda year: tax_changes(before[year].taxpayers, after[year].taxpayers.taxes), before
            )
        return changes
