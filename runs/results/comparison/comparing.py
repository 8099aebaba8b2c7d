"""A comparison of two scenarios: from the store, or made and stored."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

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
from .effects import provision_effects
from .pairs import Pair
from .plans import treasury_changes, unfinanced
from .replicates import pool_changes
from .solvency import solvency_changes

OF_TOTALS = ("solvency_changes", "budget_changes")
_OF_ASKED_YEARS = ("benefit_changes", "income_changes", "tax_changes")
VIEWS = (*OF_TOTALS, *_OF_ASKED_YEARS, "poverty_changes", "lifetime_changes", "worker_examples")
_OF_PEOPLE = (*VIEWS[len(OF_TOTALS) :], "person_changes")
TABLES = (*VIEWS, "provision_effects", "person_changes", "treasury_changes")


@dataclass(frozen=True)
class Comparison:
    """`same_people` is false where the scenarios' assumptions draw other lives."""

    base: Run
    reform: Run
    years: tuple[int, ...]
    same_people: bool
    # Makes the tables of people, where so far only the finances have been asked for.
    _complete: Callable[[], object] | None = field(default=None, compare=False, repr=False)

    @property
    def caveats(self) -> list[str]:
        """What the tables of people leave out, such as a tax that they charge to nobody."""
        budgets = self.base.table("treasury"), self.reform.table("treasury")
        return caveats(self.reform.rules, self.base.rules) + unfinanced(*budgets)

    @checked
    def table(self, view: str) -> pd.DataFrame:
        """One of TABLES. The Treasury's is made from the two runs' own; the others are views."""
        if view not in TABLES:
            raise InputError(f"a comparison has no table {view!r}; use one of {', '.join(TABLES)}")
        if view == "treasury_changes":
            return treasury_changes(self.base, self.reform)
        if view in _OF_PEOPLE and self._complete and not self.is_stored():
            self._complete()
        table = read_results(self.reform.store, view, self.reform.id, base_run_id=self.base.id)
        return table[table.year.isin(self.years)].reset_index(drop=True) if view in _OF_ASKED_YEARS else table

    def is_stored(self, finances_only: bool = False) -> bool:
        def stored(view: str, column: str) -> set[object]:
            query = f"SELECT DISTINCT {column} FROM stored_{view} WHERE run_id = :run AND base_run_id = :base"
            return set(self.reform.store.frame(query, {"run": self.reform.id, "base": self.base.id})[column])

        if finances_only:
            return bool(stored("solvency_changes", "fund"))
        has_years = not self.same_people or set(self.years) <= stored("benefit_changes", "year")
        return has_years and bool(stored("lifetime_changes", "basis"))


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
    finances_only: bool = False,
    replicates: int = 1,
    by_provision: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run two scenarios on the same people, and store the change in solvency and its distribution.

    `set` changes the reform only. `replicates` pools that many samples, for smaller errors.
    `by_provision` adds the table `provision_effects`, at the cost of two runs for each part of the reform.
    `finances_only` leaves the tables of people until they are asked for.
    """
    store = Store(db)
    loaded = load_scenario(base, store), load_scenario(reform, store, set)
    terms = Terms(
        tuple(years), sample, seed, people, finances_only, replicates, by_provision, workers, scheduler
    )
    return compare_scenarios(store, *loaded, terms, progress)


class Terms(NamedTuple):
    """As `compare` takes them."""

    years: tuple[int, ...]
    sample: int | None
    seed: int
    people: bool
    finances_only: bool
    replicates: int
    by_provision: bool
    workers: int | None
    scheduler: str | None


def compare_scenarios(
    store: Store,
    base: Scenario,
    reform: Scenario,
    terms: Terms,
    progress: Progress | None = None,
    on_finances: Callable[[Tables], None] | None = None,
) -> Comparison:
    """`on_finances` is as in `Pair.work`, and is for a single sample."""
    parts = parts_of(reform, base) if terms.by_provision else []
    scenarios, is_single = on_one_horizon(base, reform), terms.replicates == 1
    horizon = int(scenarios[0].rules.horizon_year[0])
    years = tuple(
        sorted({whole_number("--year", year, FIRST_PROJECTED_YEAR, horizon) for year in terms.years})
    )

    def job(scenario: Scenario, seed: int) -> Job:
        checked = Job.checked(scenario, terms.sample, seed, terms.people and is_single, terms.finances_only)
        return replace(checked, keep=is_single)

    seeds = replicate_seeds(terms.seed, terms.replicates)
    pairs = [Pair(job(scenarios[0], seed), job(scenarios[1], seed), years) for seed in seeds]
    samples = _compare_all(store, pairs, terms, progress, on_finances)
    whole = samples[0] if is_single else _pooled(samples, scenarios, terms)
    if terms.by_provision and whole.table("provision_effects").empty:
        effects = pd.concat(
            provision_effects(pair.base, parts, terms.workers, terms.scheduler, progress) for pair in pairs
        )
        means = effects.groupby(["provision", "measure", "place"], as_index=False).mean()
        _save(whole, {"provision_effects": means})
    if not terms.finances_only:
        return whole
    return replace(
        whole, _complete=partial(compare_scenarios, store, base, reform, terms._replace(finances_only=False))
    )


def _pooled(samples: Sequence[Comparison], scenarios: Sequence[Scenario], terms: Terms) -> Comparison:
    first, views = samples[0].base, OF_TOTALS if terms.finances_only else VIEWS
    common = {
        "db": first.store,
        "sample": first.sample,
        "seed": terms.seed,
        "finances_only": terms.finances_only,
    }
    runs = [pooled_run(each, len(samples), **common) for each in scenarios]
    pooled = replace(samples[0], base=runs[0], reform=runs[1])
    if not pooled.is_stored(terms.finances_only):
        changes = {view: pool_changes(view, [each.table(view) for each in samples]) for view in views}
        errors = changes["solvency_changes"][["fund", "measure", "standard_error", "response"]]
        solvency = solvency_changes(runs[0].table("summary"), runs[1].table("summary")).drop(
            columns="response"
        )
        _save(pooled, changes | {"solvency_changes": solvency.merge(errors)})
    return pooled


def on_one_horizon(*scenarios: Scenario) -> list[Scenario]:
    """All to the latest of their horizons and years of dollars, so that their cohorts and amounts compare."""
    latest = {
        name: int(max(each.rules.series[name][-1] for each in scenarios))
        for name in ("horizon_year", "dollar_year")
    }
    return [
        each.with_settings(
            {name: year for name, year in latest.items() if each.rules.series[name][-1] != year}
        )
        for each in scenarios
    ]


def _compare_all(
    store: Store,
    pairs: Sequence[Pair],
    terms: Terms,
    progress: Progress | None,
    on_finances: Callable[[Tables], None] | None,
) -> list[Comparison]:
    done: dict[int, Comparison] = {}
    missing: dict[int, Pair] = {}
    for place, pair in enumerate(pairs):
        base, reform = find(store, pair.base), find(store, pair.reform)
        if (
            base
            and reform
            and (found := Comparison(base, reform, pair.years, pair.same_people)).is_stored(
                terms.finances_only
            )
        ):
            remember(store, pair.base)
            remember(store, pair.reform)
            done[place] = found
        else:
            store.backend.check_writable()
            missing[place] = replace(pair, stored=(base is not None, reform is not None))
    waiting = list(missing.items())
    if len(pairs) == 1 and terms.scheduler is None:  # here, where its stages can be shown
        results = ((0, pair.work(progress, on_finances)) for _, pair in waiting)
    else:
        results = completed([pair.work for _, pair in waiting], terms.workers, terms.scheduler)
    with closing(results):
        for index, result in results:
            place, pair = waiting[index]
            if isinstance(result, Failure):
                raise InputError(f"seed {pair.base.seed}: {result.message}")
            if progress:
                progress("Storing", len(done), len(pairs))
            base, reform = save(store, pair.base, result.base), save(store, pair.reform, result.reform)
            done[place] = Comparison(base, reform, pair.years, pair.same_people)
            _save(done[place], result.changes)
    return [done[place] for place in sorted(done)]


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
