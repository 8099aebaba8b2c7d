"""A baseline and a reform simulated in turn: the part of a comparison that a worker can do."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ..jobs import Job, Progress, Tables

if TYPE_CHECKING:
    from .groups import Groups
    from .sides import Year

# Each basis: whether the baseline's benefits, and the reform's, are cut to what is payable.
BASES = {"scheduled": (False, False), "payable": (True, True), "mixed": (True, False)}
AGE_LIMITS = {"60+": 60, "all": 0}


class _Measured(NamedTuple):
    tables: Tables
    groups: "Groups"
    years: "dict[int, Year]"
    lifetime: dict[bool, pd.DataFrame]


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
        from .lifetime import lifetime_changes

        base = self._measure(self.base, self.stored[0], None, progress)
        reform = self._measure(
            self.reform, self.stored[1], base.groups if self.same_people else None, progress
        )
        lifetimes = [
            lifetime_changes(base.lifetime[base_cut], reform.lifetime[reform_cut]).assign(basis=basis)
            for basis, (base_cut, reform_cut) in BASES.items()
        ]
        changes = {"lifetime_changes": pd.concat(lifetimes)}
        if self.same_people and self.years:
            changes["benefit_changes"] = year_tables(base.years, reform.years)
        return base.tables, reform.tables, changes

    def _measure(
        self, job: Job, stored: bool, groups: "Groups | None", progress: Progress | None
    ) -> _Measured:
        from ..outcomes import result_tables
        from .sides import Side

        simulation = job.simulation(progress)
        if progress:
            progress("Comparing groups", 0, 1)
        side = Side(simulation)
        groups = groups or side.lifetime_groups()
        tables = {} if stored else result_tables(simulation, people=job.people)
        return _Measured(tables, groups, side.years(self.years), side.lifetime(groups))


def year_tables(base: "Mapping[int, Year]", reform: "Mapping[int, Year]") -> pd.DataFrame:
    from .yearly import benefit_changes

    tables = []
    for year, before in base.items():
        for basis, (base_cut, reform_cut) in BASES.items():
            old = before.payable if base_cut else before.scheduled
            new = reform[year].payable if reform_cut else reform[year].scheduled
            for ages, youngest in AGE_LIMITS.items():
                rows = (before.age >= youngest) & ((old > 0) | (new > 0))
                groups = {name: category[rows] for name, category in before.groups.items()}
                table = benefit_changes(old[rows], new[rows], before.weight[rows], groups)
                tables.append(table.assign(year=year, basis=basis, ages=ages))
    return pd.concat(tables)
