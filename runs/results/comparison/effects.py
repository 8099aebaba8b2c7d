"""What each part of a package does: alone, and as its share of the whole."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np
import pandas as pd

from ....calibration.support.arrays import Floats
from ....calibration.support.errors import InputError
from ...scenarios import Scenario
from ...scenarios.definition import Definition
from ..measures import MEASURES, Measuring
from ..running.jobs import Job, Progress
from ..running.workers import Failure, completed

YEAR, BIRTH_DECADE = 2050, 1990
_SOLVENCY = (
    "actuarial_balance_pct",
    "final_year_balance_pct",
    "summarized_income_rate_pct",
    "summarized_cost_rate_pct",
)
SHOWN = (
    {name: MEASURES[name] for name in _SOLVENCY}
    | {name: each.narrowed(year=YEAR) for name, each in MEASURES.items() if each.view == "income_profiles"}
    | {
        name: each.narrowed(birth_decade=BIRTH_DECADE)
        for name, each in MEASURES.items()
        if each.view == "lifetime_profiles"
    }
)


def provision_effects(
    base: Job,
    parts: Sequence[Definition],
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """From runs of no part, each alone, all but each, and all. They take the base's sample and horizon."""
    everything = frozenset(range(len(parts)))
    singles = [frozenset([place]) for place in sorted(everything)]
    subsets = list(
        dict.fromkeys([frozenset(), *singles, *(everything - each for each in singles), everything])
    )
    tasks = [Measuring(_job(base, [parts[place] for place in sorted(each)]), SHOWN) for each in subsets]
    levels = {}
    with closing(completed(tasks, workers, scheduler)) as results:
        for place, result in results:
            if isinstance(result, Failure):
                names = " with ".join(parts[each].name for each in sorted(subsets[place])) or "the baseline"
                raise InputError(
                    f"{names} cannot be run apart from the rest of the package: {result.message}"
                )
            levels[subsets[place]] = result
            if progress:
                progress("Running the parts", len(levels), len(tasks))
    found = {
        subset: np.hstack(
            [each.against(own[name], levels[frozenset()][name]) for name, each in SHOWN.items()]
        )
        for subset, own in levels.items()
    }
    shape = len(parts), len(SHOWN)
    alone = np.reshape([found[each] - found[frozenset()] for each in singles], shape)
    last = np.reshape([found[everything] - found[everything - each] for each in singles], shape)
    shares = shared_out(alone, last, found[everything] - found[frozenset()])
    rows = pd.MultiIndex.from_product([[part.name for part in parts], SHOWN], names=["provision", "measure"])
    columns = {
        "alone": alone.ravel(),
        "in_package": shares.ravel(),
        "place": np.repeat(range(len(parts)), len(SHOWN)),
    }
    return pd.DataFrame(columns, rows).reset_index()


def shared_out(alone: Floats, last: Floats, total: Floats) -> Floats:
    """Each part's share of the total: the mean of what it adds first and what it adds last.

    That is its Shapley value where parts interact only in pairs. What larger groups leave over goes to the
    parts in proportion to how far they interact, so one that is independent of the rest keeps its own effect.
    """
    mean, involved = (alone + last) / 2, np.abs(last - alone) + 1e-12
    return mean + (total - mean.sum(axis=0)) * involved / involved.sum(axis=0)


def _job(base: Job, parts: Sequence[Definition]) -> Job:
    scenario, horizon = Scenario.of([*base.scenario.definitions, *parts]), base.scenario.rules.horizon_year[0]
    if scenario.rules.horizon_year[0] != horizon:
        scenario = scenario.with_settings({"horizon_year": int(horizon)})
    return replace(base, scenario=scenario)
