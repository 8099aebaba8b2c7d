"""A comparison of two scenarios: from the store, or made and stored."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import pandas as pd
from sqlalchemy import delete

from ....calibration.support.arguments import checked
from ....calibration.support.errors import InputError
from ....calibration.support.timeline import FIRST_PROJECTED_YEAR
from ...scenarios import Scenario, Settings, load_scenario
from ...scenarios.cautions import caveats
from ...scenarios.parts import parts_of
from ...scenarios.resolve import Reference
from ...store import defaults
from ...store.database import Database, Store
from ...store.results import insert_results, read_results
from ...store.schema import RESULT_TABLES
from ..running.jobs import Job, Progress, Tables, whole_number
from ..running.pooling import pooled_run, replicate_seeds
from ..running.stored_runs import Run, find, remember, save
from ..running.workers import Failure, completed
from .budget import budget, budget_changes
from .effects import provision_effects
from .pairs import Pair
from .plans import treasury_changes
from .replicates import pool_changes
from .solvency import solvency_changes

VIEWS = ("solvency_changes", "benefit_changes", "tax_changes", "poverty_changes", "lifetime_changes")
_OF_ASKED_YEARS = ("benefit_changes", "tax_changes")
TABLES = (*VIEWS, "budget_changes", "provision_effects", "person_changes", "treasury_changes")


@dataclass(frozen=True)
class Comparison:
    """`same_people` is false where the scenarios' assumptions draw other lives."""

    base: Run
    reform: Run
    years: tuple[int, ...]
    same_people: bool

    @property
    def caveats(self) -> list[str]:
        """What the tables of people leave out, such as a tax that they charge to nobody."""
        return caveats(self.reform.rules, self.base.rules)

    @checked
    def table(self, view: str) -> pd.DataFrame:
        """One of TABLES. The Treasury's is made from the two runs' own; the others are views."""
        if view not in TABLES:
            raise InputError(f"a comparison has no table {view!r}; use one of {', '.join(TABLES)}")
        if view == "treasury_changes":
            return treasury_changes(self.base, self.reform)
        table = read_results(self.reform.store, view, self.reform.id, base_run_id=self.base.id)
        return table[table.year.isin(self.years)].reset_index(drop=True) if view in _OF_ASKED_YEARS else table

    def is_stored(self) -> bool:
        query = """SELECT b.year FROM comparisons c
        LEFT JOIN stored_benefit_changes b USING (run_id, base_run_id)
        WHERE c.run_id = :reform AND c.base_run_id = :base GROUP BY b.year"""
        years = self.reform.store.frame(query, {"reform": self.reform.id, "base": self.base.id}).year
        return len(years) > 0 and (set(self.years) <= set(years) or not self.same_people)


