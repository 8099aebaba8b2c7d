"""A baseline and a reform simulated in turn: the part of a comparison that a worker can do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ...store import cache
from ..running.jobs import Job, Progress, Tables, import_mesa
from .budget import budget_window
from .solvency import changes_in_totals, summary_without_responses
from .totals import Totals

if TYPE_CHECKING:
    from ..views.on_demand import RunViews
    from .sides import Side


class Worked(NamedTuple):
    base: Tables  # this and the next are empty for a run that is stored
    reform: Tables
    changes: Tables


@dataclass(frozen=True)
class Pair:
    """`stored` says of each run whether its own tables are stored, and so need not be made."""

    base: Job
    reform: Job
    years: tuple[int, ...]
    stored: tuple[bool, bool] = (False, False)
    with_response: bool = True  # the part of the change that is people's response takes a further run

    @property
    def same_people(self) -> bool:
        base, reform = (job.scenario.rules.digest(lives_only=True) for job in (self.base, self.reform))
        return base == reform

    def work(
        self, progress: Progress | None = None, on_finances: Callable[[Tables], None] | None = None
    ) -> Worked:
        """`on_finances` is given the changes in totals once they are known, if there is more to come."""
        unmoved = tuple(
            summary_without_responses(job) if self.with_response else None for job in (self.base, self.reform)
        )
        before, old, base = self._baseline(progress)
        rules = self.base.scenario.rules, self.reform.scenario.rules
        is_same = self.reform.key() == self.base.key()
        views = None if is_same else self.reform.views(progress, keeps_years=True)
        new = Totals.of(views) if views else old
        new = new.with_wage_taxes(views, budget_window(old, new, rules)) if views else old
        totals = changes_in_totals(old, new, rules, unmoved)
        if views is None:
            return Worked(before, before, totals | (self._changes(base, base) if base else {}))
        if base is None:
            return Worked(before, {} if self.stored[1] else self.reform.wanted(views), totals)
        if on_finances:
            on_finances(totals)
        reform = self._side(views, base if self.same_people else None, progress)
        after = {} if self.stored[1] else self.reform.wanted(views)
        del views
        return Worked(before, after, self._changes(base, reform) | totals)

    def _baseline(self, progress: Progress | None) -> "tuple[Tables, Totals, Side | None]":
        """A stored baseline is not simulated again, for as long as its figures stay in the cache."""
        job = self.base
        key = job.scenario.rules.digest(), job.sample, job.seed, None if job.finances_only else self.years
        import_mesa()
        if self.stored[0] and (found := cache.fetch("baseline", key)) is not None:
            return {}, *found
        views = job.views(progress, keeps_years=True)
        totals = Totals.of(views)
        totals = totals.with_wage_taxes(views, totals.discount.index)
        side = None if job.finances_only else self._side(views, None, progress)
        if job.keep and job.scenario.rules.attached.panel is None:
            cache.keep("baseline", key, (totals, side))
        return {} if self.stored[0] else job.wanted(views), totals, side

    def _side(self, views: "RunViews", base: "Side | None", progress: Progress | None) -> "Side":
        from .sides import Side

        survey = views.whole_survey
        if progress:
            progress("Comparing groups", 0, 1)
        return Side.of(survey, self.years, base and base.lifetime_groups)

    def _changes(self, base: "Side", reform: "Side") -> Tables:
        from ....calibration.support.threads import for_each
        from ..views.examples import worker_examples
        from .lifetime import lifetime_changes
        from .yearly import BASES, income_table, poverty_changes, tax_changes, year_table

        def by_year(table: Callable[[int], pd.DataFrame], years: Iterable[int]) -> pd.DataFrame:
            return pd.concat(for_each(lambda year: table(year).assign(year=year), list(years)))

        changes = {
            "lifetime_changes": pd.concat(
                lifetime_changes(base.lifetime[base_cut], reform.lifetime[reform_cut]).assign(basis=basis)
                for basis, (base_cut, reform_cut) in BASES.items()
            ),
            "worker_examples": worker_examples(base.examples, reform.examples),
            "poverty_changes": by_year(
                lambda year: poverty_changes(base.profiles[year], reform.profiles[year], self.same_people),
                base.profiles,
            ),
        }
        if self.same_people and self.years:
            before, after = base.years, reform.years
            changes["benefit_changes"] = by_year(lambda year: year_table(before[year], after[year]), before)
            changes["income_changes"] = by_year(
                lambda year: income_table(before[year].people, after[year].people), before
            )
            changes["tax_changes"] = by_year(
                lambda year: tax_changes(before[year].taxpayers, after[year].taxpayers.taxes), before
            )
        return changes
