"""A baseline and a reform simulated in turn: the part of a comparison that a worker can do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ...store import cache
from ..running.jobs import Job, Progress, Tables, import_mesa
from .solvency import summary_without_responses

if TYPE_CHECKING:
    from .sides import Side


class Worked(NamedTuple):
    base: Tables
    reform: Tables
    changes: Tables
    unmoved: tuple[pd.DataFrame | None, ...]  # each side's summary with no responses, where that differs


@dataclass(frozen=True)
class Pair:
    base: Job
    reform: Job
    years: tuple[int, ...]
    stored: tuple[bool, bool] = (False, False)  # which of the two runs need no tables made

    @property
    def same_people(self) -> bool:
        base, reform = (job.scenario.rules.digest(lives_only=True) for job in (self.base, self.reform))
        return base == reform

    def tables(self, progress: Progress | None = None) -> tuple[Tables, Tables, Tables]:
        """The baseline's tables, the reform's, and the comparison's."""
        import_mesa()
        base_tables, base = self._baseline(progress)
        if self.reform.key() == self.base.key():
            return base_tables, base_tables, self._changes(base, base)
        reform_tables, reform = self._measure(
            self.reform, self.stored[1], base if self.same_people else None, progress
        )
        return base_tables, reform_tables, self._changes(base, reform)

    def work(self, progress: Progress | None = None) -> "Worked":
        tables = self.tables(progress)
        return Worked(*tables, (summary_without_responses(self.base), summary_without_responses(self.reform)))

    def _baseline(self, progress: Progress | None) -> "tuple[Tables, Side]":
        """A stored baseline is not simulated again, for as long as its side stays in the cache."""
        job = self.base
        key = job.scenario.rules.digest(), job.sample, job.seed, self.years
        if self.stored[0] and (side := cache.fetch("baseline", key)) is not None:
            return {}, side
        tables, side = self._measure(job, self.stored[0], None, progress)
        if job.keep:
            cache.keep("baseline", key, side)
        return tables, side

    def _measure(
        self, job: Job, stored: bool, base: "Side | None", progress: Progress | None
    ) -> "tuple[Tables, Side]":
        from ..views import Survey, result_tables
        from .sides import Side

        survey = Survey(job.simulation(progress))
        if progress:
            progress("Comparing groups", 0, 1)
        tables = {} if stored else result_tables(survey.simulation, job.people, survey)
        return tables, Side.of(survey, self.years, base and base.lifetime_groups)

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