def compare(
    base: Reference,
    reform: Reference,
    *,
    years: Iterable[int] = defaults.COMPARED_YEARS,
    db: Database = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    set: Settings = None,
    people: bool = True,
    replicates: int = 1,
    by_provision: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run two scenarios on the same people, and store the change in solvency and its distribution.

    `set` changes the reform only. `replicates` pools that many samples, and adds standard errors.
    `by_provision` adds the table `provision_effects`, at the cost of two runs for each part of the reform.
    """
    store = Store(db)
    loaded = load_scenario(base, store), load_scenario(reform, store, set)
    parts = parts_of(loaded[1], loaded[0]) if by_provision else []
    scenarios = on_one_horizon(*loaded)
    horizon = int(scenarios[0].rules.horizon_year[0])
    asked = tuple(sorted({whole_number("--year", year, FIRST_PROJECTED_YEAR, horizon) for year in years}))
    is_single = replicates == 1
    pairs = [
        Pair(
            *(
                replace(Job.checked(each, sample, its_seed, people and is_single), keep=is_single)
                for each in scenarios
            ),
            years=asked,
        )
        for its_seed in replicate_seeds(seed, replicates)
    ]
    samples = _compare_all(store, pairs, workers, scheduler, progress)
    whole = samples[0] if is_single else _pooled(samples, scenarios, seed)
    if by_provision and whole.table("provision_effects").empty:
        effects = pd.concat(
            provision_effects(pair.base, parts, workers, scheduler, progress) for pair in pairs
        )
        means = effects.groupby(["provision", "measure", "place"], as_index=False).mean()
        _save(whole, {"provision_effects": means})
    return whole


def _pooled(samples: Sequence[Comparison], scenarios: Sequence[Scenario], seed: int) -> Comparison:
    first = samples[0].base
    runs = [
        pooled_run(each, len(samples), db=first.store, sample=first.sample, seed=seed) for each in scenarios
    ]
    pooled = replace(samples[0], base=runs[0], reform=runs[1])
    if not pooled.is_stored():
        changes = {view: pool_changes(view, [each.table(view) for each in samples]) for view in VIEWS}
        errors = changes["solvency_changes"][["fund", "measure", "standard_error", "response"]]
        totals = _of_totals(pooled.base, pooled.reform)
        totals["solvency_changes"] = totals["solvency_changes"].drop(columns="response").merge(errors)
        _save(pooled, changes | totals)
    return pooled


def on_one_horizon(*scenarios: Scenario) -> list[Scenario]:
    """All to the latest of their horizons, since the last cohort born decides who else is drawn."""
    latest = int(max(each.rules.horizon_year[0] for each in scenarios))
    return [
        each if each.rules.horizon_year[0] == latest else each.with_settings({"horizon_year": latest})
        for each in scenarios
    ]


def _compare_all(
    store: Store, pairs: Sequence[Pair], workers: int | None, scheduler: str | None, progress: Progress | None
) -> list[Comparison]:
    done: dict[int, Comparison] = {}
    missing: dict[int, Pair] = {}
    for place, pair in enumerate(pairs):
        base, reform = find(store, pair.base), find(store, pair.reform)
        if base and reform and (found := Comparison(base, reform, pair.years, pair.same_people)).is_stored():
            remember(store, pair.base)
            remember(store, pair.reform)
            done[place] = found
        else:
            store.backend.check_writable()
            missing[place] = replace(pair, stored=(base is not None, reform is not None))
    waiting = list(missing.items())
    if len(pairs) == 1 and scheduler is None:  # here, where its stages can be shown
        results = ((0, pair.work(progress)) for _, pair in waiting)
    else:
        results = completed([pair.work for _, pair in waiting], workers, scheduler)
    with closing(results):
        for index, result in results:
            place, pair = waiting[index]
            if isinstance(result, Failure):
                raise InputError(f"seed {pair.base.seed}: {result.message}")
            if progress:
                progress("Storing", len(done), len(pairs))
            base, reform = save(store, pair.base, result.base), save(store, pair.reform, result.reform)
            done[place] = Comparison(base, reform, pair.years, pair.same_people)
            _save(done[place], result.changes | _of_totals(base, reform, result.unmoved))
    return [done[place] for place in sorted(done)]


def _of_totals(base: Run, reform: Run, unmoved: tuple[pd.DataFrame | None, ...] = (None, None)) -> Tables:
    budgets = [budget(run.table("annual"), run.table("treasury")) for run in (base, reform)]
    return {
        "solvency_changes": solvency_changes(base.table("summary"), reform.table("summary"), unmoved),
        "budget_changes": budget_changes(*budgets),
    }


def _save(comparison: Comparison, changes: Tables) -> None:
    """Replaces what is stored for this pair, but keeps the years that were asked for earlier."""
    base, reform = comparison.base, comparison.reform
    heading = pd.DataFrame({"base_scenario": [base.scenario], "same_people": [comparison.same_people]})
    with reform.store.writing() as connection:
        for view, frame in {"comparisons": heading, **changes}.items():
            table = RESULT_TABLES[view]
            replaced = delete(table).filter_by(run_id=reform.id, base_run_id=base.id)
            connection.execute(
                replaced.where(table.c.year.in_(comparison.years)) if view in _OF_ASKED_YEARS else replaced
            )
            insert_results(connection, reform.id, {view: frame.assign(base_run_id=base.id)})
