"""The sampling errors that one run states, against the spread of the same changes over seeds.

    python benchmarks/errors.py [--sample N] [--seeds N]

Each figure is the median, over a measure's rows, of the median stated error over the standard deviation.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

from bendpoint.runs.results.comparison.pairs import Pair
from bendpoint.runs.results.comparison.totals import Totals
from bendpoint.runs.results.groups.labels import HEADLINE_GROUPS
from bendpoint.runs.results.groups.statistics import Grouping
from bendpoint.runs.results.running.jobs import Job, Tables
from bendpoint.runs.scenarios import load_scenario

REFORMS = {"A cut": "ocact-b1.2", "A minimum": "ocact-b5.2", "A tax": "ocact-e2.14"}
GROUP = ["characteristic", "category"]
SHARES, PERCENTILES = ["percent_with_cut", "percent_with_rise"], [f"change_p{each}" for each in (10, 50, 90)]
# Kind of measure: its view, the rows and their key, and the columns.
KINDS = {
    "Balances": (
        "solvency_changes",
        "fund == 'oasdi' and measure.str.contains('balance')",
        ["measure"],
        ["change"],
    ),
    "Budget": ("budget_changes", "year > 0", ["year"], ["deficit", "debt"]),
    "Shares with a cut or rise": ("benefit_changes", "ages == '60+' and basis == 'scheduled'", GROUP, SHARES),
    "Benefits, total": (
        "benefit_changes",
        "ages == '60+' and basis == 'scheduled'",
        GROUP,
        ["percent_change"],
    ),
    "Benefits, percentiles": (
        "benefit_changes",
        "ages == '60+' and basis == 'scheduled'",
        GROUP,
        [f"percent_{each}" for each in PERCENTILES],
    ),
    "Household income": ("income_changes", "basis == 'scheduled'", GROUP, ["percent_change"]),
    "Yearly taxes": ("tax_changes", "year > 0", GROUP, ["change", *SHARES]),
    "Poverty": ("poverty_changes", "population == '65+' and year == 2050", ["basis", *GROUP], ["change"]),
    "Lifetimes": (
        "lifetime_changes",
        "basis == 'scheduled' and birth_decade == 1990",
        ["measure", *GROUP],
        ["change"],
    ),
}


def ratios(samples: list[Tables]) -> Iterator[float]:
    for view, chosen, key, columns in KINDS.values():
        rows, found = pd.concat(each[view].query(chosen) for each in samples), []
        groups = (rows[rows.characteristic.isin(HEADLINE_GROUPS)] if "category" in key else rows).groupby(key)
        for column in columns:
            stated = groups[f"{column}_se" if f"{column}_se" in rows else "standard_error"].median()
            found += list((stated / groups[column].std())[(stated > 1e-9) & (groups[column].std() > 1e-9)])
        yield float(np.median(found)) if found else np.nan


def print_cost(pair: Pair) -> None:
    """The time in the calls that errors need, in every thread. Some serve the whole sample too."""
    spent = []

    def timed(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            start, found = time.thread_time(), function(*arguments)
            spent.append(time.thread_time() - start)
            return found

        return call

    with ExitStack() as patches:
        for owner, names in (
            (Grouping, ["in_parts", "_sums", "percentiles", "gini"]),
            (Totals, ["noise_beside"]),
        ):
            for name in names:
                patches.enter_context(patch.object(owner, name, timed(getattr(owner, name))))
        start = time.process_time()
        pair.work()
        whole = time.process_time() - start
    print(f"\nErrors add less than {sum(spent) / (whole - sum(spent)):.0%} to a comparison's processor time.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--sample", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=20)
    given, found = parser.parse_args(), {name: [] for name in REFORMS}

    def pair(reform: str, sample: int, seed: int) -> Pair:
        jobs = (
            Job.checked(load_scenario(each), sample, seed, people=False) for each in ("current-law", reform)
        )
        return Pair(*jobs, years=(2050,), stored=(True, True), with_response=False)

    for seed in range(1, given.seeds + 1):
        for name, reform in REFORMS.items():
            found[name].append(pair(reform, given.sample, seed).work().changes)
    table = pd.DataFrame({name: list(ratios(samples)) for name, samples in found.items()}, list(KINDS))
    print(f"1 in {given.sample:,}, {given.seeds} seeds; 0.75 to 1.6 is wanted")
    print(table.round(2).to_string(na_rep=""))
    default = pair(REFORMS["A cut"], 2000, 1)
    default.work()
    print_cost(replace(default, stored=(True, False)))


if __name__ == "__main__":
    main()
